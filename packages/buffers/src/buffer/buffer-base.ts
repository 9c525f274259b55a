import {
  accessOf,
  deepEqual,
  INSPECT,
  protocolOf,
  reveal,
  showCollection,
  UNCLONEABLE,
  VarveError,
  type InspectArguments,
  type Settled,
} from '@varve/collections/protocol'
import type { Backing, Home } from '../backing/backing'
import { nameOf } from './checks'
import { BackingIterator } from './iterator'

// The ways into a buffer are functions of this module and not members, so that nobody who holds a
// sealed buffer can reach them.

/** The items, to read. */
export let backingOf: <T>(buffer: BufferBase<T>) => Backing<T>
/** Where the items are, without opening a view of them. */
export let homeOf: <T>(buffer: BufferBase<T>) => Home<T>
/** Lets go of the present items and holds others. */
export let moveTo: <T>(buffer: BufferBase<T>, home: Home<T>) => void
/** The level that a buffer is sealed at, or `undefined` while it can be edited. */
export let sealOf: (buffer: BufferBase<unknown>) => Settled | undefined
export let markSealed: (buffer: BufferBase<unknown>, level: Settled) => void

export function checkEditable(buffer: BufferBase<unknown>) {
  if (sealOf(buffer) !== undefined) {
    throw new VarveError(
      'frozen',
      `This ${nameOf(buffer)} belongs to a published state, so it cannot be edited or emptied. ` +
        'Edit its draft inside update(), or take an editable copy with clone().',
    )
  }
}

/**
 * The items, to replace those from `start` to `end` and to add at most `extra`. Copies them if they
 * are shared. Call it after any code of the user's has run, since that could take a clone.
 */
export function writable<T>(
  buffer: BufferBase<T>,
  start: number,
  end: number,
  extra = 0,
): Backing<T> {
  checkEditable(buffer)
  const held = backingOf(buffer)
  const own = held.own(extra)
  if (own !== held) moveTo(buffer, own)
  own.touch(start, end)
  return own
}

/** Whether two backings hold items that match one by one. Skips what they share. */
export function matches<T>(a: Backing<T>, b: Backing<T>, match: (a: T, b: T) => boolean): boolean {
  if (a.size !== b.size) return false
  for (const [start, end] of a.unshared(b)) {
    for (let index = start; index < end; index++) if (!match(a.at(index), b.at(index))) return false
  }
  return true
}

/** What all five buffers have: clone-on-write items, and a seal. */
export abstract class BufferBase<T> implements Iterable<T> {
  /** @internal */
  readonly _varve = UNCLONEABLE
  declare readonly [Symbol.toStringTag]: string
  #home: Home<T>
  #seal: Settled | undefined

  static {
    backingOf = (buffer) => buffer.#home.open(buffer)
    homeOf = (buffer) => buffer.#home
    moveTo = (buffer, home) => {
      backingOf(buffer).sharers--
      buffer.#home = home
    }
    sealOf = (buffer) => buffer.#seal
    markSealed = (buffer, level) => {
      if (buffer.#seal === undefined) reveal?.size(buffer, buffer.size)
      buffer.#seal = level
    }
  }

  // `unknown` keeps the storage classes out of the published types.
  protected constructor(home: unknown) {
    this.#home = home as Home<T>
    reveal?.items(this)
  }

  /** An editable copy, also of a sealed buffer. O(1): the first write to shared items copies them. */
  abstract clone(): BufferBase<T>

  /** The number of items. O(1). */
  get size(): number {
    return backingOf(this).size
  }

  /** Whether there are no items. O(1). */
  isEmpty(): boolean {
    return this.size === 0
  }

  /** Removes every item. Never copies shared items. */
  clear(): void {
    checkEditable(this)
    const held = backingOf(this)
    if (held.sharers) moveTo(this, held.blank())
    else writable(this, 0, held.size).truncate(0)
  }

  /** Whether `other` is of the same class and has deeply equal items in the same order. O(n). */
  equals(other: unknown): boolean {
    if (protocolOf(other)?.name !== nameOf(this)) return false
    const plain = (accessOf(other)?.read() ?? other) as BufferBase<T>
    if (#home in plain) return matches(backingOf(this), backingOf(plain), deepEqual)
    // It comes from another copy of this package.
    return deepEqual(this.toArray(), (plain as BufferBase<T>).toArray())
  }

  /** Iterates over the items as they are now. An edit before it is used up copies them once. */
  iter(): IterableIterator<T> {
    return this[Symbol.iterator]()
  }

  [Symbol.iterator](): IterableIterator<T> {
    return new BackingIterator(backingOf(this))
  }

  /** A new array of the items, in the order of iteration. O(n). */
  toArray(): T[] {
    return backingOf(this).slice()
  }

  /** What `JSON.stringify` writes: the array of items. */
  toJSON(): T[] {
    return this.toArray()
  }

  /** @internal */
  [INSPECT](...args: InspectArguments) {
    return showCollection(this, ...args)
  }
}
