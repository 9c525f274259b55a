import { mapDrafts } from '../keyed/drafts'
import { readPairs, snapshotOf } from '../keyed/input'
import { KeyedMap, mapped } from '../keyed/map'
import { keyedProtocol } from '../keyed/protocol'
import { checkCallback, readItems, refuse } from '../protocol/checks'
import { PROTOCOL, type NewValue, type Shape } from '../protocol/protocol'
import { nameClass } from '../protocol/reveal'
import type { Input } from '../protocol/value-types'
import { positionDrafts } from './drafts'
import { equalsInAnyOrder } from './equals'
import { insertAt, moveTo } from './positions'
import { HashTable } from './table'

interface ImmutableMapShape<K, V> extends Shape {
  readonly kind: 'map'
  readonly key: K
  readonly value: V
  readonly rebuilt: Rebuilt<this>
}

type Rebuilt<S extends Shape> = S extends unknown ? ImmutableMap<S['key'], NewValue<S>> : never

/**
 * A persistent hash map. Keys compare as in Map, and iterate in the order of insertion. An edit
 * returns a new map on a snapshot, and changes a handle or a draft in place.
 *
 * @example
 * const users = ImmutableMap.keyBy([{ id: 1, name: 'Ada' }], (user) => user.id)
 * users.set(2, { id: 2, name: 'Grace' }).size // 2
 * users.get(1)?.name // 'Ada'
 */
export class ImmutableMap<out K, out V> extends KeyedMap<K, V> {
  declare readonly '~shape': ImmutableMapShape<K, V>
  declare readonly [Symbol.toStringTag]: 'ImmutableMap'

  static {
    nameClass(this, 'ImmutableMap')
  }

  /** A map with no entries. */
  static empty<K = never, V = never>(): ImmutableMap<K, V> {
    return ImmutableMap.from([])
  }

  /** A map of the `[key, value]` pairs given as arguments. */
  static of<K, V>(...entries: (readonly [K, V])[]): ImmutableMap<K, V> {
    return ImmutableMap.from(entries)
  }

  /** A map of `[key, value]` pairs. A repeated key has its first place and its last value. O(n). */
  static from<K, V>(entries: Iterable<readonly [K, V]>): ImmutableMap<K, V> {
    return (
      snapshotOf(entries, 'ImmutableMap') ??
      new ImmutableMap(HashTable.of(...readPairs('ImmutableMap.from', entries)))
    )
  }

  /**
   * A map of the rows, in their order, each under what `key` makes of it. As in `from`, a repeated
   * key has its first place and its last row. O(n).
   *
   * @example ImmutableMap.keyBy(todos, (todo) => todo.id)
   */
  static keyBy<K, V>(rows: Iterable<V>, key: (row: V) => K): ImmutableMap<K, V> {
    checkCallback(key)
    const values = readItems('ImmutableMap.keyBy', rows)
    const keys = values.map((row) => key(row))
    const keyless = keys.indexOf(undefined as K)
    if (keyless >= 0) refuse(`ImmutableMap.keyBy: the key of row ${keyless} is undefined.`)
    return new ImmutableMap(HashTable.of(keys, values))
  }

  /** Edit: adds a key that is missing, so that it has position `index`. Amortised O(log n). */
  insert(index: number, key: K, value: Input<V>): this {
    if (arguments.length < 3) refuse('ImmutableMap.insert takes an index, a key and a value.')
    return insertAt(this, index, key, value)
  }

  /** Edit: moves the entry of a key, so that it has position `index`. Amortised O(log n). */
  move(key: K, index: number): this {
    return moveTo(this, key, index)
  }

  /** A map of the entries that pass the test. O(n). */
  override filter<S extends V>(test: (value: V, key: K) => value is S): ImmutableMap<K, S>
  override filter(test: (value: V, key: K) => unknown): this
  override filter(test: (value: V, key: K) => unknown) {
    return super.filter(test)
  }

  /** A map with the same keys, and what `transform` makes of each value. O(n). */
  map<U>(transform: (value: V, key: K) => U): ImmutableMap<K, U> {
    return mapped(this, transform) as ImmutableMap<K, U>
  }

  /** Whether `other` has the same keys, in any order, and deeply equal values. Skips shared nodes. */
  equals(other: unknown): boolean {
    return equalsInAnyOrder(this, other)
  }

  /** @internal */
  get [PROTOCOL]() {
    return protocol
  }
}

const protocol = /* @__PURE__ */ keyedProtocol({
  name: 'ImmutableMap',
  kind: 'map',
  create: (entries) => ImmutableMap.from(entries as Iterable<[unknown, unknown]>),
  drafts: /* @__PURE__ */ mapDrafts(positionDrafts),
})
