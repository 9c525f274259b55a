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
  type Writer,
} from './node'
import { WIDTH } from './width'

// Every write searches on its way down and changes nodes on its way back up. So a comparator that
// throws leaves even an owned tree as it was.

const FEWEST = /* @__PURE__ */ Math.max(2, WIDTH >> 2)

function withItem(node: Node, writer: Writer, at: number, item: unknown): Node {
  if (node.owner !== writer) {
    node = new Node(writer, node.height, node.size, node.marks, node.keys, node.items.slice())
  }
  node.items[at] = item
  return node
}

/** The leaf with an entry put in before offset `at`. */
function withEntry(
  leaf: Node,
  writer: Writer,
  at: number,
  mark: unknown,
  key: unknown,
  value: unknown,
) {
  const insert = leaf.owner === writer && leaf.ownsKeys ? insertInPlace : inserted
  const marks = insert(leaf.marks as unknown[], at, mark)
  const keys = leaf.keys === leaf.marks ? marks : insert(leaf.keys as unknown[], at, key)
  const items = leaf.items === leaf.keys ? keys : insert(leaf.items, at, value)
  return withColumns(leaf, writer, marks, keys, items)
}

function withoutEntry(leaf: Node, writer: Writer, at: number) {
  const remove = leaf.owner === writer && leaf.ownsKeys ? removeInPlace : removed
  const marks = remove(leaf.marks as unknown[], at)
  const keys = leaf.keys === leaf.marks ? marks : remove(leaf.keys as unknown[], at)
  const items = leaf.items === leaf.keys ? keys : remove(leaf.items, at)
  return withColumns(leaf, writer, marks, keys, items)
}

function withColumns(
  leaf: Node,
  writer: Writer,
  marks: unknown[],
  keys: unknown[],
  items: unknown[],
) {
  if (leaf.marks !== marks) return new Node(writer, 0, items.length, marks, keys, items, true)
  leaf.size = items.length
  return leaf
}

function withChild(branch: Node, writer: Writer, at: number, child: Node, growth: number): Node {
  branch = withItem(branch, writer, at, child)
  branch.size += growth
  if (growth && !Object.is(branch.marks[at], child.marks[0])) {
    const marks = branch.marks.slice()
    marks[at] = child.marks[0]
    branch.marks = branch.keys = marks
  }
  return branch
}

/** Unlike `withChildren`, this reads no other child, which matters as splits are common. */
function withHalves(branch: Node, writer: Writer, at: number, [left, right]: [Node, Node]): Node {
  const marks = inserted(branch.marks, at + 1, right.marks[0])
  const items = inserted(branch.items, at + 1, right)
  marks[at] = left.marks[0]
  items[at] = left
  return new Node(writer, branch.height, branch.size + 1, marks, marks, items)
}

function withChildren(branch: Node, writer: Writer, at: number, count: number, children: Node[]) {
  const { height, items } = branch
  return makeBranch(writer, height, items.slice(0, at).concat(children, items.slice(at + count)))
}

/** The mark of the last entry, or `undefined` in an empty tree. */
export function lastMark(node: Node): unknown {
  while (node.height) node = childAt(node, node.items.length - 1)
  return node.marks[node.size - 1]
}

/** Splits an overfull node. After an append the left one stays full, as no more will come to it. */
function halves(node: Node, writer: Writer, appended: boolean): [Node, Node] {
  const cut = appended ? WIDTH : node.items.length >> 1
  return [portion(node, writer, 0, cut), portion(node, writer, cut)]
}

function putBelow(
  node: Node,
  writer: Writer,
  search: Search,
  mark: unknown,
  key: unknown,
  value: unknown,
  onRightEdge: boolean,
): Node {
  const found = search(node.marks, mark)
  if (node.height) {
    const at = covering(found)
    const child = childAt(node, at)
    const before = child.size
    onRightEdge &&= at === node.items.length - 1
    const next = putBelow(child, writer, search, mark, key, value, onRightEdge)
    if (next === child && next.size === before) return node
    if (next.items.length <= WIDTH) return withChild(node, writer, at, next, next.size - before)
    const appended = onRightEdge && lastMark(next) === mark
    return withHalves(node, writer, at, halves(next, writer, appended))
  }
  if (found < 0) return withEntry(node, writer, ~found, mark, key, value)
  // A set's member stays, even where the new one is only equal to it.
  const stays = node.items === node.keys || Object.is(node.items[found], value)
  return stays ? node : withItem(node, writer, found, value)
}

/** Adds an entry, or replaces the value of the one at `mark`. Returns the root. O(log n). */
export function put(
  root: Node,
  writer: Writer,
  search: Search,
  mark: unknown,
  key: unknown,
  value: unknown,
): Node {
  root = putBelow(root, writer, search, mark, key, value, true)
  if (root.items.length <= WIDTH) return root
  return makeBranch(writer, root.height + 1, halves(root, writer, lastMark(root) === mark))
}

/** Two neighbours as one node if they fit, or else as two of equal width. */
function evened(left: Node, right: Node, writer: Writer): Node[] {
  const both = left.height
    ? makeBranch(writer, left.height, left.items.concat(right.items))
    : makeLeaf(writer, left, (name) => left[name].concat(right[name]))
  return both.items.length <= WIDTH ? [both] : halves(both, writer, false)
}

function removeBelow(node: Node, writer: Writer, search: Search, mark: unknown): Node {
  const found = search(node.marks, mark)
  if (!node.height) return found < 0 ? node : withoutEntry(node, writer, found)
  const at = covering(found)
  const child = childAt(node, at)
  const before = child.size
  const next = removeBelow(child, writer, search, mark)
  if (next.size === before) return node
  if (!next.size) return withChildren(node, writer, at, 1, [])
  if (next.items.length >= FEWEST || node.items.length === 1) {
    return withChild(node, writer, at, next, -1)
  }
  return at
    ? withChildren(node, writer, at - 1, 2, evened(childAt(node, at - 1), next, writer))
    : withChildren(node, writer, 0, 2, evened(next, childAt(node, 1), writer))
}

/** Removes the entry at `mark`, if there is one. Returns the root. O(log n). */
export const remove = (root: Node, writer: Writer, search: Search, mark: unknown): Node =>
  lowered(removeBelow(root, writer, search, mark))
