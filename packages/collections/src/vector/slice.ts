import type { EditToken } from '../protocol/owner'
import { rootOf } from './concat'
import { childrenOf, EMPTY, shiftStarts, slotOf, startOf, Node } from './node'

function cut(node: Node, start: number, end: number, token: EditToken): Node {
  if (!start && end === node.size) return node
  if (!node.height) return new Node(node.items.slice(start, end), token)
  const first = slotOf(node, start)
  const last = slotOf(node, end - 1)
  const children = childrenOf(node).slice(first, last + 1)
  const count = children.length
  const from = start - startOf(node, first)
  children[0] = cut(children[0]!, from, Math.min(from + end - start, children[0]!.size), token)
  if (count > 1)
    children[count - 1] = cut(children[count - 1]!, 0, end - startOf(node, last), token)
  const starts =
    node.starts || from ? shiftStarts(node, first, count, 0, -start, end - start) : undefined
  return new Node(children, token, node.height, end - start, starts)
}

/** The part of a tree from `start` to `end`, either of which may lie outside it. O(log n). */
export function sliceTree(node: Node, start: number, end: number, token?: EditToken): Node {
  start = Math.max(start, 0)
  end = Math.min(end, node.size)
  if (end - start === node.size) return node
  return start < end ? rootOf(cut(node, start, end, token), token) : EMPTY
}
