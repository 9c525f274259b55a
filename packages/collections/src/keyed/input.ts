import { VarveError } from '../protocol/errors'
import { isObject } from '../protocol/plain'

function checkIterable(method: string, items: unknown, expected: string, hint = '') {
  if (typeof (items as Iterable<unknown> | undefined)?.[Symbol.iterator] !== 'function') {
    throw new VarveError('invalid-argument', `${method}: expected ${expected}.${hint}`)
  }
}

/** The members in a new array. `method` is like `SortedSet.from`. */
export function readMembers(method: string, members: Iterable<unknown>): unknown[] {
  checkIterable(method, members, 'an iterable of members')
  return [...members]
}

/** The keys and the values of `[key, value]` pairs, in new arrays. */
export function readPairs(method: string, pairs: Iterable<unknown>): [unknown[], unknown[]] {
  const expected = 'an iterable of [key, value] pairs'
  checkIterable(method, pairs, expected, ' For a plain object, pass Object.entries(object).')
  const keys: unknown[] = []
  const values: unknown[] = []
  for (const pair of pairs) {
    if (!Array.isArray(pair) && !(isObject(pair) && 'length' in pair)) {
      throw new VarveError(
        'invalid-argument',
        `${method}: item ${keys.length} is not a [key, value] pair.`,
      )
    }
    keys.push((pair as unknown[])[0])
    values.push((pair as unknown[])[1])
  }
  return [keys, values]
}
