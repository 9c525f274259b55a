import { createStore, deferred, view, type Draft } from 'varve'
import { columns, type ColumnId } from '../data/columns'
import { newId, populationOf, type Place, type Places } from '../data/place'
import { matches } from '../data/search'
import { countPlaces } from '../data/text'
import { active, activeIndex } from './active'
import { search, shown, shownSearch } from './query'
import { clearSelection, selection } from './selection'
import { places, store } from './store'

export const BULK_SIZE = 1000

/** One transaction and one undo step, noted at the front of the recent edits. */
function edit(title: string, detail: string, recipe: (table: { places: Draft<Places> }) => void) {
  store.update(
    (draft) => {
      recipe(draft)
      draft.recent.pushFront({ title, detail })
    },
    { label: title, args: [detail] },
  )
}

function activePlace(): Place | undefined {
  const { id } = active.get()
  return id === null ? undefined : places.get().get(id)
}

/** Stores typed text in a cell, or returns what is wrong with it. */
export function editCell(id: string, columnId: ColumnId, typed: string): string | undefined {
  const { title, text, parse } = columns[columnId]
  const place = places.get().get(id)
  if (!place || !text || !parse) return 'This cell cannot be edited.'
  const parsed = parse(typed.trim(), place)
  if ('problem' in parsed) return parsed.problem
  const [before, after] = [text(place), text({ ...place, ...parsed.fields })]
  if (before === after) return
  edit(`Edit ${place.name}`, `${title}: ${before} → ${after}`, ({ places: rows }) => {
    Object.assign(rows.get(id)!, parsed.fields)
  })
}

/** Adds a place beside the active row, or at the top, and opens its name for editing. */
export function insertPlace(side: 'above' | 'below') {
  const all = places.get()
  const neighbour = activePlace()
  const index = neighbour ? all.rank(neighbour.id).index + (side === 'below' ? 1 : 0) : 0
  const { country = 'AQ', latitude = 0, longitude = 0 } = neighbour ?? all.first()?.[1] ?? {}
  const id = newId()
  // Named after the search, so that the search does not hide it.
  const name = `New place ${search.get().trim()}`.trim()
  edit(
    'Insert a place',
    neighbour ? `Next to ${neighbour.name}` : 'At the top',
    ({ places: rows }) => {
      rows.insert(index, id, { id, name, country, census: 0, drift: 0, latitude, longitude })
    },
  )
  active.set({ id, column: 'name', editing: true })
}

/** Whether a large selection is on its way out. */
export const isDeleting = createStore(false)

/** Finds the rows that stay in slices, between which the page goes on, and then calls back. */
function findKept(test: (place: Place) => boolean, onFound: (kept: Places) => void) {
  const kept = view(places).filter(test)
  const { isPending } = deferred(kept, undefined)
  if (!isPending.get()) return onFound(kept.get())
  isDeleting.set(true)
  const stop = isPending.subscribe(() => {
    stop()
    isDeleting.set(false)
    onFound(kept.get())
  })
}

function firstOf(rows: Places, test: (place: Place) => boolean): Place | undefined {
  for (const place of rows.values()) if (test(place)) return place
}

/** Deletes the selected rows, or the active row when none is selected. */
export function deletePlaces() {
  const { among, size } = selection.get()
  const wanted = shownSearch.get()
  const isChosen = (place: Place | undefined) => !!place && matches(place, wanted)
  const first = size ? firstOf(among, isChosen) : activePlace()
  if (!first || isDeleting.get()) return

  function remove(recipe: Parameters<typeof edit>[2]) {
    clearSelection()
    const detail = size > 1 ? `${first!.name} and others` : first!.name
    edit(`Delete ${countPlaces(size || 1)}`, detail, recipe)
  }
  if (size <= 1) remove(({ places }) => places.delete(first.id))
  else if (size === places.get().size) remove(({ places }) => places.clear())
  else if (among.size <= BULK_SIZE) {
    remove(({ places }) => among.forEach((place, id) => isChosen(place) && places.delete(id)))
  } else {
    findKept(
      ({ id }) => !isChosen(among.get(id)),
      (kept) => remove((table) => void (table.places = kept)),
    )
  }
}

/** Adds 1% to the population of 1,000 of the shown rows, from the active row down. */
export function growPlaces() {
  const start = Math.max(0, Math.min(activeIndex.get() ?? 0, shown.get().size - BULK_SIZE))
  const chosen = shown.get().slice(start, start + BULK_SIZE)
  const first = chosen.first()
  if (!first) return
  edit(`Grow ${countPlaces(chosen.size)}`, `By 1%, from ${first.name} down`, ({ places: rows }) => {
    for (const { id } of chosen) {
      // The grid may be behind the store.
      const place = rows.get(id)
      if (place) place.census += Math.ceil(populationOf(place) / 100) || 1
    }
  })
}
