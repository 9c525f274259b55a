import { rootOf } from './concat'
import { childrenOf, EMPTY, shiftStarts, slotOf, startOf, Node, type Writer } from './node'

function cut(node: Node, start: number, end: number, writer: Writer): Node {
  if (!start && end === node.size) return node
  if (!node.height) return new Node(node.items.slice(start, end), writer)
  const first = slotOf(node, start)
  const last = slotOf(node, end - 1)
  const children = childrenOf(node).slice(first, last + 1)
  const count = children.length
  const from = start - startOf(node, first)
  children[0] = cut(children[0]!, from, Math.min(from + end - start, children[0]!.size), writer)
  if (count > 1)
    children[count - 1] = cut(children[count - 1]!, 0, end - startOf(node, last), writer)
  const starts =
    node.starts || from ? shiftStarts(node, first, count, 0, -start, end - start) : undefined
  return new Node(children, writer, node.height, end - start, starts)
}

/** The part of a tree from `start` to `end`, either of which may lie outside it. O(log n). */
export function sliceTree(node: Node, start: number, end: number, writer?: Writer): Node {
  start = Math.max(start, 0)
  end = Math.min(end, node.size)
  if (end - start === node.size) return node
  return start < end ? rootOf(cut(node, start, end, writer), writer) : EMPTY
}
