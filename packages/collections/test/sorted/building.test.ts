import fc from 'fast-check'
import { SortedMap, SortedSet } from 'varve'
import { expect, it } from 'vitest'

const byValue = (a, b) => a - b

it.each([
  ['32-bit integers', fc.oneof(fc.integer(), fc.integer({ min: -50, max: 50 }))],
  ['other numbers', fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.nat(9))],
])('builds from over a thousand %s, shuffled or in order', (_, key) => {
  fc.assert(
    fc.property(fc.array(key, { minLength: 1001, maxLength: 1500 }), (keys) => {
      const pairs = keys.map((key, index) => [key, index])
      const expected = [...new Map(pairs)].sort(([a], [b]) => byValue(a, b))
      const members = expected.map(([key]) => key)
      for (const input of [pairs, expected]) expect([...SortedMap.from(input)]).toEqual(expected)
      for (const input of [keys, members]) expect([...SortedSet.from(input)]).toEqual(members)
    }),
    { seed: 7, numRuns: 10 },
  )
})

it('checks every key of an input that is in order, and does not hold on to that input', () => {
  expect([...SortedSet.from([-1, -0, 1])]).toEqual([-1, 0, 1])
  expect(() => SortedSet.from([1, 2, NaN])).toThrow(/NaN/)
  expect(() => SortedSet.from([1, 2, 'c'])).toThrow(/a number with a string/)
  expect(() => SortedMap.from([[1, 1], 2])).toThrow('item 1 is not a [key, value] pair')
  const input = [1, 2]
  const set = SortedSet.from(input)
  input[0] = 9
  expect([...set]).toEqual([1, 2])
})
