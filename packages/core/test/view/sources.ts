import { ImmutableMap, ImmutableVector, SortedMap } from 'varve'
import { range } from '../diff/random'

function editVector(vector, random, row) {
  const at = random(vector.size + 1)
  const other = random(vector.size + 1)
  const edits = [
    () => vector.insert(at, row()),
    () => vector.unshift(row()),
    () => vector.splice(at, 1),
    () => vector.splice(at, 1, row()),
    () => vector.splice(at, random(40), ...range(random(40), row)),
    () => vector.insert(at, vector.get(other) ?? row()),
    () => (Math.max(at, other) < vector.size ? vector.move(at, other) : vector),
    () => (at < vector.size ? vector.update(at, (old) => ({ ...old, id: -old.id })) : vector),
    () => vector.map((old) => (random(8) ? old : row())),
    () =>
      [vector.reverse(), vector.map(row), vector.slice(at).join(vector.slice(0, at))][other % 3],
  ]
  return edits[random(edits.length)]()
}

function editMap(map, random, row) {
  const key = random(map.size * 2 + 2)
  const edits = [
    () => map.set(key, row()),
    () => map.set(key, row()),
    () => map.delete(key),
    () => map.delete(key).set(key, map.get(key) ?? row()),
    () => (map.move && map.has(key) ? map.move(key, random(map.size)) : map),
    () => map.retain((_, other) => Math.abs(other - key) > 9),
    () => map.map((old) => (random(8) ? old : row())),
    () => (random(3) ? map : map.map(row)),
  ]
  return edits[random(edits.length)]()
}

const keyedBy = (Type) => (rows) => Type.from(rows.map((row, key) => [key * 2, row]))

/** Each kind of source: its name, how to make one from rows, a random edit, and whether it has keys. */
export const sources = [
  ['a vector', (rows) => ImmutableVector.from(rows), editVector, false],
  [
    'an array',
    (rows) => rows,
    (rows, ...rest) => [...editVector(ImmutableVector.from(rows), ...rest)],
    false,
  ],
  ['an ImmutableMap', keyedBy(ImmutableMap), editMap, true],
  ['a SortedMap', keyedBy(SortedMap), editMap, true],
]
