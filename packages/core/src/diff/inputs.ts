import { current, isDraft } from '../draft/produce'

/** The present value of a draft, or the value itself. */
export const undrafted = <T>(value: T): T => (isDraft(value) ? (current(value) as T) : value)

/** Whether an array lacks an index below its length. */
export const hasHoles = (array: readonly unknown[]): boolean =>
  // `includes` takes a hole for `undefined`, and rules out most arrays at native speed.
  array.includes(undefined) && array.findIndex((_, index) => !(index in array)) >= 0

/** A key or a value as an error message shows it. */
export function show(key: unknown): string {
  if (typeof key === 'string') return JSON.stringify(key)
  if (typeof key === 'function') return 'a function'
  if (typeof key !== 'object' || !key) return String(key)
  return Array.isArray(key) ? 'an array' : key instanceof Date ? 'a date' : 'an object'
}
