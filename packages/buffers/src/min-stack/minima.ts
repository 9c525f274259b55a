import {
  accessOf,
  checkedOrder,
  UNCHECKED,
  type Compare,
  type Settled,
} from '@varve/collections/protocol'
import { ArrayBacking } from '../backing/array-backing'

const NONE = -1

/**
 * A stack in which each item knows the least item at or below it. An index counts from the top, as
 * iteration does; a height counts from the bottom, as the arrays do.
 */
export class Minima<T> extends ArrayBacking<T> {
  /**
   * By height, the height of the least item up to there. An edit cuts this short at the item that it
   * changes, and `catchUp` fills it in again.
   */
  private least: number[] = []
  /** The heights that hold a draft. One can change at any time, so `least` leaves them out. */
  private drafts: number[] = []

  constructor(
    order: Compare | undefined,
    private readonly compare: Compare = checkedOrder(order),
  ) {
    super()
    this.order = order
  }

  /** Of two heights, the one with the lesser item. On a tie, the lower. */
  private lesser(a: number, b: number): number {
    // A lone item is compared with itself, which throws if the order cannot place it.
    const low = a === NONE ? b : Math.min(a, b)
    const high = Math.max(a, b)
    return this.compare(this.items[high], this.items[low]) < 0 ? high : low
  }

  private forget(height: number) {
    const { least, drafts } = this
    while (least.length > height) least.pop()
    while (drafts.length && drafts[drafts.length - 1]! >= height) drafts.pop()
  }

  /** Finds the minima that are not known. Gives the height of the least item that is no draft. */
  catchUp(): number {
    const { least } = this
    let best = least.length ? least[least.length - 1]! : NONE
    for (let height = least.length; height < this.size; height++) {
      if (accessOf(this.items[height])) this.drafts.push(height)
      else best = this.lesser(best, height)
      least.push(best)
    }
    return best
  }

  /** The index of the least item. For an empty stack, one that is out of range. */
  indexOfMin(): number {
    let best = this.catchUp()
    for (const height of this.drafts) best = this.lesser(best, height)
    return this.size - 1 - best
  }

  override at(index: number): T {
    return super.at(this.size - 1 - index)
  }

  override put(index: number, item: T) {
    this.forget(this.size - 1 - index)
    super.put(this.size - 1 - index, item)
  }

  override insert(index: number, item: T) {
    this.forget(this.size - index)
    super.insert(this.size - index, item)
  }

  override remove(index: number): T {
    this.forget(this.size - 1 - index)
    return super.remove(this.size - 1 - index)
  }

  override truncate(size: number) {
    this.forget(0)
    this.items.copyWithin(0, this.size - size, this.size)
    super.truncate(size)
  }

  blank(): Minima<T> {
    return new Minima(this.order, this.compare)
  }

  protected copy(): Minima<T> {
    const copy = this.blank()
    copy.items = this.items.slice()
    copy.least = this.least.slice()
    copy.drafts = this.drafts.slice()
    return copy
  }

  override settle(level: Settled, walked: boolean, replaced: boolean) {
    // An item that the order cannot place fails the commit, and not some later read.
    if (level !== UNCHECKED) this.catchUp()
    super.settle(level, walked, replaced)
  }
}
