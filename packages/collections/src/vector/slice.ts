import { rootOf } from './concat'
import {
  childrenOf,
  createNode,
  EMPTY,
  nodeOf,
  slotOf,
  startOf,
  type Node,
  type Writer,
} from './node'

function cut(node: Node, start: number, end: number, writer: Writer): Node {
  if (!start && end === node.size) return node
  if (!node.height) return createNode(node.items.slice(start, end), writer)
  const first = slotOf(node, start)
  const last = slotOf(node, end - 1)
  const firstStart = startOf(node, first)
  const children = childrenOf(node).slice(first, last + 1)
  const head = children[0]!
  children[0] = cut(head, start - firstStart, Math.min(end - firstStart, head.size), writer)
  if (last > first) {
    children[last - first] = cut(children[last - first]!, 0, end - startOf(node, last), writer)
  }
  return nodeOf(children, writer, node.height)
}

/** The part of a tree from `start` to `end`, either of which may lie outside it. O(log n). */
export function sliceTree(node: Node, start: number, end: number, writer?: Writer): Node {
  start = Math.max(start, 0)
  end = Math.min(end, node.size)
  return start < end ? rootOf(cut(node, start, end, writer), writer) : EMPTY
}
