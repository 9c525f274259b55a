import { buildTree } from './build'
import { concatTrees, mend, rootOf } from './concat'
import {
  childrenOf,
  copyItems,
  EMPTY,
  HALF,
  measure,
  nodeOf,
  own,
  resize,
  slotOf,
  startOf,
  WIDTH,
  Node,
  type Writer,
} from './node'
import { leafAt } from './read'
import { sliceTree } from './slice'

/** Gives the node itself if it already holds the item, or if the writer owns it. */
export function replaceItem(node: Node, index: number, item: unknown, writer: Writer): Node {
  let slot = index
  if (node.height) {
    slot = slotOf(node, index)
    const child = childrenOf(node)[slot]!
    item = replaceItem(child, index - startOf(node, slot), item, writer)
    if (item === child) return node
  } else if (Object.is(node.items[slot], item)) return node
  node = own(node, writer)
  node.items[slot] = item
  return node
}

/**
 * Adds an item to a tail that has room. Snapshots share one array for as long as each pushes onto
 * its end, since a version reads only its own `size` items; so a run of pushes copies nothing.
 */
export function pushOnTail(tail: Node, item: unknown, writer: Writer): Node {
  if (!tail.size) return new Node([item], writer)
  if (tail.owner !== writer) {
    const shared = !writer && tail.items.length === tail.size
    tail = new Node(shared ? tail.items : copyItems(tail), writer)
  }
  tail.size = tail.items.push(item)
  return tail
}

/** A leaf under single-child branches, up to a height. */
const stalk = (leaf: Node, height: number, writer: Writer): Node =>
  height ? nodeOf([stalk(leaf, height - 1, writer)], writer, height) : leaf

/** Hangs a leaf on the right edge, or gives `undefined` if that edge is full. */
function hang(node: Node, leaf: Node, writer: Writer): Node | undefined {
  if (!node.height) return
  const count = node.items.length
  const grown = hang(childrenOf(node)[count - 1]!, leaf, writer)
  if (!grown && count === WIDTH) return
  node = own(node, writer)
  node.items[grown ? count - 1 : count] = grown ?? stalk(leaf, node.height - 1, writer)
  return grown ? resize(node, count - 1, leaf.size) : measure(node)
}

/** Moves a tail into its tree. Full tails fill each branch before the next, keeping it dense. */
export function flushTail(root: Node, tail: Node, writer: Writer): Node {
  if (!tail.size) return root
  // A copy has no spare capacity, and no snapshot can push onto it.
  tail = new Node(copyItems(tail), writer)
  if (leafAt(root, EMPTY, root.size - 1).size < HALF) return concatTrees(root, tail, writer)
  return (
    hang(root, tail, writer) ??
    nodeOf([root, stalk(tail, root.height, writer)], writer, root.height + 1)
  )
}

/** Splices along one path, or gives `undefined` if the edit would empty a leaf or reach past it. */
function spliceLeaf(
  node: Node,
  start: number,
  count: number,
  items: readonly unknown[],
  writer: Writer,
): Node | undefined {
  if (!node.height) {
    if (start + count > node.size || count - items.length === node.size) return
    node = own(node, writer)
    node.items.splice(start, count, ...items)
    node.size = node.items.length
    return node
  }
  const slot = slotOf(node, Math.min(start, node.size - 1))
  const child = spliceLeaf(
    childrenOf(node)[slot]!,
    start - startOf(node, slot),
    count,
    items,
    writer,
  )
  if (!child) return
  node = own(node, writer)
  node.items[slot] = child
  mend(childrenOf(node), slot, writer)
  // The child is still in its slot unless it was merged or split.
  return node.items[slot] === child ? resize(node, slot, items.length - count) : measure(node)
}

/** Replaces `count` items from `start`. O(log n), plus the new items. */
export function spliceTree(
  root: Node,
  start: number,
  count: number,
  items: readonly unknown[],
  writer: Writer,
): Node {
  // Most edits stay inside one leaf, where a handle can make them in place.
  const edited = items.length <= WIDTH && spliceLeaf(root, start, count, items, writer)
  if (edited) return rootOf(edited, writer)
  const head = concatTrees(
    sliceTree(root, 0, start, writer),
    buildTree(items, items.length, writer),
    writer,
  )
  return concatTrees(head, sliceTree(root, start + count, root.size, writer), writer)
}
