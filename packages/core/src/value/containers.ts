import {
  isObject,
  protocolOf,
  UNCHECKED,
  type Chunk,
  type Collection,
  type Protocol,
} from '@varve/collections/protocol'
import { copyFields, putField } from './fields'
import { ARRAY, kindOf, RECORD } from './kind'
import { hasHoles } from './holes'

/** A private copy of one container, to be changed in place. Callers check keys first. */
export interface Container {
  readonly kind: 'record' | Protocol['kind']
  /** Whether keys that are not the same value can name the same entry. */
  readonly sorted?: boolean
  /** Not kept for a record. */
  size(): number
  has(key: unknown): boolean
  get(key: unknown): unknown
  set(key: unknown, value: unknown): void
  insert(key: unknown, value: unknown, index?: number): void
  remove(key: unknown): void
  /** A set's member at a position. */
  memberAt?(position: number): unknown
  /** The result. The container is not used afterwards. */
  finish(): unknown
}

function openCollection(protocol: Protocol, base: Collection): Container {
  const handle = protocol.edit(base)
  return {
    kind: protocol.kind,
    sorted: protocol.sorted,
    size: () => handle.size,
    has: (key) => protocol.has(handle, key),
    get: (key) => protocol.get(handle, key),
    set: (key, value) => protocol.set(handle, key, value),
    insert: (key, value, index) => protocol.insert(handle, key, value, index),
    remove: (key) => protocol.remove(handle, key),
    memberAt(position) {
      const snapshot = protocol.seal(handle, UNCHECKED)
      let chunks = protocol.chunks(snapshot, protocol.create([], protocol.orderOf?.(base)))
      for (let index = 0; ;) {
        const chunk = chunks[index++]!
        if (position >= chunk.size) position -= chunk.size
        else if (chunk.height) [chunks, index] = [chunk.items as Chunk[], 0]
        else return protocol.entryAt!(chunk, position)[0]
      }
    },
    finish: () => protocol.seal(handle, UNCHECKED),
  }
}

function openRecord(base: object): Container {
  const copy = copyFields(base)
  const set = (key: PropertyKey, value: unknown) => putField(copy, key, value)
  return {
    kind: 'record',
    size: () => 0,
    has: (key: PropertyKey) => Object.hasOwn(copy, key),
    get: (key: PropertyKey) => copy[key],
    set,
    insert: set,
    remove: (key: PropertyKey) => delete copy[key],
    finish: () => copy,
  }
}

/** A gap buffer: the items are `head`, then `tail` backwards, so a pass of edits is linear. */
function openArray(base: readonly unknown[]): Container {
  const head = base.slice()
  const tail: unknown[] = []
  let sparse: boolean | undefined
  let shifts = 0
  const size = () => head.length + tail.length
  const spliceAt = (index: number, count: number, ...items: unknown[]) => {
    // A few native splices are quicker than moving the gap, and only they carry holes along.
    if (++shifts < 16 || (sparse ??= hasHoles(head))) return head.splice(index, count, ...items)
    moveGap(index + count)
    if (count) head.pop()
    head.push(...items)
  }
  const moveGap = (index: number) => {
    while (head.length > index) tail.push(head.pop())
    while (head.length < index) head.push(tail.pop())
  }
  return {
    kind: 'sequence',
    size,
    has: (index) => (index as number) < size(),
    get: (index: number) => (index < head.length ? head[index] : tail[size() - 1 - index]),
    set(index: number, value) {
      if (index < head.length) head[index] = value
      else tail[size() - 1 - index] = value
    },
    insert: (index: number, value) => spliceAt(index, 0, value),
    remove: (index: number) => spliceAt(index, 1),
    finish() {
      moveGap(size())
      return head
    },
  }
}

/** A native Map or Set can only append, so ascending inserts wait and are placed in one pass. */
function openNative(base: Map<unknown, unknown> | Set<unknown>): Container {
  const copy = 'get' in base ? new Map(base) : new Set(base)
  const set = (key: unknown, value: unknown) =>
    copy instanceof Map ? copy.set(key, value) : copy.add(key)
  // Where each of the last entries belongs.
  let places: number[] = []
  const arrange = () => {
    if (!places.length) return
    const entries = [...copy.entries()]
    const waiting = entries.splice(-places.length)
    copy.clear()
    for (let placed = 0, next = 0; placed < waiting.length || next < entries.length;) {
      set(...(places[placed] === copy.size ? waiting[placed++]! : entries[next++]!))
    }
    places = []
  }
  return {
    kind: copy instanceof Map ? 'map' : 'set',
    size: () => copy.size,
    has: (key) => copy.has(key),
    get: (key) => (copy instanceof Map ? copy.get(key) : key),
    set,
    insert(key, value, index = copy.size) {
      if (index <= (places.at(-1) ?? -1)) arrange()
      if (places.length || index < copy.size) places.push(index)
      set(key, value)
    },
    remove(key) {
      arrange()
      copy.delete(key)
    },
    memberAt(position) {
      arrange()
      for (const member of copy.keys()) if (!position--) return member
    },
    finish() {
      arrange()
      return copy
    },
  }
}

/** Gives `undefined` for a value that has no inside. O(1) for a collection, else its size. */
export function openContainer(value: unknown): Container | undefined {
  const kind = isObject(value) && kindOf(value)
  if (!kind) return undefined
  if (kind === RECORD) return openRecord(value)
  if (kind === ARRAY) return openArray(value as unknown[])
  const protocol = protocolOf(value)
  return protocol
    ? openCollection(protocol, value as Collection)
    : openNative(value as Set<unknown>)
}

/** The items of an array or a sequence. `toArray` is several times quicker than iterating. */
export const itemsOf = (sequence: unknown): readonly unknown[] =>
  Array.isArray(sequence) ? sequence : (sequence as { toArray(): unknown[] }).toArray()

/** A collection of the same type, order and setting as `model`. */
export function createLike(model: unknown, items: Iterable<unknown>): Collection {
  const protocol = protocolOf(model)!
  const collection = model as Collection
  const made = protocol.create(
    items,
    protocol.orderOf?.(collection),
    protocol.settingOf?.(collection),
  )
  return protocol.seal(made, UNCHECKED)
}

/** `openContainer` for so many inserts and removals, which after a sort are quicker in an array. */
export function openForShifts(value: unknown, shifts: number): Container {
  const isMany = shifts > 32 && shifts * 8 > (value as Collection).size
  if (!isMany || protocolOf(value)?.kind !== 'sequence') return openContainer(value)!
  const array = openArray(itemsOf(value))
  return { ...array, finish: () => createLike(value, array.finish() as unknown[]) }
}
