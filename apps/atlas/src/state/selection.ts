import { createStore, ImmutableMap, rowChanges } from 'varve'
import { tableOf, type Places } from '../data/place'
import { matches } from '../data/search'
import { isPending, shown, shownSearch } from './query'
import { places } from './store'

/**
 * The selected rows are those of `among` that match the search. So the table itself can stand for
 * all rows that the grid shows, which makes selecting them O(1).
 */
interface Selection {
  readonly among: Places
  readonly size: number
}

const NOTHING: Selection = { among: ImmutableMap.empty(), size: 0 }

export const selection = createStore(NOTHING)

export function isSelected({ among }: Pick<Selection, 'among'>, id: string): boolean {
  const place = among.get(id)
  return !!place && matches(place, shownSearch.get())
}

export function toggleSelected(id: string) {
  const now = selection.get()
  const place = places.get().get(id)
  if (isSelected(now, id)) selection.set({ among: now.among.delete(id), size: now.size - 1 })
  else if (place && matches(place, shownSearch.get())) {
    selection.set({ among: now.among.set(id, place), size: now.size + 1 })
  }
}

export function selectAll() {
  const all = places.get()
  if (!isPending.get()) return selection.set({ among: all, size: shown.get().size })
  // The grid is behind the table, and only rows that are in both may be selected.
  const among = tableOf(shown.get().filter(({ id }) => isSelected({ among: all }, id)))
  selection.set({ among, size: among.size })
}

export const clearSelection = () => selection.set(NOTHING)

export const toggleAll = () =>
  selection.get().size < shown.get().size ? selectAll() : clearSelection()

// Deleting the selection must never take rows that are out of sight.
shownSearch.subscribe(clearSelection)

places.subscribe((rows, previous) => {
  const now = selection.get()
  if (!now.size) return
  const { removed, updated } = rowChanges(previous, rows)
  const hidden = updated.filter(({ row }) => !matches(row, shownSearch.get()))
  const gone = [...removed, ...hidden].filter(({ row }) => isSelected(now, row.id))
  if (!gone.length) return
  const among = now.among.edit()
  for (const { row } of gone) among.delete(row.id)
  selection.set({ among: among.snapshot(), size: now.size - gone.length })
})
