import { createHistory, createStore, List } from 'varve'
import { notify } from './notice'
import { original } from './original'

/** A line of the recent edits. */
export interface Edit {
  readonly title: string
  readonly detail: string
}

/**
 * What undo and the devtools travel through. Everything that can be worked out from the rows is
 * derived from them instead of stored, so no jump, reload or other tab can leave it behind.
 */
export const store = createStore({
  places: await original,
  recent: List.empty<Edit>(),
})

export const places = store.at('places')

export const history = createHistory(store, {
  limit: 500,
  onConflict: () => notify('That step no longer applies: its rows have changed since.'),
})
