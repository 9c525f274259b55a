import { checkCallback } from '../protocol/checks'
import { mapValues, type Visit } from '../btree/iterate'
import { readEntry, select } from '../btree/position'
import { protocolOf } from '../protocol/protocol'
import type { Input } from '../protocol/value-types'
import { derived, edited, KeyedCollection, openTable, tableOf, written } from './collection'
import { readPairs } from './input'
import { sieve } from './table'

export type AnyMap = KeyedMap<unknown, unknown>

/** `map` for both classes, which differ only in the type that they declare for it. */
export const mapped = (map: AnyMap, transform: unknown): unknown =>
  derived(map, (table) => (table.root = mapValues(table.root, checkCallback(transform as Visit))))

/** What `ImmutableMap` and `SortedMap` have in common. */
export abstract class KeyedMap<K, V> extends KeyedCollection<K, V, [K, V]> {
  [Symbol.iterator](): IterableIterator<[K, V]> {
    return this.entries()
  }

  /** The value at the key, or `undefined`. O(log n). */
  get(key: K): V | undefined {
    return tableOf(this).get(key) as V | undefined
  }

  /** The entry at a position, or `undefined`. O(log n). */
  select(index: number): [K, V] | undefined {
    return select(tableOf(this).root, index, readEntry) as [K, V] | undefined
  }

  /** Edit: stores the value at the key. A key that is present keeps its place. O(log n). */
  set(key: K, value: Input<V>): this {
    const table = openTable(this)
    table.set(key, value)
    return written(this, table)
  }

  /** Edit: stores what `change` makes of the value, which is `undefined` for a new key. O(log n). */
  update(key: K, change: (value: V | undefined) => Input<V>): this {
    return this.set(key, checkCallback(change)(this.get(key)))
  }

  /** Edit: keeps only the entries that pass the test. O(n). */
  retain(test: (value: V, key: K) => unknown): this {
    return edited(this, sieve(tableOf(this), checkCallback(test as Visit)))
  }

  /** A map of the entries that pass the test. O(n). */
  filter(test: (value: V, key: K) => unknown): this {
    return derived(this, sieve(tableOf(this), checkCallback(test as Visit)))
  }

  /** A map with each entry of `others` set in turn, so the last value wins. O(log n) for each. */
  merge(...others: Iterable<readonly [K, Input<V>]>[]): this {
    const method = `${protocolOf(this)?.name}.merge`
    const columns = others.map((other) => readPairs(method, other))
    return derived(this, (table) => {
      for (const [keys, values] of columns) {
        if (keys.length && !table.root.size) table.load(keys, values)
        else keys.forEach((key, index) => table.set(key, values[index]))
      }
    })
  }
}
