import type { EditToken } from '../protocol/owner'
import { childrenOf, HALF, nodeOf, WIDTH, Node } from './node'
import { beside } from './read'

function halves({ items, height }: Node, token: EditToken): [Node, Node] {
  const middle = items.length >> 1
  return [nodeOf(items.slice(0, middle), token, height), nodeOf(items.slice(middle), token, height)]
}

/** Brings the child at `slot` back within its bounds, by merging it with a sibling or splitting it. */
export function mend(children: Node[], slot: number, token: EditToken): void {
  if (children[slot]!.items.length < HALF && children.length > 1) {
    if (slot) slot--
    children.splice(slot, 2, zip(children[slot]!, children[slot + 1]!, token))
  }
  if (children[slot]!.items.length > WIDTH) {
    children.splice(slot, 1, ...halves(children[slot]!, token))
  }
}

/**
 * Merges two trees along their facing edges, where thin nodes may be. The top node of the result
 * may hold too few items or up to twice too many; its parent mends that.
 */
function zip(left: Node, right: Node, token: EditToken): Node {
  const height = Math.max(left.height, right.height)
  if (!height) return new Node(left.items.concat(right.items), token)
  const before = beside(left, right)
  const after = beside(right, left)
  const seam = before.length - 1
  const children = before.concat(after)
  children.splice(seam, 2, zip(before[seam]!, after[0]!, token))
  mend(children, seam, token)
  return nodeOf(children, token, height)
}

/** Makes a valid root of a top node that has too many items, or one child alone. */
export function rootOf(node: Node, token: EditToken): Node {
  if (node.items.length > WIDTH) return nodeOf(halves(node, token), token, node.height + 1)
  while (node.height && node.items.length < 2) node = childrenOf(node)[0]!
  return node
}

/** Joins two trees in O(log n). It changes neither. */
export const concatTrees = (left: Node, right: Node, token: EditToken): Node =>
  !left.size ? right : !right.size ? left : rootOf(zip(left, right, token), token)
