import {
  checkedOrder,
  checkIterable,
  readItems,
  type Compare,
  type Input,
} from '@varve/collections/protocol'
import { backingOf, BufferBase, checkEditable, writable } from '../buffer/buffer-base'
import {
  capacityFor,
  checkAppend,
  checkCount,
  checkPosition,
  isIndex,
  nameOf,
} from '../buffer/checks'
import { sortStably, sortUnstably } from './sort'

/** One position of a vector. Reading `value` gets the item there, and assigning replaces it. */
export interface ItemRef<T> {
  value: T
}

/** Growing by a factor keeps a series of small requests at amortised O(1) an item. */
const GROWTH = 1.5

/** Replaces everything from `start` on. */
export function rewrite<T>(vec: VecBase<T>, start: number, items: readonly T[]) {
  const { size } = vec
  writable(vec, start, size, start + items.length - size).rewrite(start, items)
}

/** Makes room for `additional` more items, growing by at least a factor of `growth` if at all. */
export function makeRoom(vec: VecBase<unknown>, method: string, additional: number, growth = 1) {
  checkEditable(vec)
  const needed = capacityFor(vec, method, additional)
  const capacity = vec.capacity()
  if (needed <= capacity) return
  const backing = writable(vec, vec.size, vec.size, additional)
  backing.reserve(Math.max(needed, Math.floor(capacity * growth)))
}

/** Throws a `RangeError` unless `start` to `end` is a range of the vector. */
export function checkRange(vec: VecBase<unknown>, method: string, start: number, end: number) {
  checkPosition(vec, method, start, vec.size)
  checkPosition(vec, method, end, vec.size, start)
}

/** What `RotatedVec`, `SegVec` and `TinyVec` have in common. A bad index throws a `RangeError`. */
export abstract class VecBase<T> extends BufferBase<T> {
  /** The item at an index, or `undefined` if there is none. O(1). */
  get(index: number): T | undefined {
    const backing = backingOf(this)
    return isIndex(index, backing.size) ? backing.at(index) : undefined
  }

  /** A reference through which to read and replace the item at an index, if there is one. O(1). */
  getMut(index: number): ItemRef<T> | undefined {
    if (!isIndex(index, this.size)) return undefined
    const read = () => this.get(index) as T
    const write = (item: T) => this.replace(index, item)
    return {
      get value() {
        return read()
      },
      set value(item) {
        write(item)
      },
    }
  }

  /** Iterates over a reference to each position, as `getMut` gives it. */
  *iterMut(): IterableIterator<ItemRef<T>> {
    const { size } = this
    for (let index = 0; index < Math.min(size, this.size); index++) yield this.getMut(index)!
  }

  /** Whether the item is there, compared as `Array.includes` does. O(n). */
  contains(item: Input<T>): boolean {
    const backing = backingOf(this)
    for (let index = 0; index < backing.size; index++) {
      const candidate = backing.at(index)
      if (candidate === item || Object.is(candidate, item)) return true
    }
    return false
  }

  /** Orders two sequences by their first unequal items, then by size. Gives -1, 0 or 1. O(n). */
  compare(other: Iterable<T>, compareItems?: Compare<T>): number {
    const compare = checkedOrder(compareItems)
    const backing = backingOf(this)
    let index = 0
    for (const item of checkIterable(`${nameOf(this)}.compare`, other)) {
      if (index >= backing.size) return -1
      const order = compare(backing.at(index++), item)
      if (order) return Math.sign(order)
    }
    return index < backing.size ? 1 : 0
  }

  /** The number of items that fit before it has to grow. O(1). */
  capacity(): number {
    return backingOf(this).capacity()
  }

  /** Makes room for at least `additional` more items, with some to spare if it has to grow. */
  reserve(additional: number): void {
    makeRoom(this, 'reserve', additional, GROWTH)
  }

  /** Replaces the item at an index. O(1). */
  replace(index: number, item: Input<T>): void {
    checkEditable(this)
    checkPosition(this, 'replace', index, this.size - 1)
    if (!Object.is(this.get(index), item)) writable(this, index, index + 1).put(index, item as T)
  }

  /** Exchanges the items at two indexes. O(1). */
  swap(a: number, b: number): void {
    checkPosition(this, 'swap', a, this.size - 1)
    checkPosition(this, 'swap', b, this.size - 1)
    const backing = writable(this, Math.min(a, b), Math.max(a, b) + 1)
    const item = backing.at(a)
    backing.put(a, backing.at(b))
    backing.put(b, item)
  }

  /** Adds items at the end. Amortised O(1) each. */
  push(...items: Input<T>[]): void {
    const { size } = this
    const backing = writable(this, size, size, items.length)
    for (let index = 0; index < items.length; index++) {
      backing.insert(size + index, items[index] as T)
    }
  }

  /** Removes the last item and returns it, or `undefined` if there is none. O(1). */
  pop(): T | undefined {
    checkEditable(this)
    const { size } = this
    return size ? writable(this, size - 1, size).remove(size - 1) : undefined
  }

  /** Adds an item before an index, which may be `size`. O(√n) in a `RotatedVec`, else O(n). */
  insert(index: number, item: Input<T>): void {
    checkPosition(this, 'insert', index, this.size)
    writable(this, index, index, 1).insert(index, item as T)
  }

  /** Removes the item at an index and returns it. O(√n) in a `RotatedVec`, else O(n). */
  remove(index: number): T {
    checkPosition(this, 'remove', index, this.size - 1)
    return writable(this, index, index + 1).remove(index)
  }

  /** Adds the items of an iterable at the end: all of them or, if it throws, none. */
  extend(items: Iterable<Input<T>>): void {
    checkEditable(this)
    const added = readItems(`${nameOf(this)}.extend`, items)
    if (added.length === 0) return
    makeRoom(this, 'extend', added.length, GROWTH)
    rewrite(this, this.size, added)
  }

  /** Moves the items of another vector of this class to the end, and leaves that one empty. */
  append(other: this): void {
    checkEditable(this)
    checkAppend(this, other, ' To copy the items of any iterable, use extend.')
    const items = other.toArray()
    // This throws for a sealed one, so it comes before the receiver is changed.
    other.clear()
    this.extend(items)
  }

  /** Keeps the first `size` items. Does nothing if there are fewer. */
  truncate(size: number): void {
    checkEditable(this)
    checkCount(this, 'truncate', size)
    if (size === 0) this.clear()
    else if (size <= this.size) writable(this, size, this.size).truncate(size)
  }

  /** Removes the items from `start` to before `end`, at once, and returns them. O(size - start). */
  drain(start = 0, end: number = this.size): T[] {
    checkEditable(this)
    checkRange(this, 'drain', start, end)
    const backing = backingOf(this)
    const drained = backing.slice(start, end)
    if (start < end) rewrite(this, start, backing.slice(end))
    return drained
  }

  /** Reverses the order of the items. O(n). */
  reverse(): void {
    rewrite(this, 0, this.toArray().reverse())
  }

  /** Sorts, keeping the order of equal items. If the comparator throws, nothing changes. O(n log n). */
  sort(compare?: Compare<T>): void {
    checkEditable(this)
    rewrite(this, 0, sortStably(this.toArray(), compare))
  }

  /** As `sort`, but equal items may change places. Faster for numbers in the default order. */
  sortUnstable(compare?: Compare<T>): void {
    checkEditable(this)
    rewrite(this, 0, sortUnstably(this.toArray(), compare))
  }
}
