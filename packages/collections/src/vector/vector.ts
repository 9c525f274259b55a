import { checkCallback, readItems } from '../protocol/checks'
import { accessOf, type DraftAccess } from '../protocol/draft-access'
import { deepEqual } from '../protocol/equal'
import { checkIndex } from '../protocol/errors'
import { newOwner, type EditToken } from '../protocol/owner'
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
import { forkOf } from '../protocol/sequence-link'
import { clampIndex } from '../protocol/spread'
import { buildTree, filterTree, mapTree, settleTree } from './build'
import { concatTrees } from './concat'
import { NAME, vectorDrafts } from './drafts'
import { flushTail, pushOnTail, replaceItem, spliceTree } from './edit'
import { findGaps, type Gap } from './gaps'
import { lend } from './lend'
import { EMPTY, own, WIDTH, Node } from './node'
import { foldTree, itemAt, ItemIterator, leafAt, someMismatch } from './read'
import { FOLD, hasIndex, partOf, REFILL, Sequence, type Reducer, type Visitor } from './sequence'
import { sliceTree } from './slice'

interface VectorShape<T> extends Shape {
  readonly kind: 'sequence'
  readonly key: number
  readonly value: T
  readonly rebuilt: Rebuilt<this>
}

type Rebuilt<S extends Shape> = S extends unknown ? ImmutableVector<NewValue<S>> : never

const holdsAt = (vector: { get(index: number): unknown }, start: number, items: unknown[]) =>
  items.every((item, offset) => Object.is(item, vector.get(start + offset)))

/**
 * A persistent array, with O(log n) reads and edits at any index. An edit returns a new vector on a
 * snapshot, and changes a handle (see `edit`) or a draft in place.
 *
 * @example
 * const before = ImmutableVector.of('a', 'c')
 * before.insert(1, 'b').toArray() // ['a', 'b', 'c']
 * before.toArray() // ['a', 'c']
 */
export class ImmutableVector<out T> extends Sequence<T> {
  /** For types only: there is no such field at run time. */
  declare readonly '~shape': VectorShape<T>

  #root: Node
  /** The last few items, outside the tree so that a push need not walk it. May be empty. */
  #tail: Node
  /** Present on a handle alone. */
  #token: EditToken

  static {
    nameClass(this, NAME)
  }

  private constructor(root: Node, tail: Node, token?: EditToken) {
    super()
    this.#root = root
    this.#tail = tail
    this.#token = token
    reveal?.items(this)
    if (!token) reveal?.size(this, this.size)
  }

  /** A vector with no items. */
  static empty<T = never>(): ImmutableVector<T> {
    return new ImmutableVector(EMPTY, EMPTY)
  }

  /** A vector of the arguments. O(n). */
  static of<T>(...items: T[]): ImmutableVector<T> {
    return ImmutableVector.from(items)
  }

