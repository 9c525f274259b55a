import { refuse } from './checks'
import { warnOfUnknownOptions } from './development'
import { checkOverflow, VarveError } from './errors'
import { isObject } from './plain'

/** Negative when `a` comes first, positive when `b` does, and zero when they are the same key. */
export type Compare<T = unknown> = (a: T, b: T) => number

/** The ends of a range of keys. `gt` and `lt` leave their key out; a missing end is unbounded. */
export interface Bounds<K> {
  readonly gt?: K
  readonly gte?: K
  readonly lt?: K
  readonly lte?: K
}

/** Where a key is, or where it would go. */
export interface Rank {
  readonly found: boolean
  readonly index: number
}

function describeKey(key: unknown): string {
  if (key instanceof Date) return Number.isNaN(key.getTime()) ? 'an invalid date' : 'a date'
  if (Array.isArray(key)) return 'a tuple'
  if (key == null || Number.isNaN(key)) return String(key)
  return typeof key === 'object' ? 'an object' : `a ${typeof key}`
}

/** Item by item. A tuple that another begins with comes first. */
export function compareTuples(a: readonly unknown[], b: readonly unknown[], compare: Compare) {
  const shared = Math.min(a.length, b.length)
  for (let index = 0; index < shared; index++) {
    const order = compare(a[index], b[index])
    if (order) return order
  }
  return a.length - b.length
}

/** Orders numbers, strings, bigints, dates and tuples of them. NaN and mixed kinds throw. */
export function defaultCompare(a: unknown, b: unknown): number {
  if (typeof a === 'number' && typeof b === 'number') {
    if (a < b) return -1
    if (a > b) return 1
    if (a === b) return 0
  } else if (typeof a === 'string' && typeof b === 'string') {
    return a < b ? -1 : a === b ? 0 : 1
  } else if (typeof a === 'bigint' && typeof b === 'bigint') {
    return a < b ? -1 : a === b ? 0 : 1
  } else if (Array.isArray(a) && Array.isArray(b)) {
    try {
      return compareTuples(a, b, defaultCompare)
    } catch (error) {
      checkOverflow(error)
      throw error
    }
  } else if (a instanceof Date && b instanceof Date) {
    const gap = a.getTime() - b.getTime()
    if (!Number.isNaN(gap)) return gap
  }
  throw new VarveError(
    'unorderable',
    `The default order cannot compare ${describeKey(a)} with ${describeKey(b)}. It covers numbers, ` +
      'strings, bigints, dates and tuples of them, one kind at a time. Pass a comparator for others.',
  )
}

/**
 * The comparator to run for a user's optional one. An answer that is no number, such as the
 * boolean of `a > b`, would misplace keys silently, so it throws. Comparing a key with itself
 * before adding it shows whether the order can place it, even in an empty collection.
 */
export function checkedOrder<T>(compare: Compare<T> | undefined): Compare<T> {
  if (compare === undefined) return defaultCompare
  if (typeof compare !== 'function') {
    refuse('A comparator must be a function (a, b) => number.')
  }
  return (a, b) => {
    const order = compare(a, b)
    if (typeof order === 'number' && order === order) return order
    throw new VarveError(
      'unorderable',
      `The comparator returned ${String(order)}. It must return a negative number, zero or a positive number.`,
    )
  }
}

/** The positions `[start, end)` that `bounds` covers among `size` sorted keys. */
export function positionsOf<K>(
  method: string,
  bounds: Bounds<K>,
  size: number,
  compare: Compare<K>,
  rank: (key: K) => Rank,
): [start: number, end: number] {
  if (!isObject(bounds) || Array.isArray(bounds) || bounds instanceof Date) {
    refuse(`${method}: expected bounds such as { gte, lt }.`)
  }
  warnOfUnknownOptions(method, bounds, ['gt', 'gte', 'lt', 'lte'])
  const { gt, gte, lt, lte } = bounds
  if ((gt !== undefined && gte !== undefined) || (lt !== undefined && lte !== undefined)) {
    throw new RangeError(`${method}: give at most one of gt and gte, and one of lt and lte.`)
  }
  const low = gt === undefined ? gte : gt
  const high = lt === undefined ? lte : lt
  if (low !== undefined && high !== undefined && compare(low, high) > 0) {
    throw new RangeError(`${method}: the lower bound is above the upper bound.`)
  }
  const position = (key: K, pastIt: boolean) => {
    const { found, index } = rank(key)
    return found && pastIt ? index + 1 : index
  }
  const start = low === undefined ? 0 : position(low, gt !== undefined)
  const end = high === undefined ? size : position(high, lt === undefined)
  return [start, Math.max(start, end)]
}
