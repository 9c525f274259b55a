import {
  accessOf,
  checkIndex,
  protocolOf,
  refuse,
  type Collection,
} from '@varve/collections/protocol'

/** The most items that a buffer can be asked to make room for. */
const MAX_CAPACITY = 2 ** 30

export const nameOf = (buffer: Collection): string => protocolOf(buffer)!.name

/** Whether `index` is an integer from 0 to below `size`. */
export const isIndex = (index: unknown, size: number): index is number =>
  typeof index === 'number' && index >>> 0 === index && index < size

/** Throws a `RangeError` unless `index` is an integer from `min` to `max`. */
export function checkPosition(
  buffer: Collection,
  method: string,
  index: number,
  max: number,
  min = 0,
) {
  // The method's full name is put together only for the error.
  if (isIndex(index, max + 1) && index >= min) return
  checkIndex(`${nameOf(buffer)}.${method}`, index, buffer.size, max, min)
}

/** Throws a `RangeError` unless `count` is a whole number up to `max`. */
export function checkCount(buffer: Collection, method: string, count: number, max = Infinity) {
  if (Number.isInteger(count) && count >= 0 && count <= max) return
  const allowed = max === Infinity ? '0 or more' : `0 to ${max}`
  throw new RangeError(
    `${nameOf(buffer)}.${method}: ${String(count)} is not a valid number of items (allowed: ${allowed}).`,
  )
}

/** The capacity for `additional` more items. Throws a `RangeError` if there can be none. */
export function capacityFor(buffer: Collection, method: string, additional: number): number {
  checkCount(buffer, method, additional, MAX_CAPACITY - buffer.size)
  return buffer.size + additional
}

/** Throws unless `other` is a buffer of the same class, or the draft of one. */
export function checkSameClass(buffer: Collection, method: string, other: unknown, hint = '') {
  const name = nameOf(buffer)
  if (protocolOf(other)?.name !== name) {
    refuse(`${name}.${method} needs another ${name}.${hint}`)
  }
}

/** Throws unless `append` can move the items of `other` into `buffer`. */
export function checkAppend(buffer: Collection, other: unknown, hint: string) {
  checkSameClass(buffer, 'append', other, hint)
  if ((accessOf(other)?.peek() ?? other) === buffer) {
    refuse(
      `${nameOf(buffer)}.append empties its argument, so it cannot take the receiver. Pass a clone().`,
    )
  }
}