  /** A vector of the items. O(n), or O(1) from another vector or its draft. */
  static from<T>(items: Iterable<T>): ImmutableVector<T> {
    if (isObject(items) && #root in items) return items.snapshot() as ImmutableVector<never>
    const access = accessOf<ImmutableVector<T>>(items)
    if (access && #root in access.base) return ImmutableVector.#lend(forkOf(access))
    const array = items?.constructor === Array ? (items as T[]) : readItems(NAME, items)
    const inTree = array.length - (array.length % WIDTH)
    return new ImmutableVector(buildTree(array, inTree), new Node(array.slice(inTree)))
  }

  /** A snapshot whose items are the drafts of a fork's. O(1). */
  static #lend<T>(fork: DraftAccess<ImmutableVector<T>>): ImmutableVector<T> {
    const root = fork.base.#root
    const latest = () => fork.read().snapshot()
    return new ImmutableVector(
      lend(root, 0, fork, () => latest().#root),
      lend(fork.base.#tail, root.size, fork, () => latest().#tail),
    )
  }

  /** The number of items. O(1). */
  get size(): number {
    return this.#root.size + this.#tail.size
  }

  /** The item at an index, or `undefined` if there is none. O(log n). */
  get(index: number): T | undefined {
    if (!Number.isInteger(index) || index < 0) return undefined
    const root = this.#root
    if (index < root.size) return itemAt(root, index) as T
    index -= root.size
    return index < this.#tail.size ? (this.#tail.items[index] as T) : undefined
  }

  /** The first item. O(log n). */
  first(): T | undefined {
    return this.get(0)
  }

  /** The last item. O(log n). */
  last(): T | undefined {
    return this.at(-1)
  }

  /** The index of the first item that passes the test, or -1. O(n). */
  findIndex(test: Visitor<T, this>): number {
    checkCallback(test)
    this.#share()
    const root = this.#root
    const tail = this.#tail
    for (let index = 0; index < root.size + tail.size;) {
      const { items, size } = leafAt(root, tail, index)
      for (let offset = 0; offset < size; offset++, index++) {
        if (test(items[offset] as T, index, this)) return index
      }
    }
    return -1
  }

  /** The index of the last item that passes the test, or -1. O(n). */
  findLastIndex(test: Visitor<T, this>): number {
    checkCallback(test)
    const items = this.snapshot()
    let index = items.size
    while (index--) if (test(items.get(index)!, index, this)) break
    return index
  }

  /** The last item that passes the test. O(n). */
  findLast<S extends T>(test: (item: T, index: number, vector: this) => item is S): S | undefined
  findLast(test: Visitor<T, this>): T | undefined
  findLast(test: Visitor<T, this>): T | undefined {
    return this.slice().get(this.findLastIndex(test))
  }

  /** The last index, up to `from`, of an item that is `===` to this one, or -1. O(n). */
  lastIndexOf(item: Input<T>, from = Infinity): number {
    from = Math.trunc(from) || 0
    if (from < 0) from += this.size
    return this.findLastIndex((other, index) => index <= from && other === item)
  }

  /** Whether the other is a vector with deeply equal items. O(n), but it skips shared nodes. */
  equals(other: unknown): boolean {
    if (protocolOf(other)?.name !== NAME || (other as this).size !== this.size) return false
    const that = ImmutableVector.from(accessOf<this>(other)?.read() ?? (other as this))
    return !this.#someMismatch(that, (index) => !deepEqual(this.get(index), that.get(index)))
  }

  /** The items in a new array. O(n). */
  toArray(): T[] {
    const array = new Array<T>(this.size)
    for (let index = 0; index < array.length;) {
      const { items, size } = leafAt(this.#root, this.#tail, index)
      for (let offset = 0; offset < size; offset++) array[index++] = items[offset] as T
    }
    return array
  }

  [Symbol.iterator](): IterableIterator<T> {
    this.#share()
    return new ItemIterator(this.#root, this.#tail)
  }

  /** @internal */
  [FOLD](reducer: Reducer<T, this>, total: T, from: number): T {
    this.#share()
    const root = this.#root
    const tail = this.#tail
    total = foldTree(root, reducer, total, this, 0, from)
    return foldTree(tail, reducer, total, this, root.size, from)
  }

  /** @internal */
  [REFILL](items: unknown[]): ImmutableVector<T> {
    const fresh = ImmutableVector.from(items as T[])
    return this.#become(this.#patched(fresh, findGaps(this.toArray(), items)))
  }

  /** Adds items at the end. Amortised O(1) for each. */
  push(...items: Input<T>[]): ImmutableVector<T> {
    const token = this.#token
    let root = this.#root
    let tail = this.#tail
    for (let index = 0; index < items.length; index++) {
      if (tail.size === WIDTH) {
        root = flushTail(root, tail, token)
        tail = EMPTY
      }
      tail = pushOnTail(tail, items[index], token)
    }
    return this.#with(root, tail)
  }

  /** Removes the last item, if any, and returns the vector. O(log n). */
  pop(): ImmutableVector<T> {
    if (!this.size) return this
    let root = this.#root
    let tail = this.#tail
    if (!tail.size) {
      // The last leaf becomes the tail, so the next pops need not touch the tree.
      tail = leafAt(root, tail, root.size - 1)
      root = sliceTree(root, 0, root.size - tail.size, this.#token)
    }
    return this.#with(root, sliceTree(tail, 0, tail.size - 1, this.#token))
  }

  /** Adds items at the front. O(log n), plus the items. */
  unshift(...items: Input<T>[]): ImmutableVector<T> {
    return this.#splice(0, 0, items)
  }

  /** Removes the first item, if any, and returns the vector. O(log n). */
  shift(): ImmutableVector<T> {
    return this.size ? this.remove(0) : this
  }

  /** Adds an item before an index, which may be `size`. O(log n). */
  insert(index: number, item: Input<T>): ImmutableVector<T> {
    checkIndex('ImmutableVector.insert', index, this.size, this.size)
    return this.#splice(index, 0, [item])
  }

  /** Removes the item at an index. O(log n). */
  remove(index: number): ImmutableVector<T> {
    checkIndex('ImmutableVector.remove', index, this.size, this.size - 1)
    return this.#splice(index, 1, [])
  }

  /** Puts an item in place of the one at an index. O(log n). */
  replace(index: number, item: Input<T>): ImmutableVector<T> {
    checkIndex('ImmutableVector.replace', index, this.size, this.size - 1)
    let root = this.#root
    let tail = this.#tail
    if (index < root.size) root = replaceItem(root, index, item, this.#token)
    else tail = replaceItem(tail, index - root.size, item, this.#token)
    return this.#with(root, tail)
  }

  /** Replaces the item at an index with what `change` returns for it. O(log n). */
  update(index: number, change: (item: T) => Input<T>): ImmutableVector<T> {
    checkIndex('ImmutableVector.update', index, this.size, this.size - 1)
    return this.replace(index, checkCallback(change)(this.get(index)!))
  }

  /**
   * Removes `count` items from `start`, or all the rest, and puts `items` there. Returns the vector.
   * A negative `start` counts from the end. O(log n), plus the new items.
   */
  splice(start: number, count?: number, ...items: Input<T>[]): ImmutableVector<T>
  splice(...args: unknown[]): ImmutableVector<T> {
    if (!args.length) return this
    const { size } = this
    checkIndex('ImmutableVector.splice', args[0] as number, size, size, -size)
    const start = clampIndex(args[0] as number, size)
    const count = args.length > 1 ? Math.max(args[1] as number, 0) : size
    return this.#splice(start, clampIndex(count, size - start), args.slice(2))
  }

  /** Adds all of an iterable's items at the end. O(log n) for a vector, or else O(log n + items). */
  append(items: Iterable<Input<T>>): ImmutableVector<T> {
    const other = ImmutableVector.from(items)
    // A few items go onto the tail, which keeps the tree dense.
    if (other.size < WIDTH) return this.push(...other.toArray())
    const root = flushTail(this.#root, this.#tail, this.#token)
    return this.#with(concatTrees(root, other.#root, this.#token), other.#tail)
  }

  /** Moves the item at `from` so that its index becomes `to`. O(log n). */
  move(from: number, to: number): ImmutableVector<T> {
    checkIndex('ImmutableVector.move', from, this.size, this.size - 1)
    checkIndex('ImmutableVector.move', to, this.size, this.size - 1)
    const item = this.get(from)!
    const last = Math.max(from, to)
    // A move within a run of one value changes nothing.
    let index = Math.min(from, to)
    while (index <= last && Object.is(this.get(index), item)) index++
    return index > last ? this : this.remove(from).insert(to, item)
  }

  /** Exchanges the items at two indexes. O(log n). */
  swap(a: number, b: number): ImmutableVector<T> {
    checkIndex('ImmutableVector.swap', a, this.size, this.size - 1)
    checkIndex('ImmutableVector.swap', b, this.size, this.size - 1)
    const item = this.get(a)!
    return this.replace(a, this.get(b)!).replace(b, item)
  }

  /** Keeps at most the first `size` items. O(log n). */
  truncate(size: number): ImmutableVector<T> {
    checkIndex('ImmutableVector.truncate', size, this.size, Infinity)
    return size < this.size ? this.splice(size) : this
  }

  /** Keeps the items that pass the test, and the nodes in which none fails. O(n). */
  retain(test: Visitor<T, this>): ImmutableVector<T> {
    return this.#become(this.filter(test))
  }

  /**
   * Sorts as Array's `sort` does: stably, and as strings if there is no comparator. O(n log n).
   * Long stretches that stay in order are shared with the old version.
   */
  sort(compare?: (a: T, b: T) => number): ImmutableVector<T> {
    if (compare !== undefined) checkCallback(compare)
    return this[REFILL](this.toArray().sort(compare))
  }

  /** Reverses the order. O(n), and the result shares no node with the old version. */
  reverse(): ImmutableVector<T> {
    return this.#become(ImmutableVector.from(this.toArray().reverse()))
  }

  /** Removes all items. O(1). */
  clear(): ImmutableVector<T> {
    return this.truncate(0)
  }

  /** The items from `start` up to `end`. Throws unless 0 <= start <= end <= size. O(log n). */
  range(start: number, end = this.size): ImmutableVector<T> {
    checkIndex('ImmutableVector.range', end, this.size, this.size)
    checkIndex('ImmutableVector.range', start, this.size, end)
    const root = this.#root
    return this.snapshot().#with(
      sliceTree(root, start, end),
      sliceTree(this.#tail, start - root.size, end - root.size),
    )
  }

  /** Like `range`, with the lenient bounds of Array's `slice`. O(log n). */
  slice(start = 0, end = this.size): ImmutableVector<T> {
    start = clampIndex(start, this.size)
    return this.range(start, Math.max(start, clampIndex(end, this.size)))
  }

  /** The items of this vector and then those of the other. O(log n). */
  join(other: ImmutableVector<Input<T>>): ImmutableVector<T>
  /** The items as one string, as Array's `join` gives. O(n). */
  join(separator?: string): string
  join(other?: ImmutableVector<Input<T>> | string): ImmutableVector<T> | string {
    return isObject(other) ? this.snapshot().append(other) : this.toArray().join(other)
  }

  /** Adds the items of vectors and arrays, and any other value as it is. O(log n) for a vector. */
  concat(
    ...parts: (Input<T> | readonly Input<T>[] | ImmutableVector<Input<T>>)[]
  ): ImmutableVector<T> {
    let joined = this.snapshot()
    for (const part of parts) joined = joined.append(partOf(part, NAME))
    return joined
  }

  /** A vector of what `transform` returns for each item. It shares what is unchanged. O(n). */
  map<U>(transform: Visitor<T, this, U>): ImmutableVector<U> {
    checkCallback(transform)
    const source = this.snapshot() as ImmutableVector<unknown> as ImmutableVector<U>
    return source.#with(
      mapTree(source.#root, transform, this, 0),
      mapTree(source.#tail, transform, this, source.#root.size),
    )
  }

  /** A vector of the items that pass the test. It shares the stretches in which none fails. O(n). */
  filter<S extends T>(test: (item: T, index: number, vector: this) => item is S): ImmutableVector<S>
  filter(test: Visitor<T, this>): ImmutableVector<T>
  filter(test: Visitor<T, this>): ImmutableVector<T> {
    const source = this.snapshot()
    const { root, tail, gaps } = filterTree(source.#root, source.#tail, checkCallback(test), this)
    return gaps[0] ? source.#patched(new ImmutableVector(root, tail), gaps) : source
  }

  /** A sorted vector, which leaves even a handle or a draft as it is. O(n log n). */
  toSorted(compare?: (a: T, b: T) => number): ImmutableVector<T> {
    return this.slice().sort(compare)
  }

  /** A reversed vector, which leaves even a handle or a draft as it is. O(n). */
  toReversed(): ImmutableVector<T> {
    return this.slice().reverse()
  }

  /** A vector with another item at an index, which counts from the end if negative. O(log n). */
  with(index: number, item: Input<T>): ImmutableVector<T> {
    const { size } = this
    checkIndex('ImmutableVector.with', index, size, size - 1, -size)
    return this.slice().replace(clampIndex(index, size), item)
  }

  /** What `splice` would leave, with the lenient start of Array's. O(log n), plus the new items. */
  toSpliced(start: number, count?: number, ...items: Input<T>[]): ImmutableVector<T>
  toSpliced(...args: unknown[]): ImmutableVector<T> {
    const { size } = this
    const start = args.length ? clampIndex(args[0] as number, size) : size
    const count = args.length > 1 ? clampIndex(Math.max(args[1] as number, 0), size) : size
    const items = args.slice(2) as Input<T>[]
    const spliced = this.slice(0, start).concat(items, this.slice(start + count))
    return spliced.size === size && holdsAt(this, start, items) ? this.slice() : spliced
  }

  /**
   * A vector of what `transform` returns for each item, with arrays and vectors spread. It shares
   * the long stretches that are unchanged. O(n).
   */
  flatMap<U>(
    transform: Visitor<T, this, U | readonly U[] | ImmutableVector<U>>,
  ): ImmutableVector<U> {
    checkCallback(transform)
    const items: U[] = []
    this.forEach((item, index) => {
      for (const result of partOf(transform(item, index, this), NAME)) items.push(result)
    })
    const source = (accessOf<this>(this)?.peek() ?? this).snapshot()
    return source[REFILL](items) as ImmutableVector<unknown> as ImmutableVector<U>
  }

  /** Opens a handle: a copy whose edits change it in place. O(1). */
  edit(): ImmutableVector<T> {
    this.#share()
    return new ImmutableVector(this.#root, this.#tail, newOwner())
  }

  /** The present items, as a vector that never changes. O(1). */
  snapshot(): ImmutableVector<T> {
    this.#share()
    return this.#token ? new ImmutableVector(this.#root, this.#tail) : this
  }

  /** An independent copy: a handle of a handle, a snapshot of a snapshot. O(1). */
  clone(): ImmutableVector<T> {
    return this.#token ? this.edit() : this
  }

  /** Someone else is about to see the nodes, so a handle's next write has to copy them. */
  #share(): void {
    this.#token &&= newOwner()
  }

  #with(root: Node, tail: Node): ImmutableVector<T> {
    if (root === this.#root && tail === this.#tail) return this
    if (!this.#token) return new ImmutableVector(root, tail)
    this.#root = root
    this.#tail = tail
    return this
  }

  #become(other: ImmutableVector<T>): ImmutableVector<T> {
    return ImmutableVector.#protocol.same(this, other) ? this : this.#with(other.#root, other.#tail)
  }

  /** A snapshot with the items of `fresh`, and outside the gaps with this vector's nodes. */
  #patched(fresh: ImmutableVector<T>, gaps: Gap[]): ImmutableVector<T> {
    if (this.size - (gaps[0]!.end - gaps[0]!.start) < 2 * WIDTH) return fresh
    const result = this.edit()
    let gone = 0
    for (const { start, end, shrunk } of gaps) {
      result.#splice(start - gone, end - start, fresh.range(start - gone, end - shrunk).toArray())
      gone = shrunk
    }
    return result.snapshot()
  }

  #splice(start: number, count: number, items: unknown[]): ImmutableVector<T> {
    if (count === items.length && holdsAt(this, start, items)) return this
    const token = this.#token
    const root = this.#root
    const tail = this.#tail
    if (start >= root.size && tail.size - count + items.length <= WIDTH) {
      return this.#with(root, spliceTree(tail, start - root.size, count, items, token))
    }
    return start + count <= root.size && start < root.size
      ? this.#with(spliceTree(root, start, count, items, token), tail)
      : this.#with(spliceTree(flushTail(root, tail, token), start, count, items, token), EMPTY)
  }

  #someMismatch(other: ImmutableVector<unknown>, visit: (index: number) => boolean): boolean {
    return someMismatch([this.#root, this.#tail], [other.#root, other.#tail], visit)
  }

  /** @internal */
  get [PROTOCOL](): Protocol<ImmutableVector<unknown>> {
    return ImmutableVector.#protocol
  }

  static readonly #protocol: Protocol<ImmutableVector<unknown>> = {
    name: NAME,
    kind: 'sequence',
    create: ImmutableVector.from,
    get: (vector, index: number) => vector.get(index),
    has: hasIndex,
    edit: (vector) => vector.edit(),
    set: (handle, index: number, item) => handle.replace(index, item),
    replaced(vector, index: number, item, settled) {
      vector.#share()
      let root = vector.#root
      let tail = vector.#tail
      if (index < root.size) root = replaceItem(root, index, item, { settled })
      else tail = replaceItem(tail, index - root.size, item, { settled })
      return new ImmutableVector(root, tail)
    },
    insert: (handle, index: number, item) => handle.insert(index, item),
    remove: (handle, index: number) => handle.remove(index),
    seal(vector, level, resolve) {
      if (!resolve && vector.#token) vector.#token.settled = level
      vector = vector.snapshot()
      if (!resolve) return vector
      const reuse = new Reuse()
      const sealed = vector.#with(
        settleTree(vector.#root, level, resolve, reuse),
        settleTree(vector.#tail, level, resolve, reuse),
      )
      return reuse.finish(sealed, level, (old) => old[REFILL](sealed.toArray()))
    },
    same: (a, b) => a.size === b.size && !a.#someMismatch(ImmutableVector.from(b), () => true),
    mismatches(a, b, visit) {
      if (a.#someMismatch(ImmutableVector.from(b), visit)) return true
      for (let index = Math.min(a.size, b.size); index < a.size || index < b.size; index++) {
        if (visit(index)) return true
      }
      return false
    },
    chunks: (vector) =>
      [vector.#root, vector.#tail]
        .filter((node) => node.size)
        .map((node) => (node.items.length > node.size ? own(node, undefined) : node)),
    drafts: vectorDrafts,
  }
}
