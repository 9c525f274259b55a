import { ImmutableVector, produce } from 'varve'
import { expect, test } from 'vitest'

const array = ['a', 'b', 'c', 'd']
const vector = ImmutableVector.from(array)

test('toSpliced reads its arguments as that of Array does', () => {
  const numbers = [undefined, NaN, -Infinity, -9, -1, 0, 1.5, 4, 9, Infinity]
  const calls = numbers.flatMap((start) => [
    [start],
    ...numbers.map((count) => [start, count, ['x'], 'y']),
  ])
  for (const args of [[], ...calls]) {
    expect(vector.toSpliced(...args).toArray()).toEqual(array.toSpliced(...args))
  }
})

test('with refuses an index that has no item, and keeps the vector if nothing changes', () => {
  for (const index of [4, -5, 0.5]) expect(() => vector.with(index, 'x')).toThrow(/Vector.with/)
  expect(vector.with(-4, 'a')).toBe(vector)
})

test('flatMap spreads arrays and vectors by one level, and nothing else', () => {
  const results = [[], [[1], 2], ImmutableVector.of(3), 'text']
  expect(vector.flatMap((_, index) => results[index]).toArray()).toEqual([[1], 2, 3, 'text'])
})

test('they leave a handle or a draft as it is', () => {
  const copy = (rows) => [rows.with(0, 'x'), rows.toSpliced(0, 3), rows.flatMap(() => [])]
  const handle = vector.edit()
  expect(copy(handle).map((each) => each.join(''))).toEqual(['xbcd', 'd', ''])
  expect(handle.toArray()).toEqual(array)
  expect(produce(vector, (draft) => void copy(draft))).toBe(vector)
})
