// Builds a large container an entry at a time. Each is settled as it comes, so that a store
// takes the result without walking it again.
import { hashedFiller } from '@varve/collections/fill'
import {
  FROZEN,
  isOpaque,
  protocolOf,
  UNCHECKED,
  type Collection,
  type Settled,
} from '@varve/collections/protocol'
import { createLike } from '../value/containers'
import { putField } from '../value/fields'
import { ARRAY, kindOf, RECORD, type Fields } from '../value/kind'
import { freeze } from './freeze'
import { noteSettled } from './settled'
import { settle } from './settle'

export interface Assembly {
  /** A sequence ignores the key, and a set's is its member. */
  add(value: unknown, key: unknown): void
  /** Yields wherever its caller may pause. */
  finish(): Generator<void, unknown>
}

/** A container of the same type with no entries, or `undefined` for an indivisible value. */
export function emptyLike(value: object): object | undefined {
  const kind = !isOpaque(value) && kindOf(value)
  if (!kind) return undefined
  if (protocolOf(value)) return createLike(value, [])
  if (kind !== RECORD && kind !== ARRAY) return kind.kind === 'map' ? new Map() : new Set()
  // A symbol may be the mark that makes an instance a record.
  const empty = (kind === ARRAY ? [] : {}) as Fields
  if (kind === RECORD) {
    for (const key of Object.getOwnPropertySymbols(value)) {
      Object.defineProperty(empty, key, Object.getOwnPropertyDescriptor(value, key)!)
    }
  }
  return Object.setPrototypeOf(empty, Object.getPrototypeOf(value)) as object
}

/** Starts on a container like `empty`, which it may fill in place. */
export function assemble(empty: object, level: Settled): Assembly {
  const protocol = protocolOf(empty)
  const isKeyed = protocol && protocol.kind !== 'sequence'
  // Other sequences are slow to add to at their end, or may not grow at all.
  const growsInPlace = isKeyed || protocol?.name === 'ImmutableVector'
  const target = growsInPlace ? protocol!.edit(empty as Collection) : protocol ? [] : empty
  const isSequence = protocol ? !isKeyed : Array.isArray(target)
  const filler = hashedFiller(target)
  let size = 0
  function put(value: unknown, key: unknown) {
    if (level !== UNCHECKED) value = settle(value, level)
    size++
    if (isSequence) return (target as unknown[]).push(value)
    if (level !== UNCHECKED) key = settle(key, level)
    if (filler) filler.add(key, value)
    else if (isKeyed) protocol.insert(target as Collection, key, value)
    else if (target instanceof Map) target.set(key, value)
    else if (target instanceof Set) target.add(value)
    else putField(target as Fields, String(key), value)
  }
  return {
    add: put,
    *finish() {
      if (filler) yield* filler.finish()
      const built = !protocol
        ? target
        : growsInPlace
          ? protocol.seal(target as Collection, level)
          : protocol.seal(createLike(empty, target as unknown[]), level, (item) => item)
      if (!protocol) noteSettled(built, level, size)
      if (level === FROZEN) freeze(built)
      return built
    },
  }
}
