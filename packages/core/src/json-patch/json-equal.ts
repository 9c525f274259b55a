import { checkDescent } from '@varve/collections/protocol'
import { contentsOf, type Contents } from '../value/contents'

const isList = ({ kind }: Contents) => kind === 'sequence' || kind === 'set'

const atomOf = (value: unknown) => (value instanceof Date ? value.toJSON() : value)

/** Equality as the `test` operation has it: a vector or a set is an array, and a map an object. */
export function jsonEqual(a: unknown, b: unknown, depth = 0, ancestors: unknown[] = []): boolean {
  if (a === b) return true
  const first = contentsOf(a)
  const second = contentsOf(b)
  if (!first || !second) return atomOf(a) === atomOf(b)
  checkDescent(ancestors, depth, a, b)
  if (isList(first) !== isList(second)) {
    // A map's `toJSON` gives its entries.
    const [map, list] = isList(first) ? [second, a] : [first, b]
    return map.kind === 'map' && jsonEqual([...map.entries()], list, depth + 1, ancestors)
  }
  if (first.size !== second.size) return false
  const membersOf = (contents: Contents) =>
    new Map(
      Array.from(contents.entries(), ([key, value], position) => [
        isList(contents) ? position : typeof key === 'number' ? String(key) : key,
        value,
      ]),
    )
  const others = membersOf(second)
  for (const [key, value] of membersOf(first)) {
    if (!others.has(key) || !jsonEqual(value, others.get(key), depth + 1, ancestors)) return false
  }
  return true
}
