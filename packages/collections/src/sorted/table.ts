import { TreeIterator } from '../btree/iterate'
import { buildTree, childAt, covering, type Node } from '../btree/node'
import { rank } from '../btree/position'
import { put, remove } from '../btree/write'
import { readPairs } from '../keyed/input'
import { emptyColumns, type Table } from '../keyed/table'
import { readItems } from '../protocol/checks'
import type { Compare, Rank } from '../protocol/order'
import type { EditToken } from '../protocol/owner'
import { admit, orderingOf, type Ordering } from './ordering'
import { risingTree, sortEntries } from './sort'

/** A tree in the order of its keys. */
export class SortedTable implements Table {
  declare root: Node
  declare readonly ordering: Ordering
  declare owner: EditToken

  constructor(root: Node, ordering: Ordering, owner: EditToken) {
    this.root = root
    this.ordering = ordering
    this.owner = owner
  }

  /** A table of `[key, value]` pairs, or of members. */
  static of(input: Iterable<unknown>, ofPairs: boolean, compare: unknown): SortedTable {
    const ordering = orderingOf(compare as Compare | undefined)
    let root = risingTree(ordering, input, ofPairs)
    if (!root) {
      const [keys, values = keys] = ofPairs
        ? readPairs('SortedMap.from', input)
        : [readItems('SortedSet.from', input)]
      root = buildTree(sortEntries(ordering, keys, values))
    }
    return new SortedTable(root, ordering, undefined)
  }

  get order() {
    return this.ordering.compare
  }

  fork(owner: EditToken): Table {
    return new SortedTable(this.root, this.ordering, owner)
  }

  leafFor(key: unknown): Node {
    const { search } = this.ordering
    let node = this.root
    while (node.height) node = childAt(node, covering(search(node.sortKeys, key)))
    return node
  }

  get(key: unknown): unknown {
    const leaf = this.leafFor(key)
    const at = this.ordering.search(leaf.sortKeys, key)
    return at < 0 ? undefined : leaf.items[at]
  }

  has(key: unknown): boolean {
    return this.ordering.search(this.leafFor(key).sortKeys, key) >= 0
  }

  rank(key: unknown): Rank {
    return rank(this.root, this.ordering.search, key)
  }

  set(key: unknown, value: unknown) {
    key = admit(this.ordering, key)
    this.root = put(this.root, this.owner, this.ordering.search, key, key, value)
  }

  insert(key: unknown, value: unknown) {
    this.set(key, value)
  }

  delete(key: unknown) {
    this.root = remove(this.root, this.owner, this.ordering.search, key)
  }

  load(keys: unknown[], values: unknown[]) {
    this.root = buildTree(sortEntries(this.ordering, keys, values))
  }

  /** A key that was a draft may have been edited since it was placed, so all are sorted anew. */
  rekey() {
    const [keys, values] = emptyColumns(this.root)
    for (const [key, value] of new TreeIterator<unknown[]>(this.root, 'entries')) {
      keys.push(key)
      if (values !== keys) values.push(value)
    }
    this.load(keys, values)
  }
}
