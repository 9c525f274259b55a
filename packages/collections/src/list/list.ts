import { checkCallback, readItems } from '../protocol/checks'
import { accessOf } from '../protocol/draft-access'
import { deepEqual } from '../protocol/equal'
import { checkIndex } from '../protocol/errors'
import { newOwner, type Owner } from '../protocol/owner'
import { isObject } from '../protocol/plain'
import {
  PROTOCOL,
  protocolOf,
  type Protocol,
  type NewValue,
  type Shape,
} from '../protocol/protocol'
import { Reuse } from '../protocol/reuse'
import { nameClass, reveal } from '../protocol/reveal'
import type { Input } from '../protocol/value-types'
import { FOLD, hasIndex, partOf, Sequence, type Reducer, type Visitor } from '../vector/sequence'
import {
  Cell,
  CellIterator,
  matchCells,
  prepend,
  settleCells,
  sharedLength,
  skip,
  take,
  type Chain,
} from './cell'
import { listDrafts, NAME } from './drafts'

interface ListShape<T> extends Shape {
  readonly kind: 'sequence'
  readonly key: number
  readonly value: T
  readonly rebuilt: Rebuilt<this>
}

type Rebuilt<S extends Shape> = S extends unknown ? List<NewValue<S>> : never

/** A place to resume a walk from, so that going through the indexes in order is O(1) a step. */
interface Finger {
  index: number
  cell: Cell
}

/**
 * A persistent singly linked list: O(1) at the front, with tails shared between versions. An edit
 * returns a new list on a snapshot, and changes a handle (see `edit`) or a draft in place.
 *
 * @example
 * List.of('b', 'c').pushFront('a').toArray() // ['a', 'b', 'c']
 */
export class List<out T> extends Sequence<T> {
  /** For types only: there is no such field at run time. */
  declare readonly '~shape': ListShape<T>

  #first: Chain
  #size: number
  /** Present on a handle alone. */
  #owner: Owner | undefined
  #lastRead: Finger | undefined
  #lastWritten: Finger | undefined

  static {
    nameClass(this, NAME)
  }

  private constructor(first: Chain, size: number, owner?: Owner) {
    super()
    this.#first = first
    this.#size = size
    this.#owner = owner
    reveal?.items(this)
  }

  /** A list with no items. */
  static empty<T = never>(): List<T> {
    return new List(undefined, 0)
  }

  /** A list of the arguments. O(n). */
  static of<T>(...items: T[]): List<T> {
    return List.from(items)
  }

