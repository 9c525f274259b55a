import { checkDepth, deepEqual, isObject } from '@varve/collections/protocol'
import { diff } from '../diff/diff'
import { contentsOf } from '../value/contents'
import { kindOf, RECORD } from '../value/kind'

/** A record's own `id`, where that is no object. */
export function idOf(item: unknown): unknown {
  const id = isObject(item) && Object.hasOwn(item, 'id') ? (item as { id: unknown }).id : undefined
  return isObject(id) || id === null ? undefined : id
}

/** Flags, zeros and empty values are the same in many unrelated rows, so sharing one proves nothing. */
function isTelling(value: unknown): boolean {
  if (isObject(value)) return contentsOf(value)?.size !== 0
  return value != null && value !== '' && value !== 0 && typeof value !== 'boolean'
}

export type Field = readonly [key: string, value: unknown]

const fieldsOfType = (item: unknown, type: 'string' | 'number'): Field[] =>
  isObject(item) && kindOf(item) === RECORD
    ? Object.entries(item).filter(([, value]) => typeof value === type && value)
    : []

/** A record's fields that hold text, in order. Text is what most often names a row. */
export const textsOf = (item: unknown) => fieldsOfType(item, 'string')

/** A record's fields that hold a number other than zero, in order. */
export const numbersOf = (item: unknown) => fieldsOfType(item, 'number')

/**
 * For a row with no text field of its own, such as a tuple: whether the first text inside it is
 * still there. `undefined` if it has none. The items of a nested sequence are rows of their own.
 */
export function keepsFirstText(before: unknown, after: unknown, depth = 0): boolean | undefined {
  if (typeof before === 'string' && before) return before === after
  const old = contentsOf(before)
  const now = contentsOf(after)
  if (!old) return undefined
  checkDepth(depth)
  for (const [key, value] of old.entries()) {
    if (old.kind === 'record' || old.kind === 'map') {
      const kept = keepsFirstText(value, now?.kind === old.kind && now.get(key), depth + 1)
      if (kept !== undefined) return kept
    } else if (typeof value === 'string' && value) {
      return !!now && [...now.entries()].some(([, other]) => other === value)
    }
  }
  return undefined
}

/** Whether more of `before` is still there in `after` than has changed, by `margin` fields. */
export function isAlike(before: unknown, after: unknown, margin = 0): boolean {
  const old = contentsOf(before)
  const now = contentsOf(after)
  if (!old || old.name !== now?.name) return deepEqual(before, after)
  if (old.kind !== 'record') {
    const losses = diff(before, after).filter(({ op, path }) => op !== 'add' || path.length > 1)
    return losses.length * 2 <= old.size
  }
  let balance = 0
  for (const [key, value] of old.entries()) {
    if (Object.is(value, now.get(key))) balance += +(key === 'id' || isTelling(value))
    else if (!isAlike(value, now.get(key))) balance--
  }
  return balance >= margin
}
