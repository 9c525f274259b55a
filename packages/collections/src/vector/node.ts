import { RETIRED, UNCHECKED, type Owner, type EditToken } from '../protocol/owner'
import { BITS } from './width'

export const WIDTH = 1 << BITS
export const HALF = WIDTH >> 1

/**
 * A node of a counted B-tree. All leaves are at one depth, and a node holds from HALF to WIDTH
 * items. Only nodes on the tree's left and right edges may hold fewer, which is what makes slicing
 * and pushing cheap.
 */
export class Node {
  declare size: number
  declare readonly height: number
  /** A leaf's values, or a branch's children. */
  declare readonly items: unknown[]
  /**
   * The offset of each child, and then `size`. Absent where every child but the last is full, so
   * that an index's bits give the child. Copies of a node share it, so it is never written to.
   */
  declare starts: number[] | undefined
  declare owner: Owner

  // Not a literal, which V8 would allocate in its old generation for good after one large build.
  constructor(
    items: unknown[],
    token?: EditToken,
    height = 0,
    size = items.length,
    starts?: number[],
  ) {
    this.size = size
    this.height = height
    this.items = items
    this.starts = starts
    this.owner = token ?? RETIRED[UNCHECKED]
  }
}

export const EMPTY = /* @__PURE__ */ new Node([])

export const childrenOf = (branch: Node) => branch.items as Node[]

/** Brings a branch's size and table up to date with its children. */
export function measure(branch: Node): Node {
  const children = childrenOf(branch)
  const shift = BITS * branch.height
  const starts = new Array<number>(children.length + 1)
  let size = (starts[0] = 0)
  // Past 30 bits the shifts of a radix lookup would overflow.
  let dense = shift + BITS <= 30
  for (let slot = 0; slot < children.length; slot++) {
    dense &&= size === slot << shift
    starts[slot + 1] = size += children[slot]!.size
  }
  branch.size = size
  branch.starts = dense ? undefined : starts
  return branch
}

/**
 * A table for `count` children of a branch, from `first` on, in which those after `slot` have moved
 * by `delta`. It follows from the old offsets, which spares a cache miss for each child.
 */
export function shiftStarts(
  branch: Node,
  first: number,
  count: number,
  slot: number,
  delta: number,
  size: number,
): number[] {
  const starts = new Array<number>(count + 1)
  for (let at = 0; at < count; at++) {
    starts[at] = at > slot ? startOf(branch, first + at) + delta : startOf(branch, at)
  }
  starts[count] = size
  return starts
}

/** As `measure`, for a branch whose only change is that one child has grown by `delta`. */
export function resize(branch: Node, slot: number, delta: number): Node {
  const count = branch.items.length
  branch.size += delta
  if (branch.starts || slot < count - 1) {
    branch.starts = shiftStarts(branch, 0, count, slot, delta, branch.size)
  }
  return branch
}

export const nodeOf = (items: unknown[], token: EditToken, height: number): Node =>
  height ? measure(new Node(items, token, height)) : new Node(items, token)

/** A copy of a node's items. Only a tail's array can be longer than its node: see `pushOnTail`. */
export const copyItems = ({ items, size }: Node): unknown[] =>
  items.length > size ? items.slice(0, size) : items.slice()

/** The node itself if the writer owns it, or else a copy that the writer owns. */
export const own = (node: Node, token: EditToken): Node =>
  node.owner === token
    ? node
    : new Node(copyItems(node), token, node.height, node.size, node.starts)

/** Which child of a branch holds an index. */
export function slotOf({ starts, size, height }: Node, index: number): number {
  if (!starts) return index >> (BITS * height)
  // Children are of like size, so a proportional guess lands within a step or two.
  let slot = ((index / size) * (starts.length - 1)) | 0
  while (starts[slot]! > index) slot--
  while (starts[slot + 1]! <= index) slot++
  return slot
}

/** The offset of a branch's child. */
export const startOf = ({ starts, height }: Node, slot: number): number =>
  starts ? starts[slot]! : slot << (BITS * height)
