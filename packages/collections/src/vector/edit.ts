import type { EditToken } from '../protocol/owner'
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
} from './node'
import { leafAt } from './read'
import { sliceTree } from './slice'

/** Gives the node itself if it already holds the item, or if the writer owns it. */
export function replaceItem(node: Node, index: number, item: unknown, token: EditToken): Node {
  let slot = index
  if (node.height) {
    slot = slotOf(node, index)
    const child = childrenOf(node)[slot]!
    item = replaceItem(child, index - startOf(node, slot), item, token)
    if (item === child) return node
  } else if (Object.is(node.items[slot], item)) return node
  node = own(node, token)
  node.items[slot] = item
  return node
}

/**
 * Adds an item to a tail that has room. Snapshots share one array for as long as each pushes onto
 * its end, since a version reads only its own `size` items; so a run of pushes copies nothing.
 */
export function pushOnTail(tail: Node, item: unknown, token: EditToken): Node {
  if (!tail.size) return new Node([item], token)
  if (tail.owner !== token) {
    const shared = !token && tail.items.length === tail.size
    tail = new Node(shared ? tail.items : copyItems(tail), token)
  }
  tail.size = tail.items.push(item)
  return tail
}

/** A leaf under single-child branches, up to a height. */
const stalk = (leaf: Node, height: number, token: EditToken): Node =>
  height ? nodeOf([stalk(leaf, height - 1, token)], token, height) : leaf

/** Hangs a leaf on the right edge, or gives `undefined` if that edge is full. */
function hang(node: Node, leaf: Node, token: EditToken): Node | undefined {
  if (!node.height) return
  const count = node.items.length
  const grown = hang(childrenOf(node)[count - 1]!, leaf, token)
  if (!grown && count === WIDTH) return
  node = own(node, token)
  node.items[grown ? count - 1 : count] = grown ?? stalk(leaf, node.height - 1, token)
  return grown ? resize(node, count - 1, leaf.size) : measure(node)
}

/** Moves a tail into its tree. Full tails fill each branch before the next, keeping it dense. */
export function flushTail(root: Node, tail: Node, token: EditToken): Node {
  if (!tail.size) return root
  // A copy has no spare capacity, and no snapshot can push onto it.
  tail = new Node(copyItems(tail), token)
  if (leafAt(root, EMPTY, root.size - 1).size < HALF) return concatTrees(root, tail, token)
  return (
    hang(root, tail, token) ??
    nodeOf([root, stalk(tail, root.height, token)], token, root.height + 1)
  )
}

/** Splices along one path, or gives `undefined` if the edit would empty a leaf or reach past it. */
function spliceLeaf(
  node: Node,
  start: number,
  count: number,
  items: readonly unknown[],
  token: EditToken,
): Node | undefined {
  if (!node.height) {
    if (start + count > node.size || count - items.length === node.size) return
    node = own(node, token)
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
    token,
  )
  if (!child) return
  node = own(node, token)
  node.items[slot] = child
  mend(childrenOf(node), slot, token)
  // The child is still in its slot unless it was merged or split.
  return node.items[slot] === child ? resize(node, slot, items.length - count) : measure(node)
}

/** Replaces `count` items from `start`. O(log n), plus the new items. */
export function spliceTree(
  root: Node,
  start: number,
  count: number,
  items: readonly unknown[],
  token: EditToken,
): Node {
  // Most edits stay inside one leaf, where a handle can make them in place.
  const edited = items.length <= WIDTH && spliceLeaf(root, start, count, items, token)
  if (edited) return rootOf(edited, token)
  const head = concatTrees(
    sliceTree(root, 0, start, token),
    buildTree(items, items.length, token),
    token,
  )
  return concatTrees(head, sliceTree(root, start + count, root.size, token), token)
}
