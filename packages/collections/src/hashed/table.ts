import { buildTree, childAt, covering, type Node } from '../btree/node'
import { rank, readEntry, readSortKey, select } from '../btree/position'
import type { Rekeyed } from '../btree/seal'
import { lastSortKey, put, remove } from '../btree/write'
import type { Table } from '../keyed/table'
import { makeRoom } from '../protocol/labels'
import type { Compare, Rank } from '../protocol/order'
import type { EditToken } from '../protocol/owner'
import { buildTrie } from './build-trie'
import { hashOf } from './hash'
import { searchStamps } from './stamps'
import { addKey, findStamp, removeKey, type Trie } from './trie'

const byStamp = ((a: number, b: number) => a - b) as Compare

/** Like Map, stores -0 as 0. */
const normal = (key: unknown) => (key === 0 ? 0 : key)

function valueAt(node: Node, stamp: number): unknown {
  let first = 0
  while (node.height) {
    const at = covering(searchStamps(node.sortKeys, stamp))
    first = node.sortKeys[at] as number
    node = childAt(node, at)
  }
  // A guess that needs nothing of the leaf lets the processor fetch both its columns at once.
  const guess = (stamp - first) >>> 0
  if (guess < node.size && node.sortKeys[guess] === stamp) return node.items[guess]
  return node.items[searchStamps(node.sortKeys, stamp)]
}

/**
 * A trie leads from each key to a stamp, and a tree holds the entries in the order of their stamps.
 * Replacing a value touches the tree alone, and a delete leaves nothing behind in either.
 */
export class HashTable implements Table {
  declare root: Node
  declare trie: Trie
  declare owner: EditToken

  constructor(root: Node, trie: Trie, owner: EditToken) {
    this.root = root
    this.trie = trie
    this.owner = owner
  }

  /** See `Table.load` for the arguments. */
  static of(keys: unknown[], values: unknown[]): HashTable {
    const isSet = keys === values
    let sortKeys = new Array<number>(keys.length)
    for (let index = 0; index < keys.length; index++) {
      sortKeys[index] = index
      if (keys[index] === 0) keys[index] = 0
    }
    let repeats = false
    const trie = buildTrie(keys, (first, later) => {
      values[first] = values[later]
      sortKeys[later] = -1
      repeats = true
    })
    if (repeats) {
      const isFirst = (_: unknown, index: number) => sortKeys[index]! >= 0
      keys = keys.filter(isFirst)
      values = isSet ? keys : values.filter(isFirst)
      sortKeys = sortKeys.filter(isFirst)
    }
    return new HashTable(buildTree({ sortKeys, keys, items: values }), trie, undefined)
  }

  get order() {
    return byStamp
  }

  fork(owner: EditToken): Table {
    return new HashTable(this.root, this.trie, owner)
  }

  stampOf(key: unknown): number | undefined {
    return findStamp(this.trie, hashOf(key), key)
  }

  get(key: unknown): unknown {
    const stamp = this.stampOf(key)
    return stamp === undefined ? undefined : valueAt(this.root, stamp)
  }

  has(key: unknown): boolean {
    return this.stampOf(key) !== undefined
  }

  rank(key: unknown): Rank {
    const stamp = this.stampOf(key)
    if (stamp === undefined) return { found: false, index: this.root.size }
    return rank(this.root, searchStamps, stamp)
  }

  addAt(stamp: number, hash: number, key: unknown, value: unknown) {
    key = normal(key)
    this.trie = addKey(this.trie, this.owner, hash, key, stamp)
    this.root = put(this.root, this.owner, searchStamps, stamp, key, value)
  }

  set(key: unknown, value: unknown) {
    const { root } = this
    const hash = hashOf(key)
    const stamp = findStamp(this.trie, hash, key)
    if (stamp !== undefined) this.root = put(root, this.owner, searchStamps, stamp, key, value)
    else this.addAt(root.size ? Math.floor(lastSortKey(root) as number) + 1 : 0, hash, key, value)
  }

  insert(key: unknown, value: unknown, position: number) {
    const stampAt = (at: number) => select(this.root, at, readSortKey) as number | undefined
    const { start, end, first, step } = makeRoom(this.root.size, stampAt, position, 1)
    const entries: [unknown, unknown][] = []
    for (let at = start; at < end; at++) entries.push(select(this.root, at, readEntry)!)
    for (const [moved] of entries) this.delete(moved)
    entries.splice(position - start, 0, [key, value])
    entries.forEach(([key, value], at) => this.addAt(first + at * step, hashOf(key), key, value))
  }

  delete(key: unknown) {
    const hash = hashOf(key)
    const stamp = findStamp(this.trie, hash, key)
    if (stamp === undefined) return
    this.trie = removeKey(this.trie, this.owner, hash, key)
    this.root = remove(this.root, this.owner, searchStamps, stamp)
  }

  load(keys: unknown[], values: unknown[]) {
    const { root, trie } = HashTable.of(keys, values)
    this.root = root
    this.trie = trie
  }

  rekey(changes: readonly Rekeyed[]) {
    for (const { from } of changes) this.trie = removeKey(this.trie, this.owner, hashOf(from), from)
    for (const { sortKey, to } of changes) {
      const stamp = sortKey as number
      const rival = this.stampOf(to) ?? stamp
      // As if both had been set in turn: the earlier place, and the later value.
      const value = valueAt(this.root, Math.max(stamp, rival))
      this.delete(to)
      this.root = remove(this.root, this.owner, searchStamps, stamp)
      this.addAt(Math.min(stamp, rival), hashOf(to), to, value)
    }
  }
}
