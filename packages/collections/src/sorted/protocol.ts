import { isKeyed, tableOf, type AnyKeyed } from '../keyed/collection'
import { indexOf, keyedProtocol, sameEntries, someKey, someMismatch } from '../keyed/protocol'
import { SortedKeyWatch } from './key-watch'
import { orderOf } from './operations'

const haveOneOrder = (a: AnyKeyed, b: AnyKeyed) => isKeyed(b) && orderOf(a) === orderOf(b)

/** Cursors read through the protocol, and to them a key that cannot be placed is just missing. */
function orMissing<T>(read: (collection: AnyKeyed, key: unknown) => T, missing: T) {
  return (collection: AnyKeyed, key: unknown): T => {
    try {
      return read(collection, key)
    } catch {
      return missing
    }
  }
}

function mismatches(a: AnyKeyed, b: AnyKeyed, visit: (key: unknown) => boolean): boolean {
  if (!haveOneOrder(a, b)) return someKey(a, b, visit)
  let visiting = false
  try {
    return someMismatch(a, b, (key) => {
      visiting = true
      const stop = visit(key)
      visiting = false
      return stop
    })
  } catch (error) {
    if (visiting) throw error
    // The order cannot compare the keys of one with those of the other.
    return someKey(a, b, visit)
  }
}

/** The protocol of a sorted map or set. */
export const sortedProtocol: typeof keyedProtocol = (parts) =>
  keyedProtocol({
    sorted: true,
    orderOf,
    get: orMissing((collection, key) => tableOf(collection).get(key), undefined),
    has: orMissing((collection, key) => tableOf(collection).has(key), false),
    indexOf: orMissing(indexOf, -1),
    same: (a, b) => haveOneOrder(a, b) && sameEntries(a, b),
    mismatches,
    watchKeys: (collection, old) =>
      orderOf(collection) && (old instanceof SortedKeyWatch ? old : new SortedKeyWatch(collection)),
    ...parts,
  })
