/**
 * A persistent sequence of numbers, as an AVL tree whose leaves are runs. It starts as one run of any
 * length, and cutting or joining costs O(log runs). sequence-link.ts says what the numbers are for.
 */
export type Slots = Run | Pair

/** The numbers from `first` on, or else the entries of `list` from that index on. */
export interface Run {
  readonly size: number
  readonly height: 0
  readonly first: number
  readonly list: readonly number[] | undefined
}

interface Pair {
  readonly size: number
  readonly height: number
  readonly left: Slots
  readonly right: Slots
}

const isPair = (slots: Slots): slots is Pair => slots.height > 0

export const runOf = (first: number, size: number, list?: readonly number[]): Run => ({
  size,
  height: 0,
  first,
  list,
})

export const NO_SLOTS = /* @__PURE__ */ runOf(0, 0)

const pair = (left: Slots, right: Slots): Pair => ({
  size: left.size + right.size,
  height: Math.max(left.height, right.height) + 1,
  left,
  right,
})

/** Pairs two trees whose heights differ by at most two. */
function balance(a: Slots, b: Slots): Pair {
  if (a.height > b.height + 1) {
    const { left, right } = a as Pair
    return right.height > left.height
      ? pair(pair(left, (right as Pair).left), pair((right as Pair).right, b))
      : pair(left, pair(right, b))
  }
  if (b.height > a.height + 1) {
    const { left, right } = b as Pair
    return left.height > right.height
      ? pair(pair(a, (left as Pair).left), pair((left as Pair).right, right))
      : pair(pair(a, left), right)
  }
  return pair(a, b)
}

export function joinSlots(a: Slots, b: Slots): Slots {
  if (!a.size || !b.size) return a.size ? a : b
  if (a.height > b.height + 1) return balance((a as Pair).left, joinSlots((a as Pair).right, b))
  if (b.height > a.height + 1) return balance(joinSlots(a, (b as Pair).left), (b as Pair).right)
  return pair(a, b)
}

/** Those from `start` up to `end`. Either bound may be out of range. */
export function sliceSlots(slots: Slots, start: number, end = slots.size): Slots {
  start = Math.max(start, 0)
  end = Math.min(end, slots.size)
  if (start >= end) return NO_SLOTS
  if (end - start === slots.size) return slots
  if (!isPair(slots)) return runOf(slots.first + start, end - start, slots.list)
  const { left, right } = slots
  return joinSlots(
    sliceSlots(left, start, end),
    sliceSlots(right, start - left.size, end - left.size),
  )
}

export const spliceSlots = (slots: Slots, start: number, count: number, added: Slots): Slots =>
  joinSlots(joinSlots(sliceSlots(slots, 0, start), added), sliceSlots(slots, start + count))

export function slotAt(slots: Slots, index: number): number {
  while (isPair(slots)) {
    const { size } = slots.left
    slots = index < size ? slots.left : slots.right
    if (index >= size) index -= size
  }
  index += slots.first
  return slots.list ? slots.list[index]! : index
}

/** Those at the given indexes. */
export const pickSlots = (slots: Slots, indexes: readonly number[]): Slots =>
  runOf(
    0,
    indexes.length,
    indexes.map((index) => slotAt(slots, index)),
  )

/** Calls `visit` with each run in order, and the index at which it starts. */
export function visitRuns(slots: Slots, visit: (run: Run, start: number) => void, start = 0) {
  if (!isPair(slots)) return visit(slots, start)
  visitRuns(slots.left, visit, start)
  visitRuns(slots.right, visit, start + slots.left.size)
}
