import {
  isObject,
  isOpaque,
  isRecord,
  protocolOf,
  type Collection,
  type Protocol,
} from '@varve/collections/protocol'
import { hasHoles } from './inputs'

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
    finish: () => protocol.seal(handle, 0),
  }
}

function openRecord(base: Record<PropertyKey, unknown>): Container {
  const prototype = Object.getPrototypeOf(base) as object | null
  const copy = { ...base }
  if (prototype !== Object.prototype) Object.setPrototypeOf(copy, prototype)
  return {
    kind: 'record',
    size: () => 0,
    has: (key) => Object.hasOwn(copy, key as string),
    get: (key) => copy[key as string],
    set: (key, value) => (copy[key as string] = value),
    // An assignment would run an inherited setter, such as that of `__proto__`.
    insert: (key, value) =>
      Object.defineProperty(copy, key as string, {
        value,
        writable: true,
        enumerable: true,
        configurable: true,
      }),
    remove: (key) => delete copy[key as string],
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
  const copy = base instanceof Map ? new Map(base) : new Set(base)
  Object.setPrototypeOf(copy, Object.getPrototypeOf(base) as object)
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
    finish() {
      arrange()
      return copy
    },
  }
}

/** Gives `undefined` for a value that has no inside. O(1) for a collection, else its size. */
export function openContainer(value: unknown): Container | undefined {
  if (!isObject(value) || isOpaque(value)) return undefined
  const protocol = protocolOf(value)
  if (protocol) return openCollection(protocol, value as Collection)
  if (Array.isArray(value)) return openArray(value)
  if (value instanceof Map || value instanceof Set) return openNative(value)
  return isRecord(value) ? openRecord(value) : undefined
}
