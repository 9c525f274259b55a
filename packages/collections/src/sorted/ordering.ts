import type { Search } from '../btree/node'
import { VarveError } from '../protocol/errors'
import { checkedOrder, defaultCompare, type Compare } from '../protocol/order'

/** A comparator with all that is made from it, shared by every version of a collection. */
export interface Ordering {
  /** What the user passed. */
  readonly given: Compare | undefined
  readonly compare: Compare
  readonly search: Search
}

function searchBy(compare: Compare, keys: readonly unknown[], key: unknown): number {
  let low = 0
  let high = keys.length
  while (low < high) {
    const middle = (low + high) >> 1
    const order = compare(key, keys[middle])
    if (order > 0) low = middle + 1
    else if (order < 0) high = middle
    else return middle
  }
  return ~low
}

// Numbers and strings each have a loop of their own, in which the engine sees one type and no call.

function searchNumbers(keys: readonly number[], key: number): number {
  let low = 0
  let high = keys.length
  while (low < high) {
    const middle = (low + high) >> 1
    const other = keys[middle]!
    if (key === other) return middle
    if (key < other) high = middle
    else low = middle + 1
  }
  return ~low
}

/** Comparing strings is costly, so this tests for equality only at the end. */
function searchStrings(keys: readonly string[], key: string): number {
  let low = 0
  let high = keys.length
  while (low < high) {
    const middle = (low + high) >> 1
    if (key < keys[middle]!) high = middle
    else low = middle + 1
  }
  return low && keys[low - 1] === key ? low - 1 : ~low
}

/** All keys are of one kind under the default order, so the first speaks for the rest. */
const searchByDefault: Search = (keys, key) => {
  if (typeof key === 'number' && typeof keys[0] === 'number' && key === key) {
    return searchNumbers(keys as number[], key)
  }
  if (typeof key === 'string' && typeof keys[0] === 'string') {
    return searchStrings(keys as string[], key)
  }
  return searchBy(defaultCompare, keys, key)
}

const DEFAULT: Ordering = { given: undefined, compare: defaultCompare, search: searchByDefault }

export function orderingOf(given: Compare | undefined): Ordering {
  if (given === undefined) return DEFAULT
  const compare = checkedOrder(given)
  return { given, compare, search: (keys, key) => searchBy(compare, keys, key) }
}

/** The key as it is stored. Throws unless the order can place it, and so find it again. */
export function admit({ given, compare }: Ordering, key: unknown): unknown {
  // The commonest keys need no trial.
  const isPlain = !given && (typeof key === 'string' || (typeof key === 'number' && key === key))
  if (!isPlain && compare(key, key) !== 0) {
    throw new VarveError('unorderable', 'The comparator must return zero for a key and itself.')
  }
  return key === 0 && !given ? 0 : key
}
