import { BuiltInIterator } from '@varve/collections/protocol'
import type { Backing } from '../backing/backing'

/** A lazy, single-use iterator that can be read from both ends. Later edits do not show in it. */
export interface RangeIterator<T> extends IterableIterator<T> {
  /** Turns this iterator round, so that it goes on from the other end, and returns it. O(1). */
  reversed(): RangeIterator<T>
  /** Uses the iterator up and gives the items that were left. */
  toArray(): T[]
}

/** Holds a backing as a clone does, but only until it is used up or closed. */
export class BackingIterator<T> extends BuiltInIterator<T> implements RangeIterator<T> {
  #backing: Backing<T> | undefined
  #start: number
  #end: number
  #forward = true

  constructor(backing: Backing<T>, start = 0, end = backing.size) {
    super()
    this.#backing = backing.share()
    this.#start = start
    this.#end = end
  }

  next(): IteratorResult<T, undefined> {
    if (this.#start === this.#end) return this.return()
    return { done: false, value: this.#backing!.at(this.#forward ? this.#start++ : --this.#end) }
  }

  return(): IteratorResult<T, undefined> {
    if (this.#backing) this.#backing.sharers--
    this.#backing = undefined
    this.#end = this.#start
    return { done: true, value: undefined }
  }

  reversed(): this {
    this.#forward = !this.#forward
    return this
  }

  toArray(): T[] {
    return [...this]
  }
}
