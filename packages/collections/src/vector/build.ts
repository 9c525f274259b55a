import { isSettled, RETIRED, type Settled, type EditToken } from '../protocol/owner'
import type { Resolve } from '../protocol/protocol'
import type { Reuse } from '../protocol/reuse'
import type { Gap } from './gaps'
import { isLent } from './lend'
import { copyItems, EMPTY, nodeOf, own, WIDTH, Node } from './node'
import { leafAt } from './read'

/** A dense tree of the first `count` items, which are nodes if `height` is above 0. O(n). */
export function buildTree(
  items: readonly unknown[],
  count: number,
  token?: EditToken,
  height = 0,
): Node {
  const nodes: Node[] = []
  for (let start = 0; start < count; start += WIDTH) {
    nodes.push(nodeOf(items.slice(start, start + WIDTH), token, height))
  }
  return stack(nodes, token, height)
}

/** A dense tree over nodes of one height. */
const stack = (nodes: Node[], token?: EditToken, height = 0): Node =>
  nodes.length > 1 ? buildTree(nodes, nodes.length, token, height + 1) : (nodes[0] ?? EMPTY)

/** A tree of the same shape, with the nodes in which no item changes. `offset` is the first index. */
export function mapTree<C>(
  node: Node,
  transform: (item: never, index: number, collection: C) => unknown,
  collection: C,
  offset: number,
): Node {
  const { items, height, size, starts } = node
  const count = height ? items.length : size
  const mapped = new Array<unknown>(count)
  if (height) {
    for (let slot = 0; slot < count; slot++) {
      offset += (mapped[slot] = mapTree(items[slot] as Node, transform, collection, offset)).size
    }
  } else {
    for (let slot = 0; slot < count; slot++) {
      mapped[slot] = transform(items[slot] as never, offset + slot, collection)
    }
  }
  let same = 0
  while (same < count && Object.is(mapped[same], items[same])) same++
  return same === count ? node : new Node(mapped, undefined, height, size, starts)
}

/** A tree and tail of the items that pass, and the gaps, between any two of which is a whole leaf. */
export function filterTree<C>(
  root: Node,
  tail: Node,
  test: (item: never, index: number, collection: C) => unknown,
  collection: C,
) {
  // Leaves are cut from one small buffer: growing an array of all that pass costs several times more.
  const leaves: Node[] = []
  const buffer: unknown[] = []
  let count = 0
  let failed = 0
  const gaps: Gap[] = []
  let gap: Gap | undefined
  for (let index = 0; index < root.size + tail.size;) {
    const { items, size } = leafAt(root, tail, index)
    for (let offset = 0; offset < size; offset++, index++) {
      const item = items[offset]
      if (test(item as never, index, collection)) {
        buffer[count++] = item
        if (count === WIDTH) {
          leaves.push(new Node(buffer.slice()))
          count = 0
        }
      } else {
        if (!gap || index - gap.end >= 2 * WIDTH)
          gaps.push((gap = { start: index, end: 0, shrunk: 0 }))
        gap.end = index + 1
        gap.shrunk = ++failed
      }
    }
  }
  return { root: stack(leaves), tail: new Node(buffer.slice(0, count)), gaps }
}

/** Passes the items of unsettled nodes through `resolve`, copying the nodes in which one changes. */
export function settleTree(node: Node, level: Settled, resolve: Resolve, reuse: Reuse): Node {
  if (isSettled(node.owner, level)) return node
  if (isLent(node)) return settleTree(node.repay(), level, resolve, reuse)
  let settled = node
  copyItems(node).forEach((item, slot) => {
    const resolved = node.height ? settleTree(item as Node, level, resolve, reuse) : resolve(item)
    if (Object.is(item, resolved)) return
    reuse.note(item, resolved)
    if (settled === node) settled = own(node, undefined)
    settled.items[slot] = resolved
  })
  settled.owner = RETIRED[level]
  return settled
}
