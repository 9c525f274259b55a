import { createStore, ImmutableMap, rowChanges } from 'varve'
import { matches } from '../data/search'
import { search, shown, wanted } from './query'
import { places } from './store'

/**
 * Its keys are the ids of the selected rows, and only of rows that the grid shows. It is a map so
 * that the table itself can be the selection, which makes selecting all places O(1).
 */
export const selection = createStore(ImmutableMap.empty<string, unknown>())

export function toggleSelected(id: string) {
  const ids = selection.get()
  selection.set(ids.has(id) ? ids.delete(id) : ids.set(id, true))
}

export function selectAll() {
  const all = places.get()
  const rows = shown.get()
  selection.set(rows.size === all.size ? all : ImmutableMap.keyBy(rows, (place) => place.id))
}

export const clearSelection = () => selection.set(selection.get().clear())

export const toggleAll = () =>
  selection.get().size < shown.get().size ? selectAll() : clearSelection()

// Deleting the selection must never take rows that are out of sight.
search.subscribe(clearSelection)

places.subscribe((rows, previous) => {
  if (selection.get().isEmpty()) return
  const { removed, updated } = rowChanges(previous, rows)
  const ids = selection.get().edit()
  for (const { row } of removed) ids.delete(row.id)
  for (const { row } of updated) if (!matches(row, wanted.get())) ids.delete(row.id)
  if (ids.size < selection.get().size) selection.set(ids.snapshot())
})
