import { useStore } from 'varve/react'
import { formatNumber } from '../data/text'
import { focusGrid } from '../grid/focus'
import { active } from '../state/active'
import { BULK_SIZE, deletePlaces, growPlaces, insertPlace } from '../state/edits'
import { feedOn } from '../state/feed'
import { selection } from '../state/selection'
import { search, shown } from '../state/query'
import { Button } from './Button'
import { Icon } from './Icon'

function Search() {
  const text = useStore(search)
  return (
    <label className="search">
      <Icon name="search" />
      <input
        id="search"
        type="search"
        aria-label="Search"
        placeholder="Search places and countries"
        autoComplete="off"
        spellCheck={false}
        maxLength={100}
        value={text}
        onChange={(event) => search.set(event.target.value)}
        onKeyDown={(event) => {
          if (event.nativeEvent.isComposing || !['Enter', 'ArrowDown'].includes(event.key)) return
          event.preventDefault()
          focusGrid()
        }}
      />
      {!text && <kbd aria-hidden>/</kbd>}
    </label>
  )
}

function FeedSwitch() {
  const on = useStore(feedOn)
  return (
    <button
      role="switch"
      aria-checked={on}
      title="Made-up population changes, 60 times a second"
      onClick={() => feedOn.set(!on)}
    >
      <span className="switch" />
      Live feed
    </button>
  )
}

export function Toolbar() {
  const selected = useStore(selection.at('size'))
  const onRow = useStore(active, (cell) => cell.id !== null)
  const growable = useStore(shown, (rows) => Math.min(rows.size, BULK_SIZE))
  return (
    <div className="toolbar">
      <Search />
      <div className="group" role="group" aria-label="Rows">
        <Button
          label="Insert above"
          icon="above"
          hint="Insert, or Ctrl+Shift+Enter"
          onClick={() => insertPlace('above')}
        />
        <Button
          label="Insert below"
          icon="below"
          hint="Ctrl+Enter"
          onClick={() => insertPlace('below')}
        />
        <Button
          label={selected ? `Delete ${formatNumber(selected)} selected` : 'Delete row'}
          icon="trash"
          hint="Delete or Backspace"
          disabled={!selected && !onRow}
          onClick={deletePlaces}
        />
      </div>
      <Button
        label={`Grow ${formatNumber(growable)} ${growable === 1 ? 'row' : 'rows'}`}
        icon="grow"
        hint="by 1%, from the active row down, in one transaction"
        disabled={!growable}
        onClick={growPlaces}
      />
      <FeedSwitch />
    </div>
  )
}
