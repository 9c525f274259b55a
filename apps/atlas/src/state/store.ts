import { createHistory, createStore, List } from 'varve'
import { indexedDbStorage, persist } from 'varve/persist'
import { tableOf } from '../data/place'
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

/** Why saving last failed. */
export const saveProblem = createStore('')

/** Keeps the rows in IndexedDB, and in step with other tabs. An edit saves only its patch. */
export const saving = persist(places, {
  key: 'atlas',
  storage: indexedDbStorage(),
  // Version 1 kept the rows in a vector.
  migrations: { 2: tableOf },
  // Or else the places that were deleted in version 1 would come back as new defaults.
  fillDefaults: false,
  onError(error) {
    saveProblem.set(error.message)
    notify(`Your edits are not being saved. ${error.message}`)
  },
  onConflict: () => notify('Two tabs changed the same thing at once. The later change was kept.'),
})

// Every module that reads the rows waits here, so none indexes rows that are about to be replaced.
await saving.ready

export const history = createHistory(store, {
  limit: 500,
  onConflict: () => notify('That step no longer applies: its rows have changed since.'),
})
