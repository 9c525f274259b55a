import {
  suffices,
  UNCHECKED,
  type Chunk,
  type Compare,
  type Settled,
} from '@varve/collections/protocol'

/** The indexes from `start` up to, but not including, `end`. */
export type Run = readonly [start: number, end: number]

/** Fills a slot that holds no item. `undefined` would make an array of numbers box them. */
export const VACANT = 0 as never

/** What a buffer points to: its backing, or a way to reach items that it holds itself. */
export interface Home<T> {
  open(buffer: object): Backing<T>
}

/**
 * The items of a buffer. Clones and unfinished iterators share one backing, and it is written only
 * while it has a single holder. Callers check indexes and call `touch` before each edit.
 */
export abstract class Backing<T> implements Home<T> {
  size = 0
  /** The holders besides the first. A sealed buffer never leaves, so its items never change. */
  sharers = 0
  /** The comparator that the user gave, for the buffers that keep one. */
  order: Compare | undefined

  // `settled` speaks for the items at both ends that no edit has touched since the last seal.
  private settled: Settled = UNCHECKED
  private cleanHead = 0
  private cleanTail = 0

  abstract at(index: number): T
  abstract put(index: number, item: T): void
  abstract insert(index: number, item: T): void
  abstract remove(index: number): T
  abstract truncate(size: number): void
  abstract capacity(): number
  /** Makes the capacity at least `capacity`. */
  abstract reserve(capacity: number): void
  /** A backing of the same kind with no items. */
  abstract blank(): Backing<T>
  /** A backing with the same items, whose edits never show in this one. */
  protected abstract copy(): Backing<T>

  open(): this {
    return this
  }

  /** Adds a holder, and gives it a backing that stays as it is for as long as it is held. */
  share(): Backing<T> {
    this.sharers++
    return this
  }

  /** The backing to write `_extra` more items to: this one if nobody else holds it. */
  own(_extra: number): Backing<T> {
    if (this.sharers === 0) return this
    const copy = this.copy()
    copy.size = this.size
    copy.settled = this.settled
    copy.cleanHead = this.cleanHead
    copy.cleanTail = this.cleanTail
    return copy
  }

  /** Notes that the run from `start` to `end` is about to be replaced by any number of items. */
  touch(start: number, end: number) {
    if (start < this.cleanHead) this.cleanHead = start
    if (this.size - end < this.cleanTail) this.cleanTail = this.size - end
  }

  /** The items that sealing at this level has to look at. */
  unsettled(level: Settled): Run[] {
    const clean = suffices(this.settled, level)
    return [clean ? [this.cleanHead, this.size - this.cleanTail] : [0, this.size]]
  }

  /** Ends a seal, which `walked` the unsettled items or vouched for them, and `replaced` some or not. */
  settle(level: Settled, _walked: boolean, _replaced: boolean) {
    if (level === UNCHECKED) return
    this.settled = level
    this.cleanHead = this.cleanTail = this.size
  }

  /** The items that may differ from those of a backing of the same kind, up to the smaller size. */
  unshared(other: Backing<T>): Run[] {
    return other === this ? [] : [[0, Math.min(this.size, other.size)]]
  }

  chunks(): Chunk[] {
    return this.size ? [{ size: this.size, height: 0, items: this.slice() }] : []
  }

  slice(start = 0, end = this.size): T[] {
    const items = new Array<T>(end - start)
    for (let index = start; index < end; index++) items[index - start] = this.at(index)
    return items
  }

  /** Replaces everything from `start` on with `items`. */
  rewrite(start: number, items: readonly T[]) {
    const end = start + items.length
    if (end < this.size) this.truncate(end)
    for (let index = start; index < end; index++) {
      const item = items[index - start] as T
      if (index < this.size) this.put(index, item)
      else this.insert(index, item)
    }
  }
}
