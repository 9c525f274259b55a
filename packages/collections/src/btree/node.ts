import { RETIRED, UNCHECKED, type Owner, type EditToken } from '../protocol/owner'
import { WIDTH } from './width'

/**
 * A node of the counted B-tree under every map and set. A leaf has three columns, and where two
 * would be equal they are one array:
 *
 *                  sortKeys   keys         items
 *   SortedSet      member     (sortKeys)   (sortKeys)
 *   SortedMap      key        (sortKeys)   value
 *   ImmutableSet   stamp      member       (keys)
 *   ImmutableMap   stamp      key          value
 *
 * A branch has its children in `items`, and the first sort key below each in `sortKeys` and `keys`.
 *
 * Only a root is empty, and a root branch has two children or more. Nodes on the tree's left and
 * right edge may be as thin as one item, which makes appending dense and slicing simple. All
 * others are at least a quarter full.
 */
export class Node {
  declare owner: Owner
  declare readonly height: number
  declare size: number
  /** What the tree is sorted by. */
  declare sortKeys: readonly unknown[]
  declare keys: readonly unknown[]
  declare items: unknown[]
  /** Replacing a value copies `items` alone. The owner may change the other columns only if set. */
  declare ownsKeys: boolean

  // Not a literal: after one large build, V8 would put all later nodes from that literal straight
  // into its old generation, which makes short-lived versions several times as costly.
  constructor(
    token: EditToken,
    height: number,
    size: number,
    sortKeys: readonly unknown[],
    keys: readonly unknown[],
    items: unknown[],
    ownsKeys = false,
  ) {
    this.owner = token ?? RETIRED[UNCHECKED]
    this.height = height
    this.size = size
    this.sortKeys = sortKeys
    this.keys = keys
    this.items = items
    this.ownsKeys = ownsKeys
  }
}

/** The index of `sortKey` in `sortKeys`, or else `~index` of the place where it would go. */
export type Search = (sortKeys: readonly unknown[], sortKey: unknown) => number

export const childAt = (branch: Node, index: number) => branch.items[index] as Node

/** The index of the child that covers a sort key, given what `Search` found in the branch. */
export const covering = (found: number) => (found >= 0 ? found : found === -1 ? 0 : ~found - 1)

export function makeBranch(token: EditToken, height: number, children: unknown[]): Node {
  const sortKeys = new Array<unknown>(children.length)
  let size = 0
  for (let index = 0; index < children.length; index++) {
    const child = children[index] as Node
    sortKeys[index] = child.sortKeys[0]
    size += child.size
  }
  return new Node(token, height, size, sortKeys, sortKeys, children)
}

/** The three columns of a leaf, or of all the entries that a tree is built from. */
export type Columns = Pick<Node, 'sortKeys' | 'keys' | 'items'>

/** A leaf with the layout of `like`, whose columns come from `column`. */
export function makeLeaf(
  token: EditToken,
  like: Columns,
  column: (name: keyof Columns) => unknown[],
): Node {
  const sortKeys = column('sortKeys')
  const keys = like.keys === like.sortKeys ? sortKeys : column('keys')
  const items = like.items === like.keys ? keys : column('items')
  return new Node(token, 0, items.length, sortKeys, keys, items, true)
}

/** A new node with the entries or children of `node` from `start` up to `end`. */
export const portion = (node: Node, token: EditToken, start: number, end?: number): Node =>
  node.height
    ? makeBranch(token, node.height, node.items.slice(start, end))
    : makeLeaf(token, node, (name) => node[name].slice(start, end))

/** Drops the branches with one child from the top of a tree. */
export function lowered(root: Node): Node {
  while (root.height && root.items.length === 1) root = childAt(root, 0)
  return root
}

/** With no room to spare, the first insert anywhere would split a node at every level. */
export const FILL = WIDTH - (WIDTH >> 3)

/** The tree over some leaves, of which there is at least one. O(leaves). */
export function stackLeaves(level: Node[]): Node {
  for (let height = 1; level.length > 1; height++) {
    const children = level
    level = []
    for (let start = 0; start < children.length; start += FILL) {
      level.push(makeBranch(undefined, height, children.slice(start, start + FILL)))
    }
  }
  return level[0]!
}

/** Builds a tree from columns that are in order. O(n). */
export function buildTree(columns: Columns): Node {
  const leaves: Node[] = []
  for (let start = 0; start < (columns.sortKeys.length || 1); start += FILL) {
    leaves.push(makeLeaf(undefined, columns, (name) => columns[name].slice(start, start + FILL)))
  }
  return stackLeaves(leaves)
}
