import { contentsOf, deserialize, serialize, type Cursor, type SerializeOptions } from '@varve/core'
import {
  ARRAY,
  createLike,
  deepEqual,
  hasHoles,
  identityOf,
  isObject,
  itemsOf,
  kindOf,
  levelOf,
  protocolOf,
  putField,
  Reconciler,
  RECORD,
  sameType,
  type Identity,
  type Settled,
} from '@varve/core/internal'

/** The letters by which the layout knows containers. */
export const KIND = {
  record: 'o',
  sequence: 'a',
  map: 'm',
  set: 's',
  sortedMap: 'M',
  sortedSet: 'S',
} as const

export type Kind = (typeof KIND)[keyof typeof KIND]

export type Entry = readonly [key: unknown, value: unknown]

export const isSorted = (kind: Kind) => kind === KIND.sortedMap || kind === KIND.sortedSet
export const isSet = (kind: Kind) => kind === KIND.set || kind === KIND.sortedSet

/** How one client's values are written, read and compared. */
export class Values {
  readonly identity: Identity
  /** How far the store settles what it is given. */
  readonly level: Settled
  private readonly options: SerializeOptions
  /** The prototypes of classes with a codec. Their instances are stored whole, whatever is inside. */
  private readonly encoded = new Set<unknown>()

  constructor({ root }: Cursor<unknown>, { types = {}, orders }: SerializeOptions) {
    this.options = { types, orders }
    this.level = levelOf({ root })
    this.identity = identityOf(
      { rowId: root.rowId },
      (a, b) => deepEqual(a, b) || this.areCopies(a, b),
    )
    for (const type of Object.values(types)) {
      if ('encode' in type && typeof type !== 'function') this.encoded.add(type.type.prototype)
    }
    // A codec for one of these is for opaque instances alone.
    for (const { prototype } of [Object, Array, Map, Set]) this.encoded.delete(prototype)
  }

  encode(value: unknown): string {
    return serialize(value, this.options)
  }

  decode(text: string): unknown {
    return deserialize(text, this.options)
  }

  /** `undefined` for a value that is shared whole. */
  kindOf(value: unknown): Kind | undefined {
    const kind = isObject(value) && kindOf(value)
    if (!kind || (this.encoded.size && this.encoded.has(Object.getPrototypeOf(value)))) return
    if (kind === RECORD) return KIND.record
    if (kind === ARRAY) return hasHoles(value as unknown[]) ? undefined : KIND.sequence
    if (!kind.sorted) return KIND[kind.kind]
    return kind.kind === 'map' ? KIND.sortedMap : KIND.sortedSet
  }

  /** The id of a record. Nothing else has one, and a symbol cannot be stored. */
  idOf(value: unknown): unknown {
    const id = isObject(value) && kindOf(value) === RECORD ? this.identity.idOf(value) : undefined
    return typeof id === 'symbol' ? undefined : id
  }

  /** `fresh`, made of the parts of `old` wherever the two are equal. */
  reuse(old: unknown, fresh: unknown): unknown {
    if (Object.is(old, fresh)) return old
    return new Reconciler(this.identity, false, true).value(old, fresh)
  }

  /** `deepEqual` goes by identity for instances and for objects as keys, which a copy does not keep. */
  private areCopies(a: unknown, b: unknown): boolean {
    if (!isObject(a) || !isObject(b) || this.kindOf(a) !== this.kindOf(b)) return false
    try {
      return this.encode(a) === this.encode(b)
    } catch {
      // What cannot be stored is reported when it is written.
      return false
    }
  }
}

/** The entries of a container. A sequence's keys are its indexes, and a set's its members. */
export function entriesOf(container: unknown): Iterable<Entry> {
  const kind = kindOf(container as object)
  if (kind === RECORD) return Object.entries(container as object)
  const isSequence = kind === ARRAY || (isObject(kind) && kind.kind === 'sequence')
  return (isSequence ? itemsOf(container) : contentsOf(container)!).entries()
}

/** Whether two containers of one kind are of one type too, with the same order and setting. */
export const isSameType = (a: unknown, b: unknown): boolean =>
  protocolOf(a) ? sameType(a, b) : Object.getPrototypeOf(a) === Object.getPrototypeOf(b)

/** A container of the same type as `model`. A record takes the model's symbols, which belong to its class. */
export function containerLike(model: unknown, kind: Kind, entries: readonly Entry[]): unknown {
  if (kind === KIND.record) {
    const prototype = Object.getPrototypeOf(model) as object | null
    // With no prototype yet, no key meets a setter.
    const record = prototype === Object.prototype ? {} : Object.create(null)
    for (const [key, value] of entries) putField(record, key as string, value)
    for (const key of Object.getOwnPropertySymbols(model)) {
      Object.defineProperty(record, key, Object.getOwnPropertyDescriptor(model, key)!)
    }
    return Object.setPrototypeOf(record, prototype)
  }
  const isMap = kind === KIND.map || kind === KIND.sortedMap
  const items = isMap ? entries : entries.map(([, value]) => value)
  if (protocolOf(model)) return createLike(model, items)
  return isMap ? new Map(entries) : isSet(kind) ? new Set(items) : items
}
