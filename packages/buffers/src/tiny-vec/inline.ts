import { ArrayBacking } from '../backing/array-backing'
import { Backing, type Home } from '../backing/backing'
import type { Tier } from './fields'

/** The way to the number of items that a vector has in its fields. */
export interface Counter {
  get(vec: object): number
  set(vec: object, count: number): void
}

/** The home of every inline vector of one capacity. It holds no items: they are in the vector. */
export class Inline<T> implements Home<T> {
  constructor(
    readonly capacity: number,
    readonly tier: Tier,
    readonly counter: Counter,
  ) {}

  open(vec: object): Backing<T> {
    return new InlineView(this, vec)
  }
}

/** The items of a vector that has outgrown its fields. */
export class Spilled<T> extends ArrayBacking<T> {
  constructor(readonly inline: Inline<T>) {
    super()
  }

  blank(): Spilled<T> {
    return new Spilled(this.inline)
  }

  protected copy(): Spilled<T> {
    const copy = this.blank()
    copy.items = this.items.slice()
    return copy
  }
}

/** A vector's fields, seen as a backing for the length of one operation. It is never kept. */
class InlineView<T> extends Backing<T> {
  constructor(
    private readonly inline: Inline<T>,
    private readonly vec: object,
  ) {
    super()
    this.size = inline.counter.get(vec)
  }

  private resize(size: number) {
    this.inline.counter.set(this.vec, (this.size = size))
  }

  at(index: number): T {
    return this.inline.tier.read(this.vec, index) as T
  }

  put(index: number, item: T | undefined) {
    this.inline.tier.write(this.vec, index, item)
  }

  insert(index: number, item: T) {
    for (let gap = this.size; gap > index; gap--) this.put(gap, this.at(gap - 1))
    this.put(index, item)
    this.resize(this.size + 1)
  }

  remove(index: number): T {
    const item = this.at(index)
    for (let gap = index; gap < this.size - 1; gap++) this.put(gap, this.at(gap + 1))
    this.truncate(this.size - 1)
    return item
  }

  truncate(size: number) {
    for (let index = size; index < this.size; index++) this.put(index, undefined)
    this.resize(size)
  }

  capacity(): number {
    return this.inline.capacity
  }

  /** There is nothing to do: `own` has already spilled a vector that needs more room. */
  reserve() {}

  blank(): Spilled<T> {
    return new Spilled(this.inline)
  }

  protected copy(): Spilled<T> {
    const copy = this.blank()
    copy.rewrite(0, this.slice())
    return copy
  }

  /** Fields cannot be shared, so a holder gets a copy of them. */
  override share(): Backing<T> {
    return this.copy()
  }

  override own(extra: number): Backing<T> {
    if (this.size + extra <= this.inline.capacity) return this
    const spilled = this.copy()
    this.truncate(0)
    return spilled
  }
}
