import {
  checkCallback,
  nameClass,
  PROTOCOL,
  readItems,
  type NewValue,
  type Protocol,
  type Shape,
  type Input,
} from '@varve/collections/protocol'
import type { Home } from '../backing/backing'
import { backingOf, checkEditable, homeOf, moveTo } from '../buffer/buffer-base'
import { isIndex } from '../buffer/checks'
import { checkRange, makeRoom, rewrite, VecBase } from '../vec/vec-base'
import { vecProtocol } from '../vec/vec-protocol'
import { tinyVecDrafts } from './drafts'
import { FIELDS_PER_TIER, nextTier, type Tier } from './fields'
import { Inline, Spilled, type Counter } from './inline'

const MAX_INLINE = 16
/** A field holds a pointer or a small integer. An engine that compresses pointers needs half. */
const BYTES_PER_FIELD = 8

interface TinyVecShape<T> extends Shape {
  readonly kind: 'sequence'
  readonly key: number
  readonly value: T
  readonly rebuilt: Rebuilt<this>
}

type Rebuilt<S extends Shape> = S extends unknown ? TinyVec<NewValue<S>> : never

let counter: Counter
const tiers: Tier[] = []
const homes: Inline<unknown>[] = []

/** The smallest class that has this many fields. */
function tierFor(fields: number): Tier {
  const level = Math.ceil(fields / FIELDS_PER_TIER)
  return (tiers[level] ??= level
    ? nextTier(tierFor((level - 1) * FIELDS_PER_TIER))
    : // With no fields there is nothing to read or write.
      ({ Vec: TinyVec, fields: 0 } as unknown as Tier))
}

function inlineFor<T>(capacity: number): Inline<T> {
  if (!isIndex(capacity, MAX_INLINE + 1)) {
    throw new RangeError(
      `TinyVec: ${String(capacity)} is not a valid inline capacity (allowed: 0 to ${MAX_INLINE}).`,
    )
  }
  return (homes[capacity] ??= new Inline(capacity, tierFor(capacity), counter)) as Inline<T>
}

/** A tier's class only adds the fields. To everyone else, `serialize` included, there is one class. */
const create = <T>(tier: Tier, home: Home<T>) =>
  Object.setPrototypeOf(new tier.Vec(home), TinyVec.prototype) as TinyVec<T>

const inlineOf = <T>(vec: TinyVec<T>): Inline<T> => {
  const home = homeOf(vec)
  return home instanceof Inline ? home : (home as Spilled<T>).inline
}

/**
 * A vector that keeps its first few items in its own fields, so that a small one is a single object
 * with no array behind it. Past its inline capacity it moves them to an array.
 *
 * @example
 * const edges = TinyVec.from([1, 2], 2)
 * edges.isInline() // true
 * edges.push(3)
 * edges.isInline() // false
 */
export class TinyVec<out T> extends VecBase<T> {
  declare readonly '~shape': TinyVecShape<T>
  /** The number of items in the fields: 0 once they have spilled. */
  #count = 0

