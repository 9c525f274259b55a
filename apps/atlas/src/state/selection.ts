import { createStore, ImmutableSet } from 'varve'
import { matching } from '../data/search'
import { changedRows } from './changes'
import { indexes } from './indexes'
import { search, shown } from './shown'
import { places } from './store'

/** The ids of the selected rows. It holds only rows that the grid shows. */
export const selection = createStore(ImmutableSet.empty<string>())

export function toggleSelected(id: string) {
  const ids = selection.get()
  selection.set(ids.has(id) ? ids.delete(id) : ids.add(id))
}

/** With no search this is O(1): the selection becomes the set of all ids, and shares its nodes. */
export function selectAll() {
  const { ids } = indexes.get()
  const rows = shown.get()
  selection.set(rows.size === ids.size ? ids : ImmutableSet.from(rows.map((place) => place.id)))
}

export const clearSelection = () => selection.set(ImmutableSet.empty())

export const toggleAll = () =>
  selection.get().size < shown.get().size ? selectAll() : clearSelection()

// Deleting the selection must never take rows that are out of sight.
search.subscribe(clearSelection)

places.subscribe((rows, previous) => {
  if (selection.get().isEmpty()) return
  const { removed, added } = changedRows(previous, rows)
  const staying = new Set(added.filter(matching(search.get())).map((place) => place.id))
  const ids = selection.get().edit()
  for (const { id } of removed) if (!staying.has(id)) ids.delete(id)
  selection.set(ids.snapshot())
})
