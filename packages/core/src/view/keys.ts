import {
  compareTuples,
  defaultCompare,
  VarveError,
  type Compare,
} from '@varve/collections/protocol'
import { show } from '../value/show'

/** `undefined`, `null`, NaN and an invalid date have no place in an order. */
export const isMissing = (key: unknown): boolean =>
  key == null || key !== key || (key instanceof Date && Number.isNaN(key.getTime()))

/**
 * The order of a view's keys: `given`, or else the default order with booleans too, times
 * `direction`. Missing keys come last either way, and `given` never sees one.
 */
export function keyOrder(direction: 1 | -1, given?: Compare): Compare {
  function ascending(a: unknown, b: unknown): number {
    if (a === b) return 0
    // Numbers are the usual case. Only NaN passes both tests by.
    if (!given && typeof a === 'number' && typeof b === 'number') {
      if (a < b) return -1
      if (a > b) return 1
    }
    if (!given && typeof a === 'string' && typeof b === 'string') return a < b ? -1 : 1
    if (isMissing(a) || isMissing(b)) return (+isMissing(a) - +isMissing(b)) * direction
    if (given) return given(a, b)
    if (typeof a === 'boolean' || typeof b === 'boolean') {
      if (typeof a === typeof b) return Number(a) - Number(b)
      throw new VarveError(
        'unorderable',
        `A view cannot compare ${show(a)} with ${show(b)}: booleans are ordered only among themselves.`,
      )
    }
    if (Array.isArray(a) && Array.isArray(b)) return compareTuples(a, b, ascending)
    return defaultCompare(a, b)
  }
  return direction > 0 ? ascending : (a, b) => -ascending(a, b)
}

/** `keyOrder`, for the indexes of `keys`. */
export function indexOrder(
  keys: ArrayLike<unknown>,
  direction: 1 | -1,
  given?: Compare,
): Compare<number> {
  let numbers = 0
  let strings = 0
  for (let index = 0; index < keys.length && !given; index++) {
    const key = keys[index]
    if (typeof key === 'string') strings++
    else if (typeof key === 'number' && key === key) numbers++
  }
  // Keys of one primitive kind need no checks in the comparator, which is most of a sort's time.
  if (numbers === keys.length) {
    const values = keys instanceof Float64Array ? keys : new Float64Array(keys as number[])
    return (a, b) =>
      values[a]! < values[b]! ? -direction : values[a]! > values[b]! ? direction : 0
  }
  if (strings === keys.length) {
    const texts = keys as ArrayLike<string>
    return (a, b) => (texts[a] === texts[b] ? 0 : texts[a]! < texts[b]! ? -direction : direction)
  }
  const compare = keyOrder(direction, given)
  return (a, b) => compare(keys[a], keys[b])
}
