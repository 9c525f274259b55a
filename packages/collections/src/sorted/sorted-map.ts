import { TreeIterator } from '../btree/iterate'
import { tableOf } from '../keyed/collection'
import { snapshotOf } from '../keyed/input'
import { KeyedMap, mapped } from '../keyed/map'
import { share } from '../keyed/table'
import type { Bounds, Compare } from '../protocol/order'
import { PROTOCOL, type NewValue, type Shape } from '../protocol/protocol'
import { nameClass } from '../protocol/reveal'
import { sortedMapDrafts } from './drafts'
import { equalsInOrder, rangeOf, splitAt } from './operations'
import { sortedProtocol } from './protocol'
import { SortedTable } from './table'

interface SortedMapShape<K, V> extends Shape {
  readonly kind: 'map'
  readonly key: K
  readonly value: V
  readonly rebuilt: Rebuilt<this>
}

type Rebuilt<S extends Shape> = S extends unknown ? SortedMap<S['key'], NewValue<S>> : never

/**
 * A persistent map in the order of its keys. The default order covers numbers, strings, bigints,
 * dates and tuples of them. An edit returns a new map on a snapshot, and changes a handle or a
 * draft in place.
 *
 * @example
 * SortedMap.of([30, 'c'], [10, 'a']).set(20, 'b').first() // [10, 'a']
 */
export class SortedMap<out K, out V> extends KeyedMap<K, V> {
  declare readonly '~shape': SortedMapShape<K, V>
  declare readonly [Symbol.toStringTag]: 'SortedMap'

  static {
    nameClass(this, 'SortedMap')
  }

  /** A map with no entries, in the order of `compare` or the default one. */
  static empty<K = never, V = never>(compare?: Compare<K>): SortedMap<K, V> {
    return SortedMap.from<K, V>([], compare)
  }

  /** A map of the `[key, value]` pairs given as arguments, in the default order. */
  static of<K, V>(...entries: (readonly [K, V])[]): SortedMap<K, V> {
    return SortedMap.from(entries)
  }

  /** A map of pairs, where a repeated key has its last value. O(n) if sorted, else O(n log n). */
  static from<K, V>(entries: Iterable<readonly [K, V]>, compare?: Compare<K>): SortedMap<K, V> {
    return (
      snapshotOf(entries, 'SortedMap', compare) ??
      new SortedMap(SortedTable.of(entries, true, compare))
    )
  }

  /** The entries from the highest key down. */
  reversed(): IterableIterator<[K, V]> {
    return new TreeIterator(share(tableOf(this)), 'entries', true)
  }

  /** A map of the entries whose keys are within the bounds. O(log n). */
  range(bounds: Bounds<K> = {}): SortedMap<K, V> {
    return rangeOf(this, bounds)
  }

  /** The entries below the key, and those from it on. O(log n). */
  split(key: K): [below: SortedMap<K, V>, fromKeyOn: SortedMap<K, V>] {
    return splitAt(this, key)
  }

  /** A map of the entries that pass the test. O(n). */
  override filter<S extends V>(test: (value: V, key: K) => value is S): SortedMap<K, S>
  override filter(test: (value: V, key: K) => unknown): this
  override filter(test: (value: V, key: K) => unknown) {
    return super.filter(test)
  }

  /** A map with the same keys, and what `transform` makes of each value. O(n). */
  map<U>(transform: (value: V, key: K) => U): SortedMap<K, U> {
    return mapped(this, transform) as SortedMap<K, U>
  }

  /** Whether `other` is a SortedMap of deeply equal entries in one order. Skips shared nodes. */
  equals(other: unknown): boolean {
    return equalsInOrder(this, other)
  }

  /** @internal */
  get [PROTOCOL]() {
    return protocol
  }
}

const protocol = /* @__PURE__ */ sortedProtocol({
  name: 'SortedMap',
  kind: 'map',
  create: (entries, order) => SortedMap.from(entries as Iterable<[unknown, unknown]>, order),
  drafts: /* @__PURE__ */ sortedMapDrafts(),
})
