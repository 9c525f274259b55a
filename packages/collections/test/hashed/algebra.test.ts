import { describe, expect, test, vi } from 'vitest'
import { ImmutableSet, SortedSet } from 'varve'
import { RotatedArraySet } from 'varve/buffers'
import { count, newChunks } from './support'

const operations =
  'union intersection difference symmetricDifference isSubsetOf isSupersetOf isDisjointFrom'.split(
    ' ',
  )

describe.each([{ Class: ImmutableSet }, { Class: SortedSet }])('$Class.name', ({ Class }) => {
  const large = Class.from(count(20_000))
  const small = Class.of(7, -1, 15_000)

  test('keeps the receiver where nothing changes', () => {
    expect(large.union(new Set([1, 2]))).toBe(large)
    expect(large.difference(new Set([-1]))).toBe(large)
    expect(large.symmetricDifference([])).toBe(large)
    expect(small.intersection(large.add(-1))).toBe(small)
    expect(small.difference(Class.from(count(7)))).toBe(small)
  })

  test.each(['union', 'symmetricDifference'])('%s reuses the larger set, either way', (name) => {
    expect(newChunks(large[name](small), large)).toBeLessThan(12)
    expect(newChunks(small[name](large), large)).toBeLessThan(12)
  })

  test.each(operations.filter((name) => !/union|symm/.test(name)))(
    '%s asks a large argument about the members of the receiver alone',
    (name) => {
      const other = { size: 1e9, has: vi.fn((n) => n >= 0), keys: vi.fn() }
      expect(small[name](other)).toEqual(small[name](large))
      expect(other.has.mock.calls.length).toBeLessThanOrEqual(3)
      expect(other.keys).not.toHaveBeenCalled()
    },
  )

  test('takes a Map, a bare set-like, any iterable and itself', () => {
    const iterator = [7].values()
    const bare = { size: 1, has: (n) => n === 7, keys: () => ({ next: () => iterator.next() }) }
    for (const other of [new Map([[7, 0]]), bare, [7, 7].values()]) {
      expect([...small.intersection(other)]).toEqual([7])
    }
    const handle = small.edit().add(3)
    expect(handle.symmetricDifference(handle).size).toBe(0)
    expect(handle.size).toBe(4)
    expect(() => small.union(7)).toThrow(`${Class.name}.union: expected an iterable`)
  })
})

test.each(operations)('%s of a large and a small sorted set compares little', (name) => {
  const compare = vi.fn((a, b) => a - b)
  const large = SortedSet.from(count(5000), compare)
  const small = SortedSet.from([7, -1, 4000], compare)
  compare.mockClear()
  large[name](small)
  large[name](new Set([7, -1]))
  small[name](large)
  expect(compare.mock.calls.length).toBeLessThan(400)
})

test("the receiver's idea of equality decides, whichever set is larger", () => {
  const dates = (...times) => times.map((time) => new Date(time))
  const set = SortedSet.from(dates(1, 2))
  expect([...set.intersection(new Set(dates(1)))]).toEqual(dates(1))
  expect([...set.intersection(new Set(dates(1, 3, 4)))]).toEqual(dates(1))
  expect(set.isSupersetOf(new Set(dates(1, 1, 1)))).toBe(true)
  expect(ImmutableSet.from(dates(1)).isDisjointFrom(set)).toBe(true)
  expect([...ImmutableSet.of('a', 1).difference(SortedSet.of(1, 2, 3))]).toEqual(['a'])
})

test("a union keeps the receiver's member of two equal ones", () => {
  const anyCase = (a, b) => a.toLowerCase().localeCompare(b.toLowerCase())
  const union = SortedSet.from(['B'], anyCase).union(SortedSet.from(['a', 'b', 'c'], anyCase))
  expect([...union]).toEqual(['a', 'B', 'c'])
})

test.each(operations)('%s agrees with a native Set when given a set in another order', (name) => {
  const few = [7, -1, 30]
  const plain = (result) => (typeof result === 'boolean' ? result : new Set(result))
  const expected = plain(ImmutableSet.from(few)[name](new Set(count(40))))
  for (const Other of [SortedSet, RotatedArraySet]) {
    const other = Other.from(count(40), (a, b) => b - a)
    for (const Class of [ImmutableSet, SortedSet]) {
      expect(plain(Class.from(few)[name](other))).toEqual(expected)
    }
  }
})

test('a small set reads few members of a large one in another order', () => {
  const large = RotatedArraySet.from(count(4000), (a, b) => b - a)
  const next = vi.spyOn(Object.getPrototypeOf(large.iter()), 'next')
  expect([...ImmutableSet.of(7, -1).intersection(large)]).toEqual([7])
  expect([...SortedSet.of(7, -1).difference(large)]).toEqual([-1])
  expect(next.mock.calls.length).toBeLessThan(10)
  next.mockRestore()
})

test('an empty sorted set does not read a large operand', () => {
  const tuples = SortedSet.from(count(4000).map((n) => [n]))
  expect(newChunks(SortedSet.empty().union(tuples), tuples)).toBeLessThan(10)
  const native = new Set(count(4000))
  native.keys = () => expect.unreachable()
  expect(SortedSet.empty((a, b) => b - a).intersection(native).size).toBe(0)
})

test('a hash set looks for the very member in a set with a looser order', () => {
  const loose = SortedSet.from(['a', 'B', 'c'], (a, b) =>
    a.toLowerCase().localeCompare(b.toLowerCase()),
  )
  expect([...ImmutableSet.of('a', 'b').intersection(loose)]).toEqual(['a'])
  expect([...ImmutableSet.of('a', 1).difference(loose)]).toEqual([1])
})
