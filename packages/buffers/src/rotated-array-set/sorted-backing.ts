import { checkedOrder, VarveError, type Compare, type Settled } from '@varve/collections/protocol'
import { blockOf, lengthOf, RotatedBacking, startOf } from '../backing/rotated-backing'

/** Throws unless the order can place a member, and so find it again. */
export function checkPlaceable<T>(member: T, compare: Compare<T>) {
  if (compare(member, member) !== 0) {
    throw new VarveError('unorderable', 'The comparator must return zero for a member and itself.')
  }
}

/** The members in order. Of those that compare equal, the first stays. O(n) if already in order. */
export function sortedOnce<T>(members: T[], compare: Compare<T>): T[] {
  for (const member of members) checkPlaceable(member, compare)
  const rises = (member: T, index: number, all: T[]) =>
    index === 0 || compare(all[index - 1] as T, member) < 0
  if (members.every(rises)) return members
  // Sorting positions, because Array's sort does not show `undefined` to the comparator.
  return [...members.keys()]
    .sort((a, b) => compare(members[a] as T, members[b] as T))
    .map((position) => members[position] as T)
    .filter(rises)
}

/** A rotated array whose items rise. */
export class SortedBacking<T> extends RotatedBacking<T> {
  constructor(
    order: Compare | undefined,
    readonly compare: Compare = checkedOrder(order),
  ) {
    super()
    this.order = order
  }

  /** The index of a member, or the complement (`~`) of the index where it would go. */
  search(member: T): number {
    const { slots, heads, compare, size } = this
    if (size === 0) return ~0
    let block = 0
    for (let high = blockOf(size - 1); block < high;) {
      const middle = (block + high + 1) >> 1
      if (compare(slots[startOf(middle) + heads[middle]!], member) <= 0) block = middle
      else high = middle - 1
    }
    const start = startOf(block)
    let low = 0
    for (let high = Math.min(lengthOf(block), size - start); low < high;) {
      const middle = (low + high) >> 1
      const order = compare(slots[this.slotIn(block, middle)], member)
      if (order === 0) return start + middle
      if (order < 0) low = middle + 1
      else high = middle
    }
    return ~(start + low)
  }

  override blank(): SortedBacking<T> {
    const blank = new SortedBacking<T>(this.order, this.compare)
    blank.room = this.room
    return blank
  }

  override settle(level: Settled, walked: boolean, replaced: boolean) {
    // A member that was a draft may have been edited since it was placed.
    if (replaced) this.rewrite(0, sortedOnce(this.slice(), this.compare))
    super.settle(level, walked, replaced)
  }
}
