import {
  accessOf,
  positionsOf,
  nameClass,
  PROTOCOL,
  readItems,
  type Bounds,
  type Compare,
  type Protocol,
  type Rank,
  type Shape,
} from '@varve/collections/protocol'
import type { Backing } from '../backing/backing'
import { backingOf, BufferBase, checkEditable, writable } from '../buffer/buffer-base'
import { capacityFor, checkAppend, checkCount, isIndex } from '../buffer/checks'
import { BackingIterator, type RangeIterator } from '../buffer/iterator'
import { bufferProtocol } from '../buffer/protocol'
import { setDrafts } from './drafts'
import { merge, type Kept } from './merge'
import { checkPlaceable, SortedBacking, sortedOnce } from './sorted-backing'

interface RotatedArraySetShape<T> extends Shape {
  readonly kind: 'set'
  readonly key: T
  readonly value: T
  readonly rebuilt: RotatedArraySet<T>
}

const membersOf = <T>(set: RotatedArraySet<T>) => backingOf(set) as SortedBacking<T>

/** Replaces all members with ones that are in order. */
function fill<T>(set: RotatedArraySet<T>, members: readonly T[]) {
  const backing = writable(set, 0, set.size)
  backing.reserve(members.length)
  backing.rewrite(0, members)
}

/**
 * A sorted set on a two-level rotated array: O(log n) `has`, O(1) `select`, and O(√n) `add` and
 * `delete`, in the memory of one array. The default order covers numbers, strings, bigints, dates
 * and tuples of them.
 *
 * @example
 * const primes = RotatedArraySet.of(7, 2, 5)
 * primes.add(3)
 * primes.select(1) // 3
 */
export class RotatedArraySet<T> extends BufferBase<T> {
  declare readonly '~shape': RotatedArraySetShape<T>

  static {
    nameClass(this, 'RotatedArraySet')
  }

  private constructor(backing: Backing<T> = new SortedBacking(undefined)) {
    super(backing)
  }

  /** A set with no members, in the order of `compare` or the default one. O(1). */
  static empty<T = never>(compare?: Compare<T>): RotatedArraySet<T> {
    return new RotatedArraySet(new SortedBacking<T>(compare as Compare | undefined))
  }

  /** An empty set with room for exactly `capacity` members. */
  static withCapacity<T = never>(capacity: number, compare?: Compare<T>): RotatedArraySet<T> {
    const set = RotatedArraySet.empty(compare)
    backingOf(set).reserve(capacityFor(set, 'withCapacity', capacity))
    return set
  }

  /** A set of the arguments, in the default order. O(n log n). */
  static of<T>(...members: T[]): RotatedArraySet<T> {
    return RotatedArraySet.from(members)
  }

  /** A set of what an iterable yields; of equals, the first. O(n) if sorted, else O(n log n). */
  static from<T>(members: Iterable<T>, compare?: Compare<T>): RotatedArraySet<T> {
    const set = RotatedArraySet.empty(compare)
    fill(set, sortedOnce(readItems('RotatedArraySet.from', members), membersOf(set).compare))
    return set
  }

  /** An editable copy, also of a sealed set. O(1): the first write to shared members copies them. */
  clone(): RotatedArraySet<T> {
    return new RotatedArraySet(backingOf(this).share())
  }

  /** The number of members that fit before it has to grow. O(1). */
  capacity(): number {
    return backingOf(this).capacity()
  }

  /** Whether the order finds a member equal to this one. O(log n). */
  has(member: T): boolean {
    return membersOf(this).search(member) >= 0
  }

  /** The stored member that the order finds equal to this one, or `undefined`. O(log n). */
  get(member: T): T | undefined {
    return this.select(membersOf(this).search(member))
  }

  /** The lowest member, or `undefined`. O(1). */
  first(): T | undefined {
    return this.select(0)
  }

  /** The highest member, or `undefined`. O(1). */
  last(): T | undefined {
    return this.select(this.size - 1)
  }

  /** Whether the member is present, and the number of members below it. O(log n). */
  rank(member: T): Rank {
    const index = membersOf(this).search(member)
    return { found: index >= 0, index: index < 0 ? ~index : index }
  }

  /** The member with `index` members below it, or `undefined`. O(1). */
  select(index: number): T | undefined {
    const members = membersOf(this)
    return isIndex(index, members.size) ? members.at(index) : undefined
  }

  /** Iterates upward over the members. With `size` and `has`, it lets other sets take this one. */
  keys(): IterableIterator<T> {
    return this.iter()
  }

  /** Iterates upward over the members within the bounds, or downward once reversed. O(log n). */
  range(bounds: Bounds<T> = {}): RangeIterator<T> {
    const members = membersOf(this)
    const rank = (member: T) => this.rank(member)
    const [start, end] = positionsOf(
      'RotatedArraySet.range',
      bounds,
      this.size,
      members.compare,
      rank,
    )
    return new BackingIterator(members, start, end)
  }

  /** Iterates over the members from the highest down. */
  reversed(): IterableIterator<T> {
    return this.range().reversed()
  }

  /** Adds a member unless an equal one is there, which then stays. Returns whether it did. O(√n). */
  add(member: T): boolean {
    checkEditable(this)
    const members = membersOf(this)
    checkPlaceable(member, members.compare)
    const index = ~members.search(member)
    if (index >= 0) writable(this, index, index).insert(index, member)
    return index >= 0
  }