  /** A list of the items. O(n), or O(1) from another list that is not a draft. */
  static from<T>(items: Iterable<T>): List<T> {
    if (isObject(items) && #first in items) return items.snapshot() as List<never>
    const array = readItems(NAME, items)
    return new List(prepend(array, undefined), array.length)
  }

  /** The number of items. O(1). */
  get size(): number {
    return this.#size
  }

  /** The first item, or `undefined` if there is none. O(1). */
  head(): T | undefined {
    return this.#first?.item as T | undefined
  }

  /** The item at an index, or `undefined`. O(index), or O(1) for the index after the last one read. */
  get(index: number): T | undefined {
    if (!hasIndex(this, index)) return undefined
    let finger = this.#lastRead
    if (!finger || finger.index > index) {
      finger = { index: 0, cell: this.#first! }
      try {
        this.#lastRead = finger
      } catch {
        // React Native compiles private fields to properties, which a frozen list cannot change.
      }
    }
    finger.cell = skip(finger.cell, index - finger.index)!
    finger.index = index
    return finger.cell.item as T
  }

  /** The index of the first item that passes the test, or -1. O(n). */
  findIndex(test: Visitor<T, this>): number {
    checkCallback(test)
    this.#share()
    for (let cell = this.#first, index = 0; cell; cell = cell.next, index++) {
      if (test(cell.item as T, index, this)) return index
    }
    return -1
  }

  /** Whether the other is a list with deeply equal items. Skips the tail that they share. */
  equals(other: unknown): boolean {
    if (protocolOf(other)?.name !== NAME || (other as this).size !== this.#size) return false
    const that = List.from(accessOf<this>(other)?.read() ?? (other as this))
    return matchCells(this.#first, that.#first, deepEqual)
  }

  /** The items as one string, as Array's `join` gives. O(n). */
  join(separator?: string): string {
    return this.toArray().join(separator)
  }

  /** The items in a new array. O(n). */
  toArray(): T[] {
    return take(this.#first, this.#size) as T[]
  }

  [Symbol.iterator](): IterableIterator<T> {
    this.#share()
    return new CellIterator(this.#first)
  }

  /** @internal */
  [FOLD](reducer: Reducer<T, this>, total: T, from: number): T {
    this.forEach((item, index) => {
      if (index >= from) total = reducer(total, item, index, this)
    })
    return total
  }

  /** Adds an item at the front. O(1). */
  pushFront(item: Input<T>): List<T> {
    return this.#with(new Cell(item, this.#first, this.#owner), this.#size + 1)
  }

  /** Removes the first item, if any, and returns the list. O(1). */
  popFront(): List<T> {
    return this.#first ? this.#with(this.#first.next, this.#size - 1) : this
  }

  /** Reverses the order. O(n). */
  reverse(): List<T> {
    let reversed: Chain
    for (let cell = this.#first; cell; cell = cell.next) {
      reversed = new Cell(cell.item, reversed, this.#owner)
    }
    return matchCells(this.#first, reversed, Object.is) ? this : this.#with(reversed, this.#size)
  }

  /** Removes all items. O(1). */
  clear(): List<T> {
    return this.#first ? this.#with(undefined, 0) : this
  }

  /** All but the first item, sharing their cells. The tail of an empty list is empty. O(1). */
  tail(): List<T> {
    return this.snapshot().popFront()
  }

  /**
   * Adds the items of lists and arrays, and any other value as it is. A list that comes last is
   * shared, so this costs the items before it.
   */
  concat(...parts: (Input<T> | readonly Input<T>[] | List<Input<T>>)[]): List<T> {
    let joined = List.empty<T>()
    for (const part of [this, ...parts].reverse()) {
      const front = List.from<T>(partOf(part, NAME))
      if (!joined.#size) joined = front
      else joined = new List(prepend(front.toArray(), joined.#first), front.#size + joined.#size)
    }
    return joined
  }

  /** A list of what `transform` returns for each item, sharing all after the last change. O(n). */
  map<U>(transform: Visitor<T, this, U>): List<U> {
    checkCallback(transform)
    const source = this.snapshot() as List<unknown> as List<U>
    return source.#refilled(this.toArray().map((item, index) => transform(item, index, this)))
  }

  /** A list of the items that pass the test, sharing all after the last that fails. O(n). */
  filter<S extends T>(test: (item: T, index: number, list: this) => item is S): List<S>
  filter(test: Visitor<T, this>): List<T>
  filter(test: Visitor<T, this>): List<T> {
    checkCallback(test)
    const source = this.snapshot()
    return source.#refilled(this.toArray().filter((item, index) => test(item, index, this)))
  }

  /** Opens a handle: a copy whose edits change it in place. O(1). */
  edit(): List<T> {
    this.#share()
    return new List(this.#first, this.#size, newOwner())
  }

  /** The present items, as a list that never changes. O(1). */
  snapshot(): List<T> {
    this.#share()
    return this.#owner ? new List(this.#first, this.#size) : this
  }

  /** An independent copy: a handle of a handle, a snapshot of a snapshot. O(1). */
  clone(): List<T> {
    return this.#owner ? this.edit() : this
  }

  /** Someone else is about to see the cells, so a handle's next write has to copy them. */
  #share(): void {
    if (!this.#owner) return
    this.#owner = newOwner()
    this.#lastWritten = undefined
  }

  #with(first: Chain, size: number): List<T> {
    if (!this.#owner) return new List(first, size)
    this.#first = first
    this.#size = size
    this.#lastRead = this.#lastWritten = undefined
    return this
  }

  /** On a snapshot: a list of the items, with the cells at its end that it has in common with this. */
  #refilled(items: unknown[]): List<T> {
    const old = this.toArray()
    let dropped = old.length
    let added = items.length
    for (; dropped && added && Object.is(old[dropped - 1], items[added - 1]); added--) dropped--
    return dropped || added
      ? new List(prepend(items.slice(0, added), skip(this.#first, dropped)), items.length)
      : this
  }

  /** A handle's cell at an index, after copying those up to it that the handle does not own. */
  #ownCell(index: number): Cell {
    const own = (cell: Cell) =>
      cell.owner === this.#owner ? cell : new Cell(cell.item, cell.next, this.#owner)
    if (!this.#lastWritten || this.#lastWritten.index > index) {
      this.#lastWritten = { index: 0, cell: (this.#first = own(this.#first!)) }
    }
    const finger = this.#lastWritten
    for (; finger.index < index; finger.index++) {
      finger.cell = finger.cell.next = own(finger.cell.next!)
    }
    this.#lastRead = { ...finger }
    return finger.cell
  }

  /** @internal */
  get [PROTOCOL](): Protocol<List<unknown>> {
    return List.#protocol
  }

  static readonly #protocol: Protocol<List<unknown>> = {
    name: NAME,
    kind: 'sequence',
    create: List.from,
    get: (list, index: number) => list.get(index),
    has: hasIndex,
    edit: (list) => list.edit(),
    set(handle, index: number, item) {
      checkIndex('List.set', index, handle.#size, handle.#size - 1)
      if (!Object.is(handle.get(index), item)) handle.#ownCell(index).item = item
    },
    insert(handle, index: number, item) {
      checkIndex('List.insert', index, handle.#size, handle.#size)
      if (!index) return void handle.pushFront(item)
      const before = handle.#ownCell(index - 1)
      before.next = new Cell(item, before.next, handle.#owner)
      handle.#size++
    },
    remove(handle, index: number) {
      checkIndex('List.remove', index, handle.#size, handle.#size - 1)
      if (!index) return void handle.popFront()
      const before = handle.#ownCell(index - 1)
      before.next = before.next!.next
      handle.#size--
    },
    seal(list, level, resolve) {
      if (!resolve && list.#owner) list.#owner.settled = level
      list = list.snapshot()
      const reuse = new Reuse()
      const first = resolve ? settleCells(list.#first, level, resolve, reuse) : list.#first
      const sealed = first === list.#first ? list : new List(first, list.#size)
      return reuse.finish(sealed, level, (old) => old.#refilled(sealed.toArray()))
    },
    same: (a, b) => a.#size === b.size && matchCells(a.#first, List.from(b).#first, Object.is),
    chunks(list, other) {
      const shared =
        #first in other ? sharedLength(list.#first, list.#size, other.#first, other.#size) : 0
      const size = list.#size - shared
      return size ? [{ size, height: 0, items: take(list.#first, size) }] : []
    },
    drafts: listDrafts,
  }
}
