import { messageOf } from '../data/text'
import { moveTo } from './active'
import { feedOn } from './feed'
import { notify } from './notice'
import { clearSelection } from './selection'
import { history, saving, store } from './store'

/** Goes back to the original places, in storage and in every tab. */
export async function reset() {
  feedOn.set(false)
  try {
    await saving.reset()
  } catch (error) {
    return notify(`The saved edits could not be discarded. ${messageOf(error)}`)
  }
  store.at('recent').update((recent) => void recent.clear(), 'Reset')
  history.clear()
  clearSelection()
  moveTo(0)
}
