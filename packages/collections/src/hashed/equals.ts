import { tableOf, type AnyKeyed } from '../keyed/collection'
import { isSameKind, someMismatch } from '../keyed/protocol'
import { deepEqual } from '../protocol/equal'

/** Whether both have the same keys, in any order, and for maps deeply equal values at them. */
export function equalsInAnyOrder(collection: AnyKeyed, other: unknown): boolean {
  if (!isSameKind(collection, other) || collection.size !== other.size) return false
  const table = tableOf(collection)
  const map = other as { get?(key: unknown): unknown }
  return !someMismatch(
    collection,
    other,
    (key) =>
      !table.has(key) || !other.has(key) || (!!map.get && !deepEqual(table.get(key), map.get(key))),
  )
}
