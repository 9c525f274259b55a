import { useLayoutEffect, useRef, useState, type KeyboardEvent } from 'react'
import { columns, type ColumnId } from '../data/columns'
import { countries } from '../data/countries'
import type { Place } from '../data/place'
import { active, setEditing } from '../state/active'
import { editCell } from '../state/edits'
import { notify } from '../state/notice'
import { focusGrid } from './focus'
import { moveSideways } from './keys'

/** A message under the last row on screen would otherwise be cut off. */
function reveal(message: HTMLElement | null) {
  message?.scrollIntoView({ block: 'nearest', inline: 'nearest' })
}

export function CellEditor({ place, column }: { place: Place; column: ColumnId }) {
  const { title, text: textOf } = columns[column]
  const [initial] = useState(textOf?.(place) ?? '')
  const [text, setText] = useState(initial)
  const [problem, setProblem] = useState<string>()
  const input = useRef<HTMLInputElement>(null)

  useLayoutEffect(() => {
    const element = input.current
    element?.focus({ preventScroll: true })
    element?.select()
    return () => {
      if (document.activeElement === element && !active.get().editing) focusGrid()
    }
  }, [])

  // Text that was left alone must not overwrite what the feed has changed in the meantime.
  const save = () => (text === initial ? undefined : editCell(place.id, column, text))

  function onKeyDown(event: KeyboardEvent) {
    if (event.nativeEvent.isComposing || !['Enter', 'Tab', 'Escape'].includes(event.key)) return
    event.preventDefault()
    const refusal = event.key === 'Escape' ? undefined : save()
    if (refusal) return setProblem(refusal)
    setEditing(false)
    if (event.key === 'Tab') moveSideways(event.shiftKey ? -1 : 1)
  }

  function onBlur() {
    // The editor has been closed already, or the focus has only gone to another window.
    if (!active.get().editing || document.activeElement === input.current) return
    const refusal = save()
    if (refusal) notify(`${place.name} was not changed. ${refusal}`)
    setEditing(false)
  }

  return (
    <div className="editor">
      <input
        ref={input}
        aria-label={`${title} of ${place.name}`}
        aria-invalid={!!problem}
        aria-describedby={problem && 'problem'}
        list={column === 'country' ? 'countries' : undefined}
        autoComplete="off"
        spellCheck={false}
        value={text}
        onChange={(event) => {
          setText(event.target.value)
          setProblem(undefined)
        }}
        onKeyDown={onKeyDown}
        onBlur={onBlur}
      />
      {problem && (
        <p id="problem" role="alert" ref={reveal}>
          {problem}
        </p>
      )}
      {column === 'country' && (
        <datalist id="countries">
          {countries.map(({ code, name }) => (
            <option key={code} value={name} />
          ))}
        </datalist>
      )}
    </div>
  )
}
