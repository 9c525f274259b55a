// What views do outside production alone: they report mistakes that would give a wrong result.
import { DEVELOPMENT, inDevelopment, isObject } from '@varve/collections/protocol'
import { ARRAY, kindOf, RECORD } from '../value/kind'
import { shallowEqual } from '../value/shallow-equal'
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

const asMade = /* @__PURE__ */ new WeakMap<object, unknown>()

/**
 * The function of a `map` with no parameter. Programs rely on it for copies that they may write to,
 * so its results are not frozen. A copy of each is kept instead, for `warnOfWrites`.
 */
export function withCopies<Row extends unknown[]>(transform: (...row: Row) => unknown) {
  if (!DEVELOPMENT) return transform
  return (...row: Row) => {
    const result = transform(...row)
    if (isObject(result) && Object.isFrozen(row[0]) && !Object.isFrozen(result)) {
      const kind = kindOf(result)
      if (kind === RECORD) asMade.set(result, { ...result })
      else if (kind === ARRAY) asMade.set(result, (result as unknown[]).slice())
    }
    return result
  }
}

export function warnOfWrites(results: () => unknown[]) {
  inDevelopment((warn) => {
    const isWritten = (result: unknown) =>
      isObject(result) && asMade.has(result) && !shallowEqual(asMade.get(result), result)
    if (!results().some(isWritten)) return
    warn(
      'A row that map has made was written to. Later links keep what they have read from it, and the write is lost when its source row changes. Edit the store instead.',
    )
  })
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
