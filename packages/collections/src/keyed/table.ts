import { visitAll, type Visit } from '../btree/iterate'
import type { Node } from '../btree/node'
import type { Rekeyed } from '../btree/seal'
import type { Compare, Rank } from '../protocol/order'
import { newOwner, type EditToken } from '../protocol/owner'

/**
 * The contents of one map or set: a tree, and the way to find a key in it. Writes change the table
 * itself, so a snapshot writes to a fork. A write that changes nothing keeps `root`, and one that
 * throws changes nothing. A set passes its members as values too.
 */
export interface Table {
  root: Node
  /** Present exactly when this is a handle's table. */
  owner: EditToken
  /** The order of the tree's sort keys. */
  readonly order: Compare
  /** A table with the same nodes. Use `copyOf` where this one may be a handle's. */
  fork(owner: EditToken): Table
  get(key: unknown): unknown
  has(key: unknown): boolean
  /** The key's position, or where `set` would put it. */
  rank(key: unknown): Rank
  set(key: unknown, value: unknown): void
  /** Adds a key that is missing, at `position` unless the keys decide the order. */
  insert(key: unknown, value: unknown, position: number): void
  delete(key: unknown): void
  /**
   * Replaces the contents, taking over both arrays, which for a set are one. Of equal keys the
   * first stays, with the last value.
   */
  load(keys: unknown[], values: unknown[]): void
  /** Restores the table's invariants after `sealTree` has replaced keys. */
  rekey(changes: readonly Rekeyed[]): void
}

/** The root, for someone else to look at. From now on a handle copies these nodes to write. */
export function share(table: Table): Node {
  if (table.owner) table.owner = newOwner()
  return table.root
}

/** An independent table with the same contents. O(1). */
export function copyOf(table: Table, owner?: EditToken): Table {
  share(table)
  return table.fork(owner)
}

/** Arguments for `Table.load` that have no entries yet, laid out for the map or set of `root`. */
export function emptyColumns(root: Node): [keys: unknown[], values: unknown[]] {
  while (root.height) root = root.items[0] as Node
  const keys: unknown[] = []
  return [keys, root.items === root.keys ? keys : []]
}

/** Runs `test` on every entry now, and gives the write that drops those that failed. */
export function sieve(source: Table, test: Visit): (table: Table) => void {
  const root = share(source)
  const [keys, values] = emptyColumns(root)
  const dropped: unknown[] = []
  visitAll(root, (value, key) => {
    if (!test(value, key)) return dropped.push(key)
    keys.push(key)
    if (values !== keys) values.push(value)
  })
  return (table) => {
    // Deleting a few keeps the other nodes shared, and keeps what `test` itself wrote to a handle.
    if (table.root === root && dropped.length > keys.length / 4) table.load(keys, values)
    else for (const key of dropped) table.delete(key)
  }
}
