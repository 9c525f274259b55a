import { isIterable, refuse } from '../protocol/checks'
import { isObject } from '../protocol/plain'

/** The keys and the values of `[key, value]` pairs, in new arrays. */
export function readPairs(method: string, pairs: Iterable<unknown>): [unknown[], unknown[]] {
  if (!isIterable(pairs)) {
    refuse(
      `${method}: expected an iterable of [key, value] pairs. For a plain object, pass Object.entries(object).`,
    )
  }
  // Growing a long array step by step costs more than filling it.
  const length = Array.isArray(pairs) ? pairs.length : 0
  const keys = new Array<unknown>(length)
  const values = new Array<unknown>(length)
  let index = 0
  for (const pair of pairs) {
    if (!Array.isArray(pair) && !(isObject(pair) && 'length' in pair)) {
      refuse(`${method}: item ${index} is not a [key, value] pair.`)
    }
    keys[index] = (pair as unknown[])[0]
    values[index++] = (pair as unknown[])[1]
  }
  return [keys, values]
}
