import { childrenOf, HALF, nodeOf, WIDTH, Node, type Writer } from './node'
import { beside } from './read'

function halves({ items, height }: Node, writer: Writer): [Node, Node] {
  const middle = items.length >> 1
  return [
    nodeOf(items.slice(0, middle), writer, height),
    nodeOf(items.slice(middle), writer, height),
  ]
}

/** Brings the child at `slot` back within its bounds, by merging it with a sibling or splitting it. */
export function mend(children: Node[], slot: number, writer: Writer): void {
  if (children[slot]!.items.length < HALF && children.length > 1) {
    if (slot) slot--
    children.splice(slot, 2, zip(children[slot]!, children[slot + 1]!, writer))
  }
  if (children[slot]!.items.length > WIDTH) {
    children.splice(slot, 1, ...halves(children[slot]!, writer))
  }
}

/**
 * Merges two trees along their facing edges, where thin nodes may be. The top node of the result
 * may hold too few items or up to twice too many; its parent mends that.
 */
function zip(left: Node, right: Node, writer: Writer): Node {
  const height = Math.max(left.height, right.height)
  if (!height) return new Node(left.items.concat(right.items), writer)
  const before = beside(left, right)
  const after = beside(right, left)
  const seam = before.length - 1
  const children = before.concat(after)
  children.splice(seam, 2, zip(before[seam]!, after[0]!, writer))
  mend(children, seam, writer)
  return nodeOf(children, writer, height)
}

/** Makes a valid root of a top node that has too many items, or one child alone. */
export function rootOf(node: Node, writer: Writer): Node {
  if (node.items.length > WIDTH) return nodeOf(halves(node, writer), writer, node.height + 1)
  while (node.height && node.items.length < 2) node = childrenOf(node)[0]!
  return node
}

/** Joins two trees in O(log n). It changes neither. */
export const concatTrees = (left: Node, right: Node, writer: Writer): Node =>
  !left.size ? right : !right.size ? left : rootOf(zip(left, right, writer), writer)
