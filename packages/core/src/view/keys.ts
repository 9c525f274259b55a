import { defaultCompare } from '@varve/collections/protocol'

/** `undefined`, `null`, NaN and an invalid date have no place in an order. */
export const isMissing = (key: unknown): boolean =>
  key == null || key !== key || (key instanceof Date && Number.isNaN(key.getTime()))

/** The default order times `direction`, with booleans too, and missing keys last either way. */
export function compareKeys(a: unknown, b: unknown, direction: 1 | -1): number {
  if (a === b) return 0
  // Numbers are the usual case. Only NaN passes both tests by.
  if (typeof a === 'number' && typeof b === 'number') {
    if (a < b) return -direction
    if (a > b) return direction
  }
  if (isMissing(a) || isMissing(b)) return +isMissing(a) - +isMissing(b)
  if (typeof a === 'boolean' && typeof b === 'boolean') return (+a - +b) * direction
  if (!Array.isArray(a) || !Array.isArray(b)) return defaultCompare(a, b) * direction
  for (let index = 0; index < a.length && index < b.length; index++) {
    const order = compareKeys(a[index], b[index], direction)
    if (order) return order
  }
  return (a.length - b.length) * direction
}

/** The indexes of `keys` in the order of `compareKeys`, ties ascending. */
export function sortedIndexes(keys: ArrayLike<unknown>, direction: 1 | -1): number[] {
  const present: number[] = []
  const missing: number[] = []
  let numbers = 0
  let strings = 0
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index]
    if (isMissing(key)) missing.push(index)
    else {
      present.push(index)
      if (typeof key === 'number') numbers++
      else if (typeof key === 'string') strings++
    }
  }
  // Keys of one primitive kind need no checks in the comparator, which is most of a sort's time.
  if (numbers === present.length) {
    const values = new Float64Array(keys.length)
    for (const index of present) values[index] = (keys[index] as number) * direction
    present.sort((a, b) => (values[a]! < values[b]! ? -1 : values[a]! > values[b]! ? 1 : 0))
  } else if (strings === present.length) {
    const texts = keys as ArrayLike<string>
    present.sort((a, b) =>
      texts[a] === texts[b] ? 0 : texts[a]! < texts[b]! ? -direction : direction,
    )
  } else present.sort((a, b) => compareKeys(keys[a], keys[b], direction))
  return missing.length ? present.concat(missing) : present
}
