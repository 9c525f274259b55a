import { unavailable } from '../errors'
import { storageOn } from './key-value-storage'
import type { PersistStorage } from './types'

type Area = Pick<Storage, 'getItem' | 'setItem' | 'removeItem'> | null | undefined

/**
 * Saves to `localStorage` or `sessionStorage`. Loading is synchronous, and a save writes the whole
 * state. Pass `() => localStorage` if merely naming it may throw, as on a server or in a sandbox.
 *
 * @example
 * persist(store, { key: 'settings', storage: webStorage(() => localStorage) })
 */
export function webStorage(area: Area | (() => Area)): PersistStorage {
  function open() {
    let opened: Area
    try {
      opened = typeof area === 'function' ? area() : area
    } catch (error) {
      if ((error as Error | undefined)?.name !== 'ReferenceError') throw error
    }
    if (typeof opened?.getItem !== 'function') throw unavailable('Web storage')
    return opened
  }

  return {
    ...storageOn(open),
    // A message from another tab can arrive before its write shows here. This event cannot.
    watch(key, listener) {
      const onStorage = (event: StorageEvent) => {
        if (event.key === key || event.key === null) listener()
      }
      globalThis.addEventListener?.('storage', onStorage)
      return () => globalThis.removeEventListener?.('storage', onStorage)
    },
  }
}
