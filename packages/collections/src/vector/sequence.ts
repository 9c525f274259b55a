import { checkCallback } from '../protocol/checks'
import { INSPECT, showCollection, type InspectArguments } from '../protocol/log'
import { protocolOf } from '../protocol/protocol'
import { UNCLONEABLE } from '../protocol/reveal'
import type { Input } from '../protocol/value-types'
import { clampIndex } from '../protocol/spread'

/** A callback that is given an item, its index and the collection, as Array's are. */
export type Visitor<T, C, R = unknown> = (item: T, index: number, collection: C) => R

export type Reducer<T, C> = (total: T, item: T, index: number, collection: C) => T

/** The method that folds the items from an index on. Each class has its own loop, for speed. */
export const FOLD: unique symbol = /* @__PURE__ */ Symbol()

/** The edit that replaces all items by those of an array, and keeps the nodes that still fit. */
export const REFILL: unique symbol = /* @__PURE__ */ Symbol()

export const hasIndex = (sequence: { size: number }, index: number): boolean =>
  Number.isInteger(index) && index >= 0 && index < sequence.size

/** What an argument of `concat` adds: as with Array, only an array or the same type is spread. */
export const partOf = (part: unknown, name: string) =>
  (Array.isArray(part) || protocolOf(part)?.name === name ? part : [part]) as Iterable<never>

/** The reads that vectors and lists share. On a handle, a walk sees the items there at its start. */
export abstract class Sequence<T> implements Iterable<T> {
  /** @internal */
  readonly _varve = UNCLONEABLE
  declare readonly [Symbol.toStringTag]: string

  abstract readonly size: number
  abstract get(index: number): T | undefined
  abstract findIndex(test: Visitor<T, this>): number
  abstract concat(...parts: unknown[]): Sequence<T>
  abstract toArray(): T[]
  abstract [Symbol.iterator](): IterableIterator<T>
  /** @internal */
  abstract [FOLD](reducer: Reducer<T, this>, total: T, from: number): T

  /** Whether there are no items. O(1). */
  isEmpty(): boolean {
    return !this.size
  }

  /** Like `get`, but a negative index counts from the end. */
  at(index: number): T | undefined {
    index = Math.trunc(index) || 0
    return this.get(index < 0 ? index + this.size : index)
  }

  /** The first index, from `from` on, of an item that is `===` to this one, or -1. O(n). */
  indexOf(item: Input<T>, from = 0): number {
    for (let index = clampIndex(from, this.size); index < this.size; index++) {
      if (this.get(index) === item) return index
    }
    return -1
  }

  /** Whether the item is there, from `from` on. Unlike `indexOf`, it finds NaN. O(n). */
  includes(item: Input<T>, from = 0): boolean {
    if (item === item) return this.indexOf(item, from) >= 0
    from = clampIndex(from, this.size)
    return this.some((other, index) => other !== other && index >= from)
  }

  /** The first item that passes the test. O(n). */
  find<S extends T>(test: (item: T, index: number, collection: this) => item is S): S | undefined
  find(test: Visitor<T, this>): T | undefined
  find(test: Visitor<T, this>): T | undefined {
    checkCallback(test)
    let last: T | undefined
    return this.some((item, index) => test((last = item), index, this)) ? last : undefined
  }

  /** Whether any item passes the test. O(n). */
  some(test: Visitor<T, this>): boolean {
    return this.findIndex(test) >= 0
  }

  /** Whether all items pass the test. O(n). */
  every(test: Visitor<T, this>): boolean {
    checkCallback(test)
    return !this.some((item, index) => !test(item, index, this))
  }

  /** Calls `visit` with each item in order. O(n). */
  forEach(visit: Visitor<T, this>): void {
    checkCallback(visit)
    this.findIndex((item, index) => void visit(item, index, this))
  }

  /** Folds the items from the left, starting from `initial` or else the first item. O(n). */
  reduce(reducer: (total: T, item: T, index: number, collection: this) => T): T
  reduce<R>(reducer: (total: R, item: T, index: number, collection: this) => R, initial: R): R
  reduce(reducer: (total: T, item: T, index: number, collection: this) => T, ...initial: T[]): T {
    checkCallback(reducer)
    // With nothing to start from, this throws Array's own TypeError.
    const total = initial.length
      ? initial[0]!
      : this.size
        ? this.get(0)!
        : initial.reduce(reducer as never)
    return this[FOLD](reducer, total, initial.length ? 0 : 1)
  }

  /** Iterates the indexes. */
  keys(): IterableIterator<number> {
    return [].keys.call({ length: this.size })
  }

  /** Iterates the items. */
  values(): IterableIterator<T> {
    return this[Symbol.iterator]()
  }

  /** Iterates `[index, item]` pairs. */
  *entries(): IterableIterator<[number, T]> {
    let index = 0
    for (const item of this) yield [index++, item]
  }

  /** The items as an array, for `JSON.stringify`. O(n). */
  toJSON(): T[] {
    return this.toArray()
  }

  /** @internal */
  [INSPECT](...args: InspectArguments) {
    return showCollection(this, ...args)
  }
}