  /** Removes a member. Returns whether it was there. O(√n). */
  delete(member: T): boolean {
    const { size } = this
    this.take(member)
    return this.size < size
  }

  /** Removes the stored member that is equal to this one and returns it, or `undefined`. O(√n). */
  take(member: T): T | undefined {
    checkEditable(this)
    const index = membersOf(this).search(member)
    return index < 0 ? undefined : writable(this, index, index + 1).remove(index)
  }

  /** Adds what an iterable yields: all of it or, on an error, none. O(n + m log m). */
  extend(members: Iterable<T>): void {
    checkEditable(this)
    const all = [...this.union(members)]
    if (all.length > this.size) fill(this, all)
  }

  /** Moves the members of another set into this one, and leaves that one empty. O(n + m). */
  append(other: RotatedArraySet<T>): void {
    checkEditable(this)
    checkAppend(this, other, ' To copy the members of any iterable, use extend.')
    const all = [...this.union(other)]
    // This throws for a sealed one, so it comes before the receiver is changed.
    other.clear()
    if (all.length > this.size) fill(this, all)
  }

  /** Removes the members from this one on, and returns them as a set. O(log n + their number). */
  splitOff(member: T): RotatedArraySet<T> {
    checkEditable(this)
    const members = membersOf(this)
    const { index } = this.rank(member)
    const upper = RotatedArraySet.empty<T>(members.order)
    fill(upper, members.slice(index))
    this.truncate(index)
    return upper
  }

  /** Keeps the lowest `size` members, or all if there are no more. O(the number removed). */
  truncate(size: number): void {
    checkEditable(this)
    checkCount(this, 'truncate', size)
    if (size === 0) this.clear()
    else if (size < this.size) writable(this, size, this.size).truncate(size)
  }

  /** Iterates lazily, upward, over the members of either. O(n + m) in all. */
  union(other: Iterable<T>): IterableIterator<T> {
    return this.#merge('union', other, [true, true, true])
  }

  /** Iterates lazily, upward, over the members of both. O(n + m) in all. */
  intersection(other: Iterable<T>): IterableIterator<T> {
    return this.#merge('intersection', other, [false, true, false])
  }

  /** Iterates lazily, upward, over the members that `other` lacks. O(n + m) in all. */
  difference(other: Iterable<T>): IterableIterator<T> {
    return this.#merge('difference', other, [true, false, false])
  }

  /** Iterates lazily, upward, over the members of exactly one of the two. O(n + m) in all. */
  symmetricDifference(other: Iterable<T>): IterableIterator<T> {
    return this.#merge('symmetricDifference', other, [true, false, true])
  }

  /** Whether `other` has every member. O(n log m). */
  isSubsetOf(other: Iterable<T>): boolean {
    return this.#allHave(this.#operand('isSubsetOf', other), true)
  }

  /** Whether every member of `other` is here. O(m log n). */
  isSupersetOf(other: Iterable<T>): boolean {
    return this.#operand('isSupersetOf', other).#allHave(this, true)
  }

  /** Whether the two have no member in common. Looks up each of the smaller in the larger. */
  isDisjointFrom(other: Iterable<T>): boolean {
    const that = this.#operand('isDisjointFrom', other)
    return this.size < that.size ? this.#allHave(that, false) : that.#allHave(this, false)
  }

  /** Whether `other.has` gives `answer` for every member. */
  #allHave(other: RotatedArraySet<T>, answer: boolean): boolean {
    if (answer && this.size > other.size) return false
    for (const member of this) if (other.has(member) !== answer) return false
    return true
  }

  #merge(method: string, other: Iterable<T>, kept: Kept): IterableIterator<T> {
    const that = this.#operand(method, other)
    return merge(this.iter(), that.iter(), membersOf(this).compare, kept)
  }

  /** `other` as a set in this order. Anything else is read and sorted first. */
  #operand(method: string, other: Iterable<T>): RotatedArraySet<T> {
    const that = (other instanceof RotatedArraySet && accessOf<Iterable<T>>(other)?.read()) || other
    const { order } = membersOf(this)
    return that instanceof RotatedArraySet && membersOf(that).order === order
      ? that
      : RotatedArraySet.from<T>(readItems(`RotatedArraySet.${method}`, that), order)
  }

  /** @internal */
  get [PROTOCOL]() {
    return protocol
  }
}

/** As `search`, but to a cursor a key that the order cannot place is just missing. */
function indexOf(set: RotatedArraySet<unknown>, key: unknown): number {
  try {
    return membersOf(set).search(key)
  } catch {
    return -1
  }
}

const protocol: Protocol<RotatedArraySet<unknown>> = {
  ...bufferProtocol,
  name: 'RotatedArraySet',
  kind: 'set',
  sorted: true,
  orderOf: (set) => membersOf(set).order,
  create: RotatedArraySet.from,
  has: (set, key) => indexOf(set, key) >= 0,
  indexOf: (set, key) => Math.max(indexOf(set, key), -1),
  get: (set, key) => set.select(indexOf(set, key)),
  set(handle, key, member) {
    // Placing the new member first throws, if it has no place, before anything is removed.
    handle.rank(member)
    handle.delete(key)
    handle.add(member)
  },
  insert: (handle, key) => void handle.add(key),
  remove: (handle, key) => void handle.delete(key),
  entryAt: ({ items }, offset) => [items[offset], items[offset]],
  drafts: setDrafts,
}
