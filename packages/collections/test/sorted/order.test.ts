import { expect, test, vi } from 'vitest'
import { SortedMap, SortedSet } from 'varve'
import { protocolOf } from '../../src/protocol'
import { checkInvariants, count, newChunks } from '../hashed/support'

const unorderable = expect.objectContaining({ code: 'unorderable' })

test.each([
  ['numbers', [-Infinity, -1.5, 0, 2, 10, 2 ** 40, Infinity]],
  ['strings', ['', '10', '2', 'B', 'a']],
  ['bigints', [-1n, 2n, 10n]],
  ['dates', [new Date(-5), new Date(2), new Date(10)]],
  ['tuples', [[], [1], [1, 'a'], [1, 'b'], [2]]],
])('orders %s by default', (_, sorted) => {
  const input = [...structuredClone(sorted).reverse(), ...sorted]
  expect([...SortedSet.from(input)]).toEqual(sorted)
  expect([...input.reduce((set, key) => set.add(key), SortedSet.empty())]).toEqual(sorted)
  const map = SortedMap.from(input.map((key, index) => [key, index - sorted.length]))
  expect([...map]).toEqual(sorted.map((key, index) => [key, index]))
})

test.each([[NaN], [undefined], [{}], [new Date(NaN)], [[1, NaN]]])('refuses %o as a key', (key) => {
  expect(() => SortedSet.of(key)).toThrow(unorderable)
  expect(() => SortedMap.empty().set(key, 0)).toThrow(unorderable)
})

test('refuses mixed kinds, except to the protocol, which finds such a key missing', () => {
  const set = SortedSet.of(1, 2)
  for (const method of ['add', 'has', 'delete', 'rank', 'split']) {
    expect(() => set[method]('1')).toThrow(/cannot compare a string with a number/)
    expect(() => set[method](NaN)).toThrow(unorderable)
  }
  expect(() => SortedSet.of(2, 1, '3')).toThrow(unorderable)
  const { get, has, mismatches } = protocolOf(set)
  expect([get(set, '1'), has(set, NaN)]).toEqual([undefined, false])
  const keys = new Set()
  mismatches(set, SortedSet.of('a'), (key) => !keys.add(key))
  expect([...keys]).toEqual([1, 2, 'a'])
})

test('refuses a comparator that could not find its keys again', () => {
  expect(() => SortedSet.from([1], (a, b) => a > b)).toThrow(/returned false/)
  expect(() => SortedSet.from([1], (a, b) => (a < b ? -1 : 1))).toThrow(/must return zero/)
  expect(() => SortedMap.empty('descending')).toThrow(/must be a function/)
})

test('leaves a handle as it was at whichever call the comparator throws', () => {
  let callsLeft = Infinity
  const compare = (a, b) => (callsLeft-- > 0 ? a - b : expect.unreachable('broken'))
  const handle = count(2000).reduce((set, key) => set.add(key), SortedSet.empty(compare).edit())
  for (const edit of [
    () => handle.add(0.5),
    () => handle.delete(3),
    () => handle.append([-1, 7.5]),
  ]) {
    const size = handle.size
    for (let allowed = 0; handle.size === size; allowed++) {
      callsLeft = allowed
      try {
        edit()
      } catch (error) {
        expect([error.message, handle.size]).toEqual([expect.stringContaining('broken'), size])
      }
      callsLeft = Infinity
      checkInvariants(handle)
    }
  }
  expect(handle.size).toBe(2002)
})

test('keeps the first of two equal keys, and its comparator through every derivation', () => {
  const byId = (a, b) => a.id - b.id
  const [first, second] = [
    { id: 1, name: 'first' },
    { id: 1, name: 'second' },
  ]
  const set = SortedSet.from([first, second], byId)
  expect(set.add(second).get({ id: 1 })).toBe(first)
  expect(set.equals(SortedSet.from([second], byId))).toBe(false)
  expect(
    SortedMap.from(
      [
        [first, 1],
        [second, 2],
      ],
      byId,
    ).toArray(),
  ).toEqual([[first, 2]])
  for (const derived of [set.clear(), set.filter(() => false), set.range({ gt: first })]) {
    expect(protocolOf(set).orderOf(derived)).toBe(byId)
  }
  expect(protocolOf(set).same(set.clear(), SortedSet.empty())).toBe(false)
})

test('builds from sorted input in O(n), and ranks, ranges and splits in O(log n)', () => {
  const compare = vi.fn((a, b) => a - b)
  const set = SortedSet.from(count(20_000), compare)
  expect(compare.mock.calls.length).toBeLessThanOrEqual(2 * 20_000)
  compare.mockClear()
  expect(set.rank(777.5)).toEqual({ found: false, index: 778 })
  const parts = [set.range({ gt: 100, lte: 19_000 }), ...set.split(9999), set.truncate(12_345)]
  expect(parts.map((part) => part.size)).toEqual([18_900, 9999, 10_001, 12_345])
  expect(compare.mock.calls.length).toBeLessThan(80)
  for (const part of parts) expect(newChunks(part, set)).toBeLessThanOrEqual(5)
})

test('reads undefined out of range, and throws for a bad edit or bad bounds', () => {
  const set = SortedSet.of(1, 2, 3)
  expect([-1, 3, 0.5, NaN].map((index) => set.select(index))).toEqual(count(4).fill(undefined))
  expect([SortedMap.empty().first(), SortedSet.empty().last()]).toEqual([undefined, undefined])
  expect(set.truncate(8)).toBe(set)
  expect(set.range({})).toBe(set)
  expect(() => set.truncate(-1)).toThrow(RangeError)
  expect(() => set.truncate(1.5)).toThrow(/1\.5 is not an integer for size 3/)
  expect(() => set.range({ gte: 3, lt: 1 })).toThrow(RangeError)
  expect(() => set.range(1, 3)).toThrow('SortedSet.range: expected bounds')
})

test('appends without emptying the argument, even if that is a handle', () => {
  const [low, high] = [SortedSet.of(1, 2, 3).edit(), SortedSet.of(3, 4, 5).edit().add(6)]
  expect(low.append(high)).toBe(low)
  high.delete(4)
  low.delete(5)
  expect([[...low], [...high]]).toEqual([
    [1, 2, 3, 4, 6],
    [3, 5, 6],
  ])
})
