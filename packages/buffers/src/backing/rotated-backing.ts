import { Backing, VACANT } from './backing'

// Block k has STEP * (k + 1) slots, so n items fill O(√n) blocks of O(√n) slots each, and growing
// never moves a boundary. Crossing a block costs a cache miss and sliding an item far less, so the
// blocks are longer and fewer than the textbook's 1, 2, 3...
const STEP_BITS = 3
const STEP = 1 << STEP_BITS

export const startOf = (block: number) => ((block * (block + 1)) >> 1) << STEP_BITS
export const lengthOf = (block: number) => (block + 1) << STEP_BITS
export const blockOf = (index: number) => (Math.sqrt(8 * (index >> STEP_BITS) + 1) - 1) >> 1
const blocksFor = (size: number) => (size ? blockOf(size - 1) + 1 : 0)

/** Moves a gap `steps` slots round a block, up (1) or down (-1). Gives the slot where it ends. */
function slide(slots: unknown[], block: number, gap: number, steps: number, direction: 1 | -1) {
  const first = startOf(block)
  const last = first + lengthOf(block) - 1
  const edge = direction > 0 ? last : first
  for (; steps > 0; steps--) {
    const next = gap === edge ? first + last - edge : gap + direction
    slots[gap] = slots[next]
    gap = next
  }
  return gap
}

/**
 * A two-level rotated array: one array cut into blocks, each of them a ring with its own head.
 * Every block but the last is full. An insert slides items within one block; each later block then
 * takes one item at its front and hands its last one on, in O(1), by turning its ring.
 *
 *     slots  | c d a b | e f g h i j | m . . . . . k l |
 *     heads        ^     ^                         ^
 */
export class RotatedBacking<T> extends Backing<T> {
  protected slots: T[] = []
  protected heads: number[] = []
  /** The capacity. `slots` is rounded up to whole blocks, and is empty in a blank until it is used. */
  protected room = 0

  /** The slot of the item at an offset in a block. */
  protected slotIn(block: number, offset: number): number {
    const turned = this.heads[block]! + offset
    const length = lengthOf(block)
    return startOf(block) + (turned < length ? turned : turned - length)
  }

  private slotOf(index: number): number {
    const block = blockOf(index)
    return this.slotIn(block, index - startOf(block))
  }

  at(index: number): T {
    return this.slots[this.slotOf(index)] as T
  }

  put(index: number, item: T) {
    this.slots[this.slotOf(index)] = item
  }

  insert(index: number, item: T) {
    const { size } = this
    if (size === this.room) this.reserve(Math.max(STEP, size + (size >> 1)))
    else if (size === 0) this.reserve(this.room)
    this.size++
    if (index === size) return this.put(index, item)

    const { slots, heads } = this
    const block = blockOf(index)
    const lastBlock = blockOf(size)
    const offset = index - startOf(block)
    // The block's last item makes way. In the last block, that is a vacant slot.
    const staying = block === lastBlock ? size - startOf(block) : lengthOf(block) - 1
    let carried = slots[this.slotIn(block, staying)] as T
    if (2 * offset < staying) {
      heads[block] = (heads[block] || lengthOf(block)) - 1
      slots[slide(slots, block, this.slotIn(block, 0), offset, 1)] = item
    } else {
      slots[slide(slots, block, this.slotIn(block, staying), staying - offset, -1)] = item
    }
    for (let later = block + 1; later <= lastBlock; later++) {
      const slot = startOf(later) + (heads[later] = (heads[later] || lengthOf(later)) - 1)
      const displaced = slots[slot] as T
      slots[slot] = carried
      carried = displaced
    }
  }

  remove(index: number): T {
    const { slots } = this
    const block = blockOf(index)
    const lastBlock = blockOf(--this.size)
    const offset = index - startOf(block)
    const staying = block === lastBlock ? this.size - startOf(block) : lengthOf(block) - 1
    let gap = this.slotIn(block, offset)
    const item = slots[gap] as T
    if (2 * offset < staying) {
      slide(slots, block, gap, offset, -1)
      gap = this.dropHead(block)
    } else {
      gap = slide(slots, block, gap, staying - offset, 1)
    }
    for (let later = block + 1; later <= lastBlock; later++) {
      const slot = this.dropHead(later)
      slots[gap] = slots[slot] as T
      gap = slot
    }
    slots[gap] = VACANT
    return item
  }

  /** Turns a ring past its first item, and gives that item's slot. */
  private dropHead(block: number): number {
    const head = this.heads[block]!
    this.heads[block] = head + 1 === lengthOf(block) ? 0 : head + 1
    return startOf(block) + head
  }

  truncate(size: number) {
    const kept = startOf(blocksFor(size))
    for (let index = Math.min(kept, this.size) - 1; index >= size; index--) this.put(index, VACANT)
    this.slots.fill(VACANT, kept, startOf(blocksFor(this.size)))
    this.size = size
  }

  capacity(): number {
    return this.room
  }

  reserve(capacity: number) {
    const room = Math.max(this.room, capacity)
    const blocks = blocksFor(room)
    const missing = startOf(blocks) - this.slots.length
    // Unlike setting the length, concat allocates no more than is asked for.
    if (missing > 0) this.slots = this.slots.concat(new Array<T>(missing))
    while (this.heads.length < blocks) this.heads.push(0)
    this.room = room
  }

  shrinkToFit() {
    this.heads.length = blocksFor(this.size)
    this.slots = this.slots.slice(0, startOf(this.heads.length))
    this.room = this.size
  }

  blank(): RotatedBacking<T> {
    const blank = new RotatedBacking<T>()
    blank.room = this.room
    return blank
  }

  protected copy(): RotatedBacking<T> {
    const copy = this.blank()
    copy.slots = this.slots.slice()
    copy.heads = this.heads.slice()
    copy.room = this.room
    return copy
  }
}
