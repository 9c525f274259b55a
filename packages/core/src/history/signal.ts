import { createStore } from '../store/store'
import type { Store } from '../store/types'

/**
 * Tells a history's subscribers of its changes. Those that come with a commit wait for the store's
 * own round, so that a batch is heard once and a subscriber is free to write or undo.
 */
export function createSignal(root: Store<unknown>) {
  // A store, for its way with listeners that throw, write or unsubscribe.
  const rounds = createStore(0)
  let due = false
  let scheduled = false
  const now = () => {
    due = false
    rounds.set(rounds.get() + 1)
  }
  const flush = () => due && now()
  return {
    watch: (check: () => void) => rounds.subscribe(() => check()),
    stop: root.subscribe(flush),
    now,
    withCommit() {
      due = true
      if (scheduled) return
      scheduled = true
      // A batch that ends on the state that it began with has no round.
      void Promise.resolve().then(() => {
        scheduled = false
        flush()
      })
    },
  }
}
