import { byPosition, someDifference } from '../btree/diff'
import { slice } from '../btree/position'
import { derived, isKeyed, tableOf, type AnyKeyed } from '../keyed/collection'
import { isSameKind } from '../keyed/protocol'
import { share } from '../keyed/table'
import { deepEqual } from '../protocol/equal'
import { positionsOf, type Bounds } from '../protocol/order'
import { protocolOf } from '../protocol/protocol'
import type { SortedTable } from './table'

// What SortedSet and SortedMap do alike.

export const orderOf = (collection: AnyKeyed) => (tableOf(collection) as SortedTable).ordering.given

const between = <C extends AnyKeyed>(collection: C, start: number, end: number): C =>
  derived(collection, (table) => (table.root = slice(table.root, start, end)))

export function rangeOf<C extends AnyKeyed>(collection: C, bounds: Bounds<unknown>): C {
  const method = `${protocolOf(collection)?.name}.range`
  const table = tableOf(collection)
  const rank = (key: unknown) => table.rank(key)
  return between(collection, ...positionsOf(method, bounds, collection.size, table.order, rank))
}

export function splitAt<C extends AnyKeyed>(collection: C, key: unknown): [C, C] {
  const { index } = tableOf(collection).rank(key)
  return [between(collection, 0, index), between(collection, index, collection.size)]
}

/** Whether both have deeply equal entries in the same order. */
export function equalsInOrder(collection: AnyKeyed, other: unknown): boolean {
  if (!isSameKind(collection, other) || collection.size !== other.size) return false
  if (!isKeyed(other)) return deepEqual(collection.toArray(), [...(other as AnyKeyed)])
  return !someDifference(
    share(tableOf(collection)),
    share(tableOf(other)),
    byPosition,
    (a, atA, b, atB) =>
      !deepEqual(a!.keys[atA], b!.keys[atB]) ||
      (a!.items !== a!.keys && !deepEqual(a!.items[atA], b!.items[atB])),
  )
}
