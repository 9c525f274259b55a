import { accessOf, isObject, isPlainObject, type Collection } from '@varve/collections/protocol'
import { sameFields } from './fields'
import { kindOf } from './kind'

/**
 * Whether two values are the same, or containers of one kind with the very same members: plain
 * arrays or objects, collections, Maps or Sets. O(members), less the nodes that collections share.
 *
 * @example
 * shallowEqual([1, 'a'], [1, 'a']) // true
 * shallowEqual([{}], [{}]) // false
 */
export function shallowEqual(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true
  if (!isObject(a) || !isObject(b)) return false
  if (Array.isArray(a) ? Array.isArray(b) : isPlainObject(a) && isPlainObject(b)) {
    return sameFields(a, b)
  }
  const kind = kindOf(a)
  return (
    isObject(kind) &&
    kind === kindOf(b) &&
    !accessOf(a) &&
    !accessOf(b) &&
    kind.same(a as Collection, b as Collection)
  )
}
