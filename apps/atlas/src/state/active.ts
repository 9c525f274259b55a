import { createStore, derive } from 'varve'
import type { ColumnId } from '../data/columns'
import { isPending, shown, shownIndexOf, shownSearch } from './query'

/** The index of the header row. */
export const HEADER = -1

export interface ActiveCell {
  /** The row, named by id so that the cell follows it when it moves. `null` is the header. */
  readonly id: string | null
  readonly column: ColumnId
  readonly editing: boolean
}

/** The cell that the keyboard acts on. */
export const active = createStore<ActiveCell>({ id: null, column: 'name', editing: false })

const activeId = active.at('id')

/** Where the active row is in the grid. `undefined` once it has left. */
export const activeIndex = derive([activeId, shownIndexOf(activeId)], (id, index) =>
  id === null ? HEADER : index < 0 ? undefined : index,
)

/** Makes a cell active. An index past either end stops at the header or the last row. */
export function moveTo(index: number, column = active.get().column) {
  const rows = shown.get()
  active.set({ id: rows.get(Math.min(index, rows.size - 1))?.id ?? null, column, editing: false })
}

export const setEditing = (editing: boolean) => active.at('editing').set(editing)

/** The rows on screen, which the grid reports. */
export const viewport = createStore({ start: 0, end: 0 })

shownSearch.subscribe(() => moveTo(0))

// When the active row is deleted or filtered out, the row in its place takes over.
let lastIndex = 0
function keepARowActive() {
  const index = activeIndex.get()
  if (index !== undefined) lastIndex = Math.max(index, 0)
  // A new row is missing only until the pending answer comes.
  else if (!isPending.get()) moveTo(lastIndex)
}
activeIndex.subscribe(keepARowActive)
isPending.subscribe(keepARowActive)
