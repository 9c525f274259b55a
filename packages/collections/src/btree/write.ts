import type { EditToken } from '../protocol/owner'
import { inserted, insertInPlace, removed, removeInPlace } from './arrays'
import {
  childAt,
  covering,
  lowered,
  makeBranch,
  makeLeaf,
  Node,
  portion,
  type Search,
} from './node'
import { WIDTH } from './width'

// Every write searches on its way down and changes nodes on its way back up. So a comparator that
// throws leaves even an owned tree as it was.

const FEWEST = /* @__PURE__ */ Math.max(2, WIDTH >> 2)

function withItem(node: Node, token: EditToken, at: number, item: unknown): Node {
  if (node.owner !== token) {
    node = new Node(token, node.height, node.size, node.sortKeys, node.keys, node.items.slice())
  }
  node.items[at] = item
  return node
}

/** The leaf with an entry put in before offset `at`. */
function withEntry(
  leaf: Node,
  token: EditToken,
  at: number,
  sortKey: unknown,
  key: unknown,
  value: unknown,
) {
  const insert = leaf.owner === token && leaf.ownsKeys ? insertInPlace : inserted
  const sortKeys = insert(leaf.sortKeys as unknown[], at, sortKey)
  const keys = leaf.keys === leaf.sortKeys ? sortKeys : insert(leaf.keys as unknown[], at, key)
  const items = leaf.items === leaf.keys ? keys : insert(leaf.items, at, value)
  return withColumns(leaf, token, sortKeys, keys, items)
}

function withoutEntry(leaf: Node, token: EditToken, at: number) {
  const remove = leaf.owner === token && leaf.ownsKeys ? removeInPlace : removed
  const sortKeys = remove(leaf.sortKeys as unknown[], at)
  const keys = leaf.keys === leaf.sortKeys ? sortKeys : remove(leaf.keys as unknown[], at)
  const items = leaf.items === leaf.keys ? keys : remove(leaf.items, at)
  return withColumns(leaf, token, sortKeys, keys, items)
}

function withColumns(
  leaf: Node,
  token: EditToken,
  sortKeys: unknown[],
  keys: unknown[],
  items: unknown[],
) {
  if (leaf.sortKeys !== sortKeys)
    return new Node(token, 0, items.length, sortKeys, keys, items, true)
  leaf.size = items.length
  return leaf
}

function withChild(branch: Node, token: EditToken, at: number, child: Node, growth: number): Node {
  branch = withItem(branch, token, at, child)
  branch.size += growth
  if (growth && !Object.is(branch.sortKeys[at], child.sortKeys[0])) {
    const sortKeys = branch.sortKeys.slice()
    sortKeys[at] = child.sortKeys[0]
    branch.sortKeys = branch.keys = sortKeys
  }
  return branch
}

/** Unlike `withChildren`, this reads no other child, which matters as splits are common. */
function withHalves(branch: Node, token: EditToken, at: number, [left, right]: [Node, Node]): Node {
  const sortKeys = inserted(branch.sortKeys, at + 1, right.sortKeys[0])
  const items = inserted(branch.items, at + 1, right)
  sortKeys[at] = left.sortKeys[0]
  items[at] = left
  return new Node(token, branch.height, branch.size + 1, sortKeys, sortKeys, items)
}

function withChildren(branch: Node, token: EditToken, at: number, count: number, children: Node[]) {
  const { height, items } = branch
  return makeBranch(token, height, items.slice(0, at).concat(children, items.slice(at + count)))
}

/** The sort key of the last entry, or `undefined` in an empty tree. */
export function lastSortKey(node: Node): unknown {
  while (node.height) node = childAt(node, node.items.length - 1)
  return node.sortKeys[node.size - 1]
}

/** Splits an overfull node. After an append the left one stays full, as no more will come to it. */
function halves(node: Node, token: EditToken, appended: boolean): [Node, Node] {
  const cut = appended ? WIDTH : node.items.length >> 1
  return [portion(node, token, 0, cut), portion(node, token, cut)]
}

function putBelow(
  node: Node,
  token: EditToken,
  search: Search,
  sortKey: unknown,
  key: unknown,
  value: unknown,
  onRightEdge: boolean,
): Node {
  const found = search(node.sortKeys, sortKey)
  if (node.height) {
    const at = covering(found)
    const child = childAt(node, at)
    const before = child.size
    onRightEdge &&= at === node.items.length - 1
    const next = putBelow(child, token, search, sortKey, key, value, onRightEdge)
    if (next === child && next.size === before) return node
    if (next.items.length <= WIDTH) return withChild(node, token, at, next, next.size - before)
    const appended = onRightEdge && lastSortKey(next) === sortKey
    return withHalves(node, token, at, halves(next, token, appended))
  }
  if (found < 0) return withEntry(node, token, ~found, sortKey, key, value)
  // A set's member stays, even where the new one is only equal to it.
  const stays = node.items === node.keys || Object.is(node.items[found], value)
  return stays ? node : withItem(node, token, found, value)
}

/** Adds an entry, or replaces the value of the one at `sortKey`. Returns the root. O(log n). */
export function put(
  root: Node,
  token: EditToken,
  search: Search,
  sortKey: unknown,
  key: unknown,
  value: unknown,
): Node {
  root = putBelow(root, token, search, sortKey, key, value, true)
  if (root.items.length <= WIDTH) return root
  return makeBranch(token, root.height + 1, halves(root, token, lastSortKey(root) === sortKey))
}

/** Replaces the value of a map's entry at a position, with no search for its key. O(log n). */
export function replaceAt(node: Node, token: EditToken, position: number, value: unknown): Node {
  if (!node.height) return withItem(node, token, position, value)
  let at = 0
  while (position >= childAt(node, at).size) position -= childAt(node, at++).size
  return withItem(node, token, at, replaceAt(childAt(node, at), token, position, value))
}

/** Two neighbours as one node if they fit, or else as two of equal width. */
function evened(left: Node, right: Node, token: EditToken): Node[] {
  const both = left.height
    ? makeBranch(token, left.height, left.items.concat(right.items))
    : makeLeaf(token, left, (name) => left[name].concat(right[name]))
  return both.items.length <= WIDTH ? [both] : halves(both, token, false)
}

function removeBelow(node: Node, token: EditToken, search: Search, sortKey: unknown): Node {
  const found = search(node.sortKeys, sortKey)
  if (!node.height) return found < 0 ? node : withoutEntry(node, token, found)
  const at = covering(found)
  const child = childAt(node, at)
  const before = child.size
  const next = removeBelow(child, token, search, sortKey)
  if (next.size === before) return node
  if (!next.size) return withChildren(node, token, at, 1, [])
  if (next.items.length >= FEWEST || node.items.length === 1) {
    return withChild(node, token, at, next, -1)
  }
  return at
    ? withChildren(node, token, at - 1, 2, evened(childAt(node, at - 1), next, token))
    : withChildren(node, token, 0, 2, evened(next, childAt(node, 1), token))
}

/** Removes the entry at `sortKey`, if there is one. Returns the root. O(log n). */
export const remove = (root: Node, token: EditToken, search: Search, sortKey: unknown): Node =>
  lowered(removeBelow(root, token, search, sortKey))
