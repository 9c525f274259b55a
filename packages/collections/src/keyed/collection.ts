import { checkCallback, refuse } from '../protocol/checks'
import { TreeIterator, visitAll, type Visit } from '../btree/iterate'
import { INSPECT, showCollection, type InspectArguments } from '../protocol/log'
import type { Rank } from '../protocol/order'
import { newOwner } from '../protocol/owner'
import { isObject } from '../protocol/plain'
import { reveal, UNCLONEABLE } from '../protocol/reveal'
import { copyOf, emptyColumns, share, type Table } from './table'

export type AnyKeyed = KeyedCollection<unknown, unknown, unknown>

// Functions in place of protected members, which would show on every instance and on its draft.
export let tableOf: (collection: AnyKeyed) => Table
let adopt: (handle: AnyKeyed, table: Table) => void
/** False for a draft, and for a collection from another copy of the package. */
export let isKeyed: (value: unknown) => value is AnyKeyed

/** A collection of the same class as `like`. */
export const wrap = <C extends AnyKeyed>(like: C, table: Table): C =>
  new (like.constructor as new (table: Table) => C)(table)

/** The table for one write: a handle's own, or a fork of a snapshot's. */
export function openTable(collection: AnyKeyed): Table {
  const table = tableOf(collection)
  return table.owner ? table : table.fork(undefined)
}

/** The result of a write to the table from `openTable`. */
export const written = <C extends AnyKeyed>(collection: C, table: Table): C =>
  table.root === tableOf(collection).root ? collection : wrap(collection, table)

/** A snapshot of `collection` after `change`: `collection` itself, if that is one already. */
export function derived<C extends AnyKeyed>(collection: C, change: (table: Table) => void): C {
  const source = tableOf(collection)
  const table = copyOf(source, newOwner())
  change(table)
  table.owner = undefined
  return source.owner ? wrap(collection, table) : written(collection, table)
}

/** Applies many writes as one edit, so that a handle gets all of them or none. */
export function edited<C extends AnyKeyed>(collection: C, change: (table: Table) => void): C {
  const source = tableOf(collection)
  if (!source.owner) return derived(collection, change)
  const table = copyOf(source, newOwner())
  change(table)
  adopt(collection, table)
  return collection
}

/** What all maps and sets have in common. `Item` is what iterating one yields. */
export abstract class KeyedCollection<K, V, Item> implements Iterable<Item> {
  /** @internal */
  readonly _varve = UNCLONEABLE
  #table: Table

  static {
    tableOf = (collection) => collection.#table
    adopt = (handle, table) => (handle.#table = table)
    isKeyed = (value): value is AnyKeyed => isObject(value) && #table in value
  }

  protected constructor(table: unknown) {
    if (!(table as Table | undefined)?.root) {
      refuse('Maps and sets are made with empty(), of() or from(), not with new.')
    }
    this.#table = table as Table
    reveal?.items(this)
    if (!this.#table.owner) reveal?.size(this, this.size)
  }

  abstract [Symbol.iterator](): IterableIterator<Item>

  /** The number of entries. O(1). */
  get size(): number {
    return this.#table.root.size
  }

  /** Whether there are no entries. O(1). */
  isEmpty(): boolean {
    return this.size === 0
  }

  /** Whether the key is present. O(log n). */
  has(key: K): boolean {
    return this.#table.has(key)
  }

  /** The position of the key, or the one that it would get if it were added. O(log n). */
  rank(key: K): Rank {
    return this.#table.rank(key)
  }

  /** What iteration yields at a position, or `undefined`. O(log n). */
  abstract select(index: number): Item | undefined

  /** What iteration yields first, or `undefined`. O(log n). */
  first(): Item | undefined {
    return this.select(0)
  }

  /** What iteration yields last, or `undefined`. O(log n). */
  last(): Item | undefined {
    return this.select(this.size - 1)
  }

  /** The keys, in order. Like every iterator here, it does not see later edits to a handle. */
  keys(): IterableIterator<K> {
    return new TreeIterator(share(this.#table), 'keys')
  }

  /** The values, in order. A set's values are its members. */
  values(): IterableIterator<V> {
    return new TreeIterator(share(this.#table), 'items')
  }

  /** The `[key, value]` pairs, in order. */
  entries(): IterableIterator<[K, V]> {
    return new TreeIterator(share(this.#table), 'entries')
  }

  /** Calls `visit` with each entry that is present at the start, in order. O(n). */
  forEach(visit: (value: V, key: K, collection: this) => void, thisArg?: unknown): void {
    checkCallback(visit)
    // With no wrapper in between, the engine can inline the callback.
    const bound = thisArg === undefined ? visit : visit.bind(thisArg)
    visitAll(share(this.#table), bound as Visit, this)
  }

  /** Edit: removes the key, if it is present. O(log n). */
  delete(key: K): this {
    const table = openTable(this)
    table.delete(key)
    return written(this, table)
  }

  /** Edit: removes every entry. O(1). */
  clear(): this {
    const table = openTable(this)
    if (table.root.size) table.load(...emptyColumns(table.root))
    return written(this, table)
  }

  /** Opens a handle: a copy whose edits change it in place and return it. O(1). */
  edit(): this {
    return wrap(this, copyOf(this.#table, newOwner()))
  }

  /** The present contents as a value that never changes. A handle stays usable. O(1). */
  snapshot(): this {
    return this.#table.owner ? wrap(this, copyOf(this.#table)) : this
  }

  /** An independent handle for a handle. A snapshot is its own clone. O(1). */
  clone(): this {
    return this.#table.owner ? this.edit() : this
  }

  /** What iteration yields, in a new array. O(n). */
  toArray(): Item[] {
    const items: Item[] = []
    for (const item of this) items.push(item)
    return items
  }

  /** The same as `toArray`, so `from` takes it back. */
  toJSON(): Item[] {
    return this.toArray()
  }

  /** @internal */
  [INSPECT](...args: InspectArguments) {
    return showCollection(this, ...args)
  }
}
