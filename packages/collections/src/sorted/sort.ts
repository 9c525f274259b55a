import { FILL, Node, stackLeaves, type Columns } from '../btree/node'
import { admit, type Ordering } from './ordering'

/**
 * The tree of an array of members, or of pairs, that is in strictly rising order; otherwise
 * `undefined`. It fills the leaves directly, because whole columns would cost more than the rest.
 */
export function risingTree(ordering: Ordering, input: unknown, ofPairs: boolean): Node | undefined {
  if (!Array.isArray(input) || !input.length) return undefined
  const { given, compare } = ordering
  const leaves: Node[] = []
  let previous: unknown
  for (let start = 0; start < input.length; start += FILL) {
    const keys: unknown[] = input.slice(start, start + FILL)
    const items = ofPairs ? keys.slice() : keys
    for (let at = 0; at < keys.length; at++) {
      let key = keys[at]
      if (ofPairs) {
        if (!Array.isArray(key)) return undefined
        items[at] = key[1]
        keys[at] = key = key[0]
      }
      // A number above another number needs no trial, unless it may be -0.
      if (
        given ||
        typeof key !== 'number' ||
        typeof previous !== 'number' ||
        !(key > previous) ||
        !key
      ) {
        keys[at] = key = admit(ordering, key)
        if (start + at && !(compare(previous, key) < 0)) return undefined
      }
      previous = key
    }
    leaves.push(new Node(undefined, 0, keys.length, keys, keys, items, true))
  }
  return stackLeaves(leaves)
}

const isInteger32 = (key: unknown) => typeof key === 'number' && (key | 0) === key

/** The indexes of 32-bit integers in rising order, ties as they came: a radix sort, in O(n). */
function orderOfIntegers(keys: readonly number[]): Uint32Array {
  let order = new Uint32Array(keys.length).map((_, index) => index)
  let spare = new Uint32Array(keys.length)
  for (let shift = 0; shift < 32; shift += 11) {
    // Flipping the sign bit puts negative numbers first.
    const digit = (key: number) => ((key ^ (1 << 31)) >>> shift) & 2047
    const next = new Uint32Array(2049)
    for (let at = 0; at < keys.length; at++) next[digit(keys[at]!) + 1]!++
    for (let at = 1; at < next.length; at++) next[at]! += next[at - 1]!
    for (let at = 0; at < keys.length; at++) spare[next[digit(keys[order[at]!]!)]!++] = order[at]!
    ;[order, spare] = [spare, order]
  }
  return order
}

/** A typed array sorts with no call for each comparison, which is several times as fast. */
function sortNumbers({ search }: Ordering, keys: unknown[], values: unknown[]): Columns {
  const sorted = new Float64Array(keys as number[]).sort()
  const sortKeys: unknown[] = []
  for (let index = 0; index < sorted.length; index++) {
    const key = sorted[index]!
    // `| 0` turns a whole number back into the engine's unboxed integer.
    if (!index || key !== sorted[index - 1]) sortKeys.push((key | 0) === key ? key | 0 : key)
  }
  if (keys === values) return { sortKeys, keys: sortKeys, items: sortKeys }
  const items = new Array<unknown>(sortKeys.length)
  keys.forEach((key, index) => (items[search(sortKeys, key)] = values[index]))
  return { sortKeys, keys: sortKeys, items }
}

/**
 * Puts entries in order, in O(n) if they are in order already. Of equal keys the first stays, with
 * the last value. For a set, `keys` and `values` are one array.
 */
export function sortEntries(ordering: Ordering, keys: unknown[], values: unknown[]): Columns {
  const { compare } = ordering
  let rising = true
  for (let index = 0; index < keys.length; index++) {
    keys[index] = admit(ordering, keys[index])
    if (rising && index) rising = compare(keys[index - 1], keys[index]) < 0
  }
  if (rising) return { sortKeys: keys, keys, items: values }
  // The radix sort's tables pay for themselves only on a long input.
  const byRadix = !ordering.given && keys.length > 1000 && keys.every(isInteger32)
  if (!byRadix && !ordering.given && keys.every((key) => typeof key === 'number')) {
    return sortNumbers(ordering, keys, values)
  }
  if (!ordering.given && keys === values && keys.every((key) => typeof key === 'string')) {
    // The default order of strings is that of `sort` itself, which needs no callback.
    const sortKeys = keys.sort().filter((key, index) => !index || key !== keys[index - 1])
    return { sortKeys, keys: sortKeys, items: sortKeys }
  }
  const order = byRadix
    ? orderOfIntegers(keys as number[])
    : keys.map((_, index) => index).sort((a, b) => compare(keys[a], keys[b]))
  const sortKeys = new Array<unknown>(keys.length)
  const items = keys === values ? sortKeys : new Array<unknown>(keys.length)
  let size = 0
  for (let at = 0; at < order.length; at++) {
    const index = order[at]!
    if (!size || compare(sortKeys[size - 1], keys[index])) sortKeys[size++] = keys[index]
    if (items !== sortKeys) items[size - 1] = values[index]
  }
  sortKeys.length = items.length = size
  return { sortKeys, keys: sortKeys, items }
}
