import type { Columns } from '../btree/node'
import { admit, type Ordering } from './ordering'

/** A typed array sorts with no call for each comparison, which is several times as fast. */
function sortNumbers({ search }: Ordering, keys: unknown[], values: unknown[]): Columns {
  const sorted = new Float64Array(keys as number[]).sort()
  const marks: unknown[] = []
  for (let index = 0; index < sorted.length; index++) {
    const key = sorted[index]!
    // `| 0` turns a whole number back into the engine's unboxed integer.
    if (!index || key !== sorted[index - 1]) marks.push((key | 0) === key ? key | 0 : key)
  }
  if (keys === values) return { marks, keys: marks, items: marks }
  const items = new Array<unknown>(marks.length)
  keys.forEach((key, index) => (items[search(marks, key)] = values[index]))
  return { marks, keys: marks, items }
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
  if (rising) return { marks: keys, keys, items: values }
  if (!ordering.given && keys.every((key) => typeof key === 'number')) {
    return sortNumbers(ordering, keys, values)
  }
  if (!ordering.given && keys === values && keys.every((key) => typeof key === 'string')) {
    // The default order of strings is that of `sort` itself, which needs no callback.
    const marks = keys.sort().filter((key, index) => !index || key !== keys[index - 1])
    return { marks, keys: marks, items: marks }
  }
  const marks: unknown[] = []
  const items = keys === values ? marks : []
  for (const index of keys.map((_, index) => index).sort((a, b) => compare(keys[a], keys[b]))) {
    if (!marks.length || compare(marks[marks.length - 1], keys[index])) marks.push(keys[index])
    if (items !== marks) items[marks.length - 1] = values[index]
  }
  return { marks, keys: marks, items }
}
