// What views do outside production alone: they report mistakes that would give a wrong result.
import { DEVELOPMENT, inDevelopment, isObject } from '@varve/collections/protocol'
import { ARRAY, kindOf, RECORD } from '../value/kind'
import { show } from '../value/show'

/**
 * Freezes a plain object or array that a function has made of frozen values, since later links
 * keep what they have read from it. Values of a store that does not freeze are left alone.
 */
export function freezeResult<T>(result: T, row: unknown, match?: unknown): T {
  if (DEVELOPMENT && isObject(result) && Object.isFrozen(row) && Object.isFrozen(match)) {
    const kind = kindOf(result)
    if (kind === RECORD || kind === ARRAY) Object.freeze(result)
  }
  return result
}

/** The function of `groupBy` or `keyBy`, with a warning for keys that `sortBy` would take by value. */
export function withKeyCheck<Row extends unknown[]>(
  method: string,
  keyOf: (...row: Row) => unknown,
) {
  let hasWarned = false
  if (!DEVELOPMENT) return keyOf
  return (...row: Row) => {
    const key = keyOf(...row)
    if (!hasWarned && (Array.isArray(key) || key instanceof Date)) {
      hasWarned = true
      inDevelopment((warn) =>
        warn(
          `${method} got ${show(key)} as a key, which equals no other with the same contents. Use a string or a number, such as JSON.stringify([a, b]) or date.getTime().`,
        ),
      )
    }
    return key
  }
}