  static {
    nameClass(this, 'TinyVec')
    counter = {
      get: (vec: TinyVec<unknown>) => vec.#count,
      set: (vec: TinyVec<unknown>, count) => void (vec.#count = count),
    }
  }

  private constructor(home: Home<T> = inlineFor(0)) {
    super(home)
  }

  /** An empty vector that holds `inlineCapacity` items (0 to 16, by default 4) inline. O(1). */
  static empty<T = never>(inlineCapacity: number = FIELDS_PER_TIER): TinyVec<T> {
    const inline = inlineFor<T>(inlineCapacity)
    return create(inline.tier, inline)
  }

  /** An empty vector with room for `capacity` items. It starts spilled if they do not fit inline. */
  static withCapacity<T = never>(capacity: number, inlineCapacity?: number): TinyVec<T> {
    const vec = TinyVec.empty<T>(inlineCapacity)
    makeRoom(vec, 'withCapacity', capacity)
    return vec
  }

  /** A vector of the arguments, with an inline capacity of 4. O(n). */
  static of<T>(...items: T[]): TinyVec<T> {
    return TinyVec.from(items)
  }

  /** A vector of the items of an iterable, with an inline capacity as in `empty`. O(n). */
  static from<T>(items: Iterable<T>, inlineCapacity?: number): TinyVec<T> {
    const all = readItems('TinyVec.from', items)
    const vec = TinyVec.withCapacity<T>(all.length, inlineCapacity)
    rewrite(vec, 0, all)
    return vec
  }

  /** The most items that fit inline in an object no bigger than one that has room for a single item. */
  static nElementsForStack(): number {
    return FIELDS_PER_TIER
  }

  /** The largest inline capacity whose items fit in `bytes`, at 8 bytes each. At most 16. */
  static nElementsForBytes(bytes: number): number {
    if (!(typeof bytes === 'number' && bytes >= 0)) {
      throw new RangeError(`TinyVec.nElementsForBytes: ${String(bytes)} is not a number of bytes.`)
    }
    return Math.min(MAX_INLINE, Math.floor(bytes / BYTES_PER_FIELD))
  }

  /** An editable copy, also of a sealed vector. O(1): it copies the fields, or shares the array. */
  clone(): TinyVec<T> {
    const inline = inlineOf(this)
    const { tier } = inline
    if (!this.isInline()) return create(tier, backingOf(this).share())
    const clone = create(tier, inline)
    for (let index = 0; index < this.#count; index++) {
      tier.write(clone, index, tier.read(this, index))
    }
    clone.#count = this.#count
    return clone
  }

  /** Whether the items are in the vector's own fields. Only `shrinkToFit` brings them back. O(1). */
  isInline(): boolean {
    return homeOf(this) instanceof Inline
  }

  /** The number of items that fit in the vector's own fields. O(1). */
  inlineCapacity(): number {
    return inlineOf(this).capacity
  }

  // The three commonest operations go straight to the fields, which spares them the view.

  /** The number of items. O(1). */
  override get size(): number {
    const home = homeOf(this)
    return home instanceof Inline ? this.#count : (home as Spilled<T>).size
  }

  /** The item at an index, or `undefined` if there is none. O(1). */
  override get(index: number): T | undefined {
    if (!isIndex(index, this.#count)) return super.get(index)
    return (homeOf(this) as Inline<T>).tier.read(this, index) as T
  }

  /** Adds items at the end, and spills if they do not fit inline. Amortised O(1) each. */
  override push(...items: Input<T>[]): void {
    const home = homeOf(this)
    if (!(home instanceof Inline && this.#count + items.length <= home.capacity)) {
      return super.push(...items)
    }
    checkEditable(this)
    for (let index = 0; index < items.length; index++) {
      home.tier.write(this, this.#count++, items[index])
    }
  }

  /** Gives back the spare capacity, and moves the items back inline if they fit. O(n). */
  shrinkToFit(): void {
    checkEditable(this)
    if (this.isInline()) return
    const items = this.toArray()
    moveTo(this, inlineOf(this))
    makeRoom(this, 'shrinkToFit', items.length)
    rewrite(this, 0, items)
  }

  /**
   * Removes the items from `start` to before `end` that pass a test, at once, and returns them. If
   * the test throws, nothing changes. O(n).
   */
  extractIf(test: (item: T, index: number) => unknown, start = 0, end: number = this.size): T[] {
    checkEditable(this)
    checkCallback(test)
    checkRange(this, 'extractIf', start, end)
    const extracted: T[] = []
    const kept: T[] = []
    this.toArray().forEach((item, index) => {
      const passes = index >= start && index < end && test(item, index)
      ;(passes ? extracted : kept).push(item)
    })
    if (extracted.length) rewrite(this, 0, kept)
    return extracted
  }

  /** @internal */
  get [PROTOCOL]() {
    return protocol
  }
}

const protocol: Protocol<TinyVec<unknown>> = {
  ...vecProtocol,
  name: 'TinyVec',
  settingOf: (vec) => vec.inlineCapacity(),
  create: (items, _order, inlineCapacity) => TinyVec.from(items, inlineCapacity),
  drafts: tinyVecDrafts,
}
