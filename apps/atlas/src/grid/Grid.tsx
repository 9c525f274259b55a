import { useRef, type CSSProperties } from 'react'
import { useStore } from 'varve/react'
import { columnIds } from '../data/columns'
import { active, activeIndex, HEADER } from '../state/active'
import { isDeleting } from '../state/edits'
import { isPending, shown, shownQuery } from '../state/query'
import { cellId, GRID_ID } from './focus'
import { HeaderRow } from './HeaderRow'
import { onGridKey } from './keys'
import { Row } from './Row'
import { ROW_HEIGHT, useRowWindow } from './useRowWindow'
import { useScrollToActive } from './useScrollToActive'

function Empty() {
  const text = useStore(shownQuery).search.trim()
  return <p className="empty">{text ? `No place matches “${text}”.` : 'There are no places.'}</p>
}

export function Grid() {
  const scroller = useRef<HTMLDivElement>(null)
  const count = useStore(shown, (rows) => rows.size)
  const activeCell = useStore(active, (cell) => cellId(cell.id, cell.column))
  const activeRow = useStore(activeIndex) ?? HEADER
  const isBusy = [useStore(isPending), useStore(isDeleting)].includes(true)
  const indexes = useRowWindow(scroller, count)
  useScrollToActive(scroller, activeRow)

  // The active row is rendered even off screen, so that scrolling never closes its editor.
  if (activeRow > HEADER && !indexes.includes(activeRow)) indexes.push(activeRow)
  indexes.sort((a, b) => a - b)
  // Results are compared member by member, so a change to rows off screen renders nothing.
  const rows = useStore(shown, (all) => indexes.map((index) => all.get(index)))

  return (
    <div className="card table">
      <div
        ref={scroller}
        id={GRID_ID}
        role="grid"
        tabIndex={0}
        aria-label="Places"
        aria-multiselectable
        aria-busy={isBusy}
        aria-rowcount={count + 1}
        aria-colcount={columnIds.length}
        aria-activedescendant={activeCell}
        style={{ '--row-height': `${ROW_HEIGHT}px` } as CSSProperties}
        onKeyDown={onGridKey}
      >
        <HeaderRow />
        <div role="rowgroup" style={{ height: count * ROW_HEIGHT }}>
          {rows.map(
            (place, at) => place && <Row key={place.id} place={place} index={indexes[at]!} />,
          )}
        </div>
      </div>
      {count === 0 && <Empty />}
    </div>
  )
}
