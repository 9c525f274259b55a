import { describe, expect, test } from 'vitest'
import {
  ImmutableMap,
  ImmutableSet,
  ImmutableVector,
  List,
  produce,
  SortedMap,
  SortedSet,
} from 'varve'

const refusal = (message) =>
  expect.objectContaining({ code: 'invalid-argument', message: expect.stringMatching(message) })

const callbacks =
  'forEach map filter retain find findIndex findLast findLastIndex some every reduce sort toSorted'

describe.each(
  [ImmutableVector, List, ImmutableMap, ImmutableSet, SortedMap, SortedSet].map((Class) => ({
    Class,
  })),
)('$Class.name', ({ Class }) => {
  test.each([undefined, null, 5, {}])('is not made from %o', (items) => {
    expect(() => Class.from(items)).toThrow(refusal(`${Class.name}.*expected an iterable`))
  })

  // Empty, so that no item is there to make the call itself fail.
  const empty = Class.empty()

  test.each(callbacks.split(' ').filter((name) => name in empty))('%s needs a function', (name) => {
    const error = refusal('must be a function, not string')
    expect(() => empty[name]('id')).toThrow(error)
    expect(() => empty.edit()[name]('id')).toThrow(error)
    expect(() => produce(empty, (draft) => void draft[name]('id'))).toThrow(error)
  })
})

test('a handle that refuses an argument stays as it was', () => {
  const vector = ImmutableVector.of(1).edit()
  expect(() => vector.append(5)).toThrow(refusal('expected an iterable'))
  expect(() => vector.join({})).toThrow(refusal('expected an iterable'))
  expect(() => vector.update(0, 2)).toThrow(refusal('not number'))
  expect([...vector]).toEqual([1])
  const map = ImmutableMap.of(['a', 1]).edit()
  expect(() => map.update('a', 2)).toThrow(refusal('not number'))
  expect([...map]).toEqual([['a', 1]])
})

test.each([0, 1, 31, 32, 33, 1100])('reduce over %i + 1 items calls as Array does', (size) => {
  const items = Array.from({ length: size + 1 }, (_, index) => index * 3)
  const trace = (total, item, index) => `${total} ${index}:${item}`
  for (const sequence of [ImmutableVector.from(items), List.from(items)]) {
    expect(sequence.reduce(trace)).toBe(items.reduce(trace))
    expect(sequence.reduce(trace, undefined)).toBe(items.reduce(trace, undefined))
  }
})
