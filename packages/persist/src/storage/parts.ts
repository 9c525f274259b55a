import type { PersistStorage } from './types'

/**
 * Flags a `write` that keeps a record's `parts` as texts after it. The flag is on the function and
 * not on the storage, so that a wrapper that rewrites `text` is given the whole record in it.
 */
export const TAKES_PARTS = Symbol.for('varve.takesParts')

export const takesParts = ({ write }: PersistStorage) => TAKES_PARTS in write
