import { refuse } from '@varve/core/internal'
import { isPromise, type Eventual } from '../task'
import type { PersistStorage } from './types'

export interface KeyValueArea {
  getItem(key: string): Eventual<string | null | undefined>
  setItem(key: string, text: string): unknown
  removeItem(key: string): unknown
}

const after = <T, R>(answer: Eventual<T>, next: (value: T) => R) =>
  isPromise(answer) ? (answer as PromiseLike<T>).then(next) : next(answer as T)

const nothing = () => {}

/** A storage on whichever area `open` gives at each call. */
export const storageOn = (open: () => KeyValueArea): PersistStorage => ({
  read: (key) => after(open().getItem(key), (text) => (text == null ? undefined : [text])),
  write: (key, { text }) => after(open().setItem(key, text), nothing),
  remove: (key) => after(open().removeItem(key), nothing),
})

/**
 * Saves to anything that has `getItem`, `setItem` and `removeItem`, which may answer with promises.
 * A save writes the whole state. If `getItem` gives a promise, wait for `ready`.
 *
 * @example persist(store, { key: 'app', storage: keyValueStorage(AsyncStorage) })
 */
export function keyValueStorage(area: KeyValueArea): PersistStorage {
  if ([area?.getItem, area?.setItem, area?.removeItem].some((f) => typeof f !== 'function')) {
    refuse('keyValueStorage: the area needs getItem, setItem and removeItem.')
  }
  return storageOn(() => area)
}
