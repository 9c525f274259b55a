import type { Columns } from '../btree/node'
import { admit, type Ordering } from './ordering'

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
  const marks: unknown[] = []
  const items = keys === values ? marks : []
  for (const index of keys.map((_, index) => index).sort((a, b) => compare(keys[a], keys[b]))) {
    if (!marks.length || compare(marks[marks.length - 1], keys[index])) marks.push(keys[index])
    if (items !== marks) items[marks.length - 1] = values[index]
  }
  return { marks, keys: marks, items }
}
