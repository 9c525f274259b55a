import type { DraftRules } from './draft-access'
import type { Compare } from './order'
import type { Settled } from './owner'
import { isObject } from './plain'

/** A registered symbol, so that a collection from one copy of the package works in another. */
export const PROTOCOL: unique symbol = Symbol.for('varve.collection')

/** What every collection offers besides its protocol. A map iterates `[key, value]` pairs. */
export interface Collection extends Iterable<unknown> {
  readonly size: number
}

/**
 * A run of consecutive entries, usually a tree node. Two versions that hold the same chunk object
 * agree on all of its entries, which is what lets `diff` skip it.
 */
export interface Chunk {
  /** The number of entries at or below this chunk. */
  readonly size: number
  /** 0 for a leaf. */
  readonly height: number
  /** A leaf's entries (see `Protocol.entryAt`), or the chunks one level down. */
  readonly items: readonly unknown[]
}

/** Gives the value to store in place of an item: most often the item itself. */
export type Resolve = (item: unknown) => unknown

/** Follows the versions of one collection, to say which of the watched keys need a look. */
export interface KeyWatch {
  add(key: unknown): void
  delete(key: unknown): void
  /** The watched keys whose value may differ. `watchKeys` must have given this watch for `after`. */
  changed(
    after: unknown,
    before: unknown,
    watched: ReadonlyMap<unknown, unknown>,
  ): Iterable<unknown>
}

/**
 * All that transactions, cursors, diffs and serialising know about a collection. A sequence's keys
 * are its indexes; a set's keys are its members, and so are its values.
 */
export interface Protocol<C = Collection> {
  /** The class name, which survives minifying and is written to stored data. */
  readonly name: string
  readonly kind: 'sequence' | 'map' | 'set'
  /** Present on maps and sets whose keys decide their order. The rest keep insertion order. */
  readonly sorted?: true
  /** The comparator that the user gave, if any. */
  orderOf?(collection: C): Compare | undefined
  /** A number fixed at construction that is part of the type, such as an inline capacity. */
  settingOf?(collection: C): number
  /** Builds a collection from what iterating one yields. */
  create(items: Iterable<unknown>, order?: Compare, setting?: number): C

  /** `undefined` for a missing key, and for a key of the wrong kind. Never throws for a sequence. */
  get(collection: C, key: unknown): unknown
  has(collection: C, key: unknown): boolean
  /** For maps and sets: the position of a key, or -1 where `has` is false. O(log n). */
  indexOf?(collection: C, key: unknown): number

  /** Opens an editable copy in O(1). Its writes never show in `collection`. */
  edit(collection: C): C
  /** Replaces the value at a key that exists. */
  set(handle: C, key: unknown, value: unknown): void
  /**
   * `edit`, `set` and `seal` in one quicker step, for a key that exists. The caller vouches for all
   * items at `level`.
   */
  replaced?(collection: C, key: unknown, value: unknown, level: Settled): C
  /** For maps: replaces the value at a position that exists, which spares a search for its key. */
  replaceAt?(handle: C, index: number, value: unknown): void
  /**
   * Adds an entry: before index `key` in a sequence, under a new key otherwise. An
   * insertion-ordered map or set places it at position `index`, or last.
   */
  insert(handle: C, key: unknown, value: unknown, index?: number): void
  /** Removes the entry at a key that exists. */
  remove(handle: C, key: unknown): void
  /**
   * Gives a value that never changes, with the contents of a snapshot or a handle. A handle stays
   * usable. A snapshot in which nothing is replaced comes back as it is.
   *
   * With `resolve`, the keys and values in every node that is not yet settled pass through it. A
   * node in which one is replaced is copied, and each resulting node counts as settled to `level`.
   * Without it, the caller vouches for all items, and the handle's token takes the level in O(1).
   */
  seal(collection: C, level: Settled, resolve?: Resolve): C

  /** Whether both hold the very same entries in the same order. Skips shared nodes. */
  same(a: C, b: C): boolean
  /**
   * Calls `visit` with each key whose `get` or `has` may differ between the two, skipping shared
   * nodes, until it returns true. Returns whether it was stopped. A key may come twice.
   */
  mismatches?(a: C, b: C, visit: (key: unknown) => boolean): boolean
  /** A watch, `old` if that will do, where two different keys may name one entry. */
  watchKeys?(collection: C, old?: KeyWatch): KeyWatch | undefined
  /**
   * The entries in order, as chunks, for comparing with `other`. A run of entries at the end
   * that both share may be left out, provided that the reverse call leaves it out too.
   */
  chunks(collection: C, other: C): readonly Chunk[]
  /** For maps and sets: the key and value at an offset in a leaf. A sequence's are its `items`. */
  entryAt?(leaf: Chunk, offset: number): readonly [key: unknown, value: unknown]

  readonly drafts: DraftRules<C>
}

/** The protocol of a collection or of a collection's draft. */
export const protocolOf = (value: unknown): Protocol | undefined =>
  isObject(value) ? (value as { [PROTOCOL]?: Protocol })[PROTOCOL] : undefined

/**
 * Describes a collection's type to `Snapshot`, `Draft` and `at`, which name no collection. A class
 * declares `'~shape'` with an interface that extends this one; there is no such field at run time.
 */
export interface Shape {
  readonly kind: 'sequence' | 'map' | 'set'
  readonly key: unknown
  readonly value: unknown
  /** Filled in by the reader. */
  readonly newValue: { readonly is: unknown }
  /**
   * The same collection type, holding `NewValue<this>`; a set gives its own type. Write it through a
   * conditional type alias, which defers it, or `type Tree = Collection<Tree>` would never resolve.
   * Its condition is `extends unknown`: before TypeScript 5.9, `extends Shape` reads this field in a loop.
   */
  readonly rebuilt: unknown
}

export type NewValue<S extends Shape> = S['newValue']['is']
