import type { KeyboardEvent } from 'react'
import { columnIds, columns } from '../data/columns'
import { active, activeIndex, HEADER, moveTo, setEditing, viewport } from '../state/active'
import { deletePlaces, insertPlace } from '../state/edits'
import { clearSelection, selectAll, toggleAll, toggleSelected } from '../state/selection'
import { cycleSort } from '../state/query'

const row = () => activeIndex.get() ?? HEADER
const page = () => Math.max(1, viewport.get().end - viewport.get().start - 2)

/** Moves along the row, and stops at its ends. */
export const moveSideways = (step: number) =>
  moveTo(row(), columnIds[columnIds.indexOf(active.get().column) + step])

/** Does what the active cell is for: selecting, sorting or editing. */
export function activate() {
  const { id, column } = active.get()
  if (column === 'selected') return id === null ? toggleAll() : toggleSelected(id)
  if (id === null) cycleSort(column)
  else if (columns[column].parse) setEditing(true)
}

function select() {
  const { id } = active.get()
  if (id === null) activate()
  else toggleSelected(id)
}

const commands: Record<string, () => void> = {
  ArrowUp: () => moveTo(row() - 1),
  ArrowDown: () => moveTo(row() + 1),
  ArrowLeft: () => moveSideways(-1),
  ArrowRight: () => moveSideways(1),
  PageUp: () => moveTo(Math.max(0, row() - page())),
  PageDown: () => moveTo(row() + page()),
  Home: () => moveTo(row(), columnIds[0]),
  End: () => moveTo(row(), columnIds.at(-1)),
  'Ctrl+Home': () => moveTo(0),
  'Ctrl+End': () => moveTo(Infinity),
  Enter: activate,
  F2: activate,
  ' ': select,
  'Ctrl+a': selectAll,
  Escape: clearSelection,
  Insert: () => insertPlace('above'),
  'Ctrl+Shift+Enter': () => insertPlace('above'),
  'Ctrl+Enter': () => insertPlace('below'),
  Delete: deletePlaces,
  Backspace: deletePlaces,
}

export function onGridKey(event: KeyboardEvent) {
  if (event.target !== event.currentTarget || event.altKey) return
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key
  const modifiers = `${event.ctrlKey || event.metaKey ? 'Ctrl+' : ''}${event.shiftKey ? 'Shift+' : ''}`
  const command = commands[modifiers + key]
  if (!command) return
  event.preventDefault()
  command()
}
