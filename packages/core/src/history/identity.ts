import { deepEqual, isObject } from '@varve/collections/protocol'
import { diff } from '../diff/diff'
import { contentsOf } from '../value/contents'

/** A record's own `id`, where that is no object. */
export function idOf(item: unknown): unknown {
  const id = isObject(item) && Object.hasOwn(item, 'id') ? (item as { id: unknown }).id : undefined
  return isObject(id) || id === null ? undefined : id
}

/** Flags and empty values are the same in many unrelated rows, so sharing one proves nothing. */
function isTelling(value: unknown): boolean {
  if (isObject(value)) return contentsOf(value)?.size !== 0
  return value != null && value !== '' && typeof value !== 'boolean'
}

/** Whether as much of `before` is still there in `after` as has changed. */
export function isAlike(before: unknown, after: unknown): boolean {
  const old = contentsOf(before)
  const now = contentsOf(after)
  if (!old || old.name !== now?.name) return deepEqual(before, after)
  if (old.kind !== 'record') {
    const losses = diff(before, after).filter(({ op, path }) => op !== 'add' || path.length > 1)
    return losses.length * 2 <= old.size
  }
  let balance = 0
  for (const [key, value] of old.entries()) {
    if (Object.is(value, now.get(key))) balance += +isTelling(value)
    else if (!isAlike(value, now.get(key))) balance--
  }
  return balance >= 0
}
