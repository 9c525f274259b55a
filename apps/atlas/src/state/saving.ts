import { indexedDbStorage, persist } from 'varve/persist'
import { moveTo } from './active'
import { feedOn } from './feed'
import { notify } from './notice'
import { clearSelection } from './selection'
import { history, places, store } from './store'

/** Keeps the rows in IndexedDB, and in step with other tabs. An edit saves only its patch. */
export const saving = persist(places, {
  key: 'atlas',
  storage: indexedDbStorage(),
  version: 1,
  onError: (error) => notify(`Your edits are not being saved. ${error.message}`),
  onConflict: () => notify('Two tabs changed the same thing at once. The later change was kept.'),
})

/** Goes back to the original places, in storage and in every tab. */
export async function reset() {
  feedOn.set(false)
  try {
    await saving.reset()
  } catch {
    // `onError` has told the user, and the edits are all still here.
    return
  }
  store.at('recent').update((recent) => void recent.clear(), 'Reset')
  history.clear()
  clearSelection()
  moveTo(0)
}
