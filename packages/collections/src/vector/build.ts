import { isSettled, RETIRED, type Settled } from '../protocol/owner'
import type { Resolve } from '../protocol/protocol'
import { copyItems, createNode, EMPTY, nodeOf, own, WIDTH, type Node, type Writer } from './node'

/** A dense tree of the items, which it copies. O(n). */
export function buildTree(items: readonly unknown[], writer?: Writer, height = 0): Node {
  const nodes: Node[] = []
  for (let start = 0; start < items.length; start += WIDTH) {
    nodes.push(nodeOf(items.slice(start, start + WIDTH), writer, height))
  }
  return nodes.length > 1 ? buildTree(nodes, writer, height + 1) : (nodes[0] ?? EMPTY)
}

/** A tree of the same shape, so its size tables are shared. `offset` is the node's first index. */
export function mapTree<C>(
  node: Node,
  transform: (item: never, index: number, collection: C) => unknown,
  collection: C,
  offset: number,
): Node {
  const { items, height, size } = node
  const mapped = new Array<unknown>(height ? items.length : size)
  for (let slot = 0; slot < mapped.length; slot++) {
    if (height) {
      mapped[slot] = mapTree(items[slot] as Node, transform, collection, offset)
      offset += (items[slot] as Node).size
    } else {
      mapped[slot] = transform(items[slot] as never, offset + slot, collection)
    }
  }
  return createNode(mapped, undefined, height, size, node.starts)
}

/** Passes the items of unsettled nodes through `resolve`, copying the nodes in which one changes. */
export function settleTree(node: Node, level: Settled, resolve: Resolve): Node {
  if (isSettled(node.owner, level)) return node
  let settled = node
  copyItems(node).forEach((item, slot) => {
    const resolved = node.height ? settleTree(item as Node, level, resolve) : resolve(item)
    if (Object.is(item, resolved)) return
    if (settled === node) settled = own(node, undefined)
    settled.items[slot] = resolved
  })
  settled.owner = RETIRED[level]
  return settled
}
