import { watchWebStorage } from '../browser'
import { falseAlarms, isFull, unavailable } from '../errors'
import { storageOn } from './key-value-storage'
import type { PersistStorage } from './types'

type Area = Pick<Storage, 'getItem' | 'setItem' | 'removeItem'> | null | undefined

/** Browsers allow several times this many characters. */
const SURE_TO_FIT = 1_000_000

function hasRoomFor(text: string, area: Storage): boolean {
  let length = text.length
  for (let index = 0; index < area.length && length < SURE_TO_FIT; index++) {
    const key = area.key(index) ?? ''
    length += key.length + (area.getItem(key)?.length ?? 0)
  }
  return 'key' in area && length < SURE_TO_FIT
}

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

  const storage = storageOn(open)
  return {
    ...storage,
    write(key, record) {
      try {
        return storage.write(key, record)
      } catch (error) {
        if (isFull(error) && hasRoomFor(record.text, open() as Storage)) falseAlarms.add(error!)
        throw error
      }
    },
    // A message from another tab can arrive before its write shows here. This event cannot.
    watch: (key, listener) =>
      watchWebStorage((event) => (event.key === key || event.key === null) && listener()),
  }
}
