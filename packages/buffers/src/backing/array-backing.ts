import { Backing, VACANT } from './backing'

/** Items side by side in one array, whose length is the capacity. */
export abstract class ArrayBacking<T> extends Backing<T> {
  protected items: T[] = []

  at(index: number): T {
    return this.items[index] as T
  }

  put(index: number, item: T) {
    this.items[index] = item
  }

  insert(index: number, item: T) {
    const { items } = this
    for (let gap = this.size++; gap > index; gap--) items[gap] = items[gap - 1] as T
    items[index] = item
  }

  remove(index: number): T {
    const { items } = this
    const item = items[index] as T
    const last = --this.size
    for (let gap = index; gap < last; gap++) items[gap] = items[gap + 1] as T
    items[last] = VACANT
    return item
  }

  truncate(size: number) {
    this.items.fill(VACANT, size, this.size)
    this.size = size
  }

  capacity(): number {
    return this.items.length
  }

  reserve(capacity: number) {
    if (capacity > this.items.length) this.items.length = capacity
  }
}
