import type { Draft } from 'varve'
import { columns, type ColumnId } from '../data/columns'
import { idBetween } from '../data/ids'
import { indexOfId, placeWithId } from '../data/order'
import { populationOf, type Place, type Places } from '../data/place'
import { countPlaces } from '../data/text'
import { active, activeIndex } from './active'
import { selection } from './selection'
import { search, shown } from './shown'
import { places, store } from './store'

export const BULK_SIZE = 1000

/** One transaction and one undo step, noted at the front of the recent edits. */
function edit(title: string, detail: string, recipe: (rows: Draft<Places>) => void) {
  store.update(
    (draft) => {
      recipe(draft.places)
      draft.recent.pushFront({ title, detail })
    },
    { label: title, args: [detail] },
  )
}

function activePlace(): Place | undefined {
  const { id } = active.get()
  return id === null ? undefined : placeWithId(places.get(), id)
}

/** Stores typed text in a cell, or returns what is wrong with it. */
export function editCell(id: string, columnId: ColumnId, typed: string): string | undefined {
  const { title, text, parse } = columns[columnId]
  const index = indexOfId(places.get(), id)
  const place = places.get().get(index)
  if (!place || !text || !parse) return 'This cell cannot be edited.'
  const parsed = parse(typed.trim(), place)
  if ('problem' in parsed) return parsed.problem
  const [before, after] = [text(place), text({ ...place, ...parsed.fields })]
  if (before === after) return
  edit(`Edit ${place.name}`, `${title}: ${before} → ${after}`, (rows) => {
    Object.assign(rows.get(index)!, parsed.fields)
  })
}

/** Adds a place beside the active row, or at the top, and opens its name for editing. */
export function insertPlace(side: 'above' | 'below') {
  const all = places.get()
  const neighbour = activePlace()
  const index = neighbour ? indexOfId(all, neighbour.id) + (side === 'below' ? 1 : 0) : 0
  const { country = 'AQ', latitude = 0, longitude = 0 } = neighbour ?? all.first() ?? {}
  const id = idBetween(all.get(index - 1)?.id, all.get(index)?.id)
  // Named after the search, so that the search does not hide it.
  const name = `New place ${search.get().trim()}`.trim()
  edit('Insert a place', neighbour ? `Next to ${neighbour.name}` : 'At the top', (rows) => {
    rows.insert(index, { id, name, country, census: 0, drift: 0, latitude, longitude })
  })
  active.set({ id, column: 'name', editing: true })
}

/** Deletes the selected rows, or the active row when none is selected. */
export function deletePlaces() {
  const all = places.get()
  const { id } = active.get()
  const ids = selection.get().isEmpty() && id !== null ? selection.get().add(id) : selection.get()
  const [firstId] = ids
  const first = firstId === undefined ? undefined : placeWithId(all, firstId)
  if (!first) return
  const detail = ids.size > 1 ? `${first.name} and others` : first.name
  edit(`Delete ${countPlaces(ids.size)}`, detail, (rows) => {
    // For a large share of the table, one pass beats a search for each row.
    if (ids.size * 20 > all.size) return void rows.retain((place) => !ids.has(place.id))
    // From the last row up, so that each index is still right when its turn comes.
    const indexes = [...ids].map((id) => indexOfId(all, id)).sort((a, b) => b - a)
    for (const index of indexes) rows.remove(index)
  })
}

/** Adds 1% to the population of 1,000 of the shown rows, from the active row down. */
export function growPlaces() {
  const all = places.get()
  const start = Math.max(0, Math.min(activeIndex.get() ?? 0, shown.get().size - BULK_SIZE))
  const chosen = shown.get().slice(start, start + BULK_SIZE)
  const first = chosen.first()
  if (!first) return
  edit(`Grow ${countPlaces(chosen.size)}`, `By 1%, from ${first.name} down`, (rows) => {
    for (const place of chosen) {
      rows.get(indexOfId(all, place.id))!.census += Math.ceil(populationOf(place) / 100) || 1
    }
  })
}
