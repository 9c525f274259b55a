import { isIterable, refuse } from '../protocol/checks'
import { isObject } from '../protocol/plain'

/** The keys and the values of `[key, value]` pairs, in new arrays. */
export function readPairs(method: string, pairs: Iterable<unknown>): [unknown[], unknown[]] {
  if (!isIterable(pairs)) {
    refuse(
      `${method}: expected an iterable of [key, value] pairs. For a plain object, pass Object.entries(object).`,
    )
  }
  const keys: unknown[] = []
  const values: unknown[] = []
  for (const pair of pairs) {
    if (!Array.isArray(pair) && !(isObject(pair) && 'length' in pair)) {
      refuse(`${method}: item ${keys.length} is not a [key, value] pair.`)
    }
    keys.push((pair as unknown[])[0])
    values.push((pair as unknown[])[1])
  }
  return [keys, values]
}
