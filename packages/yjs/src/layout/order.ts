// An entry's place among its siblings is an order key, which can always be made between two others.
// Two clients that insert at one spot make the same key, so entries sort by their position: the key
// and then a few digits from the entry's name. There is room between any two positions.
import { generateKeyBetween, generateNKeysBetween } from 'fractional-indexing'
import { hash32 } from './hash'

const DIGITS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz'
const WIDTH = 5

/** The longest order key that is read. Those that are written are far shorter. */
const MAX_LENGTH = 1000

/** The order key of a value that needs none: the root, and the entries of sorted collections. */
export const ANY_ORDER = 'a0'

function digitsOf(number: number, digits: string): string {
  let text = ''
  for (let count = WIDTH; count--; number = Math.floor(number / digits.length)) {
    text = digits[number % digits.length] + text
  }
  return text
}

/** The order key of the entry at an index of a part. `e` announces an integer of five digits. */
export const orderAt = (index: number): string => `e${digitsOf(index, DIGITS)}`

// A key must not end in a zero.
const NOT_ZERO = DIGITS.slice(1)

export const positionOf = (order: string, name: string): string =>
  order + digitsOf(hash32(name), NOT_ZERO)

export function isOrder(order: unknown): order is string {
  if (typeof order !== 'string' || order.length > MAX_LENGTH) return false
  try {
    // The library throws at a key that it could not go on from, in either direction.
    generateKeyBetween(generateKeyBetween(null, order), order)
    return /^[\dA-Za-z]+$/.test(order)
  } catch {
    return false
  }
}

/**
 * Ascending order keys whose positions lie between two positions, whatever their names. `null` is
 * an end of the list. Gives `undefined` if there is no such run of keys of at most `maxLength`.
 */
export function ordersBetween(
  low: string | null,
  high: string | null,
  count: number,
  maxLength: number,
): string[] | undefined {
  if (low && high && low >= high) return undefined
  const orders = generateNKeysBetween(low, high, count)
  for (let index = count, next = high; index--; next = orders[index]!) {
    let order = orders[index]!
    // The digits that follow a key would decide against one that starts with it.
    while (next?.startsWith(order)) {
      order = low || index ? generateKeyBetween(order, next) : generateKeyBetween(null, order)
    }
    if (order.length > maxLength) return undefined
    orders[index] = order
  }
  return orders
}
