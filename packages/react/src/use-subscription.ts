import type { Readable } from '@varve/core'
import * as React from 'react'

/** `useSyncExternalStore`, given a source in place of a function that subscribes. */
type UseSubscription = <T>(source: Readable<unknown>, read: () => T, readOnServer: () => T) => T

const useWhileShown: UseSubscription = (source, read, readOnServer) => {
  const subscribe = React.useCallback((notify: () => void) => source.subscribe(notify), [source])
  return React.useSyncExternalStore(subscribe, read, readOnServer)
}

function createWatcher() {
  const watcher = {
    /** Whether passive effects are on, so that React compares and renders by itself. */
    isShown: false,
    notify() {},
    isCurrent: () => true,
    subscribe(notify: () => void) {
      watcher.notify = notify
      watcher.isShown = true
      return () => void (watcher.isShown = false)
    },
  }
  return watcher
}

/**
 * A hidden `<Activity>` turns passive effects off, and React's own subscription with them. It would
 * then reveal old values, and rows that their list no longer has. Insertion effects stay on.
 */
const useWhileMounted: UseSubscription = (source, read, readOnServer) => {
  const [{ watcher }, renderAgain] = React.useReducer(
    (state) => ({ ...state }),
    undefined,
    () => ({ watcher: createWatcher() }),
  )
  const value = React.useSyncExternalStore(watcher.subscribe, read, readOnServer)

  React.useInsertionEffect(() => {
    watcher.isCurrent = () => {
      try {
        return Object.is(read(), value)
      } catch {
        // The render throws it again, unless the parent drops this component first.
        return false
      }
    }
  })
  React.useInsertionEffect(
    () =>
      source.subscribe(() => {
        if (watcher.isShown) return watcher.notify()
        if (watcher.isCurrent()) return
        // React's listener is urgent even inside a transition, but is absent or compares with an
        // old value in a tree that has rendered while hidden. So it takes both.
        watcher.notify()
        renderAgain()
      }),
    [source],
  )
  return value
}

// Before it had <Activity>, React did not clean up insertion effects behind a Suspense fallback.
export const useSubscription = 'Activity' in React ? useWhileMounted : useWhileShown
