import fc from 'fast-check'
import { expect, it } from 'vitest'
import { RotatedArraySet } from 'varve/buffers'
import { expectCode, upTo } from '../kinds'

const { of, from, empty } = RotatedArraySet

it('adds, finds and removes members, and says whether it did', () => {
  const set = of(3, 1, 3)
  expect([set.add(2), set.add(2), set.size]).toEqual([true, false, 3])
  expect([set.has(1), set.has(4), set.get(2), set.get(4)]).toEqual([true, false, 2, undefined])
  expect([set.rank(1), set.rank(4)]).toEqual([
    { found: true, index: 0 },
    { found: false, index: 3 },
  ])
  expect([set.select(0), set.select(3), set.first(), set.last()]).toEqual([1, undefined, 1, 3])
  expect([set.take(2), set.take(2), set.delete(1), set.delete(1)]).toEqual([
    2,
    undefined,
    true,
    false,
  ])
  set.clear()
  expect([set.isEmpty(), set.first(), set.last()]).toEqual([true, undefined, undefined])
})

it('keeps the first of equal members, by a comparator that clones and parts inherit', () => {
  const set = from(['b', 'A', 'a'], (a, b) => a.toLowerCase().localeCompare(b.toLowerCase()))
  set.add('B')
  set.extend(['C', 'B'])
  expect([[...set], set.get('a'), set.clone().take('c')]).toEqual([['A', 'b', 'C'], 'A', 'C'])
  expect(set.splitOff('B').has('c')).toBe(true)
})

it('holds undefined where the comparator places it', () => {
  const set = from([2, undefined, 1], (a = 0, b = 0) => a - b)
  expect([[...set], set.delete(undefined)]).toEqual([[undefined, 1, 2], true])
})

it('refuses what the order cannot place, and stays as it was', () => {
  const set = of(1, 2)
  for (const call of [
    () => empty().add(NaN),
    () => of({}),
    () => of([1, 2]).add([3, NaN]),
    () => from([1], (a, b) => (a < b ? -1 : 1)),
    () => set.add('1'),
    () => set.extend([3, 'x']),
  ]) {
    expectCode(call, 'unorderable')
  }
  const words = of('a')
  expectCode(() => set.append(words), 'unorderable')
  expectCode(() => empty(5), 'invalid-argument')
  expect(() => set.truncate(-1)).toThrow(RangeError)
  expect([[...set], [...words]]).toEqual([[1, 2], ['a']])
})

it('fills the capacity that was asked for before it grows', () => {
  const set = RotatedArraySet.withCapacity(10)
  expect(set.size).toBe(0)
  for (const member of upTo(10)) set.add(member)
  expect(set.capacity()).toBe(10)
})

it('iterates over ranges with open and closed bounds, from either end', () => {
  const set = from(upTo(10))
  expect([...set.range({ gte: 4, lt: 8 })]).toEqual([4, 5, 6, 7])
  expect(set.range({ gt: 4, lte: 8 }).reversed().toArray()).toEqual([8, 7, 6, 5])
  expect([...set.range({ gt: 4, lt: 4 })]).toEqual([])
  expect(of(3, 5, 8).range({ gte: 4 }).next().value).toBe(5)
  expect([...of(3, 1, 2).reversed()]).toEqual([3, 2, 1])
  expect(() => set.range({ gte: 5, lte: 4 })).toThrow(RangeError)
  const both = set.range({ lt: 4 })
  expect([both.next().value, both.reversed().next().value, ...both]).toEqual([0, 3, 2, 1])
})

it('appends, splits and truncates', () => {
  const [set, other] = [of(1, 2, 3), of(3, 17, 41)]
  set.append(other)
  expect([[...set], other.size]).toEqual([[1, 2, 3, 17, 41], 0])
  const upper = set.splitOff(3)
  upper.truncate(8)
  expect([[...set], [...upper]]).toEqual([
    [1, 2],
    [3, 17, 41],
  ])
  upper.truncate(2)
  expect([...upper]).toEqual([3, 17])
  expectCode(() => set.append(set), 'invalid-argument')
})

it('does set algebra lazily, on the members as they were', () => {
  let calls = 0
  const counting = (a, b) => (calls++, a - b)
  const [a, b] = [from(upTo(1000), counting), from(upTo(1000), counting)]
  calls = 0
  const union = a.union(b)
  expect([union.next().value, calls]).toEqual([0, 1])
  const difference = a.difference(b)
  a.add(-1)
  b.clear()
  expect([[...union].length, [...difference]]).toEqual([999, []])
})

it('does set algebra as filters on arrays do, with sets in any order and with arrays', () => {
  const members = fc.uniqueArray(fc.nat(12))
  const forms = fc.constantFrom(from, (items) => from(items, (a, b) => b - a), Array.from)
  const property = fc.property(members, members, forms, (a, b, form) => {
    const [set, other] = [from(a), form(b)]
    const where = (test) => upTo(13).filter((n) => test(a.includes(n), b.includes(n)))
    expect([...set.union(other)]).toEqual(where((x, y) => x || y))
    expect([...set.intersection(other)]).toEqual(where((x, y) => x && y))
    expect([...set.difference(other)]).toEqual(where((x, y) => x && !y))
    expect([...set.symmetricDifference(other)]).toEqual(where((x, y) => x !== y))
    expect(set.isSubsetOf(other)).toBe(a.every((n) => b.includes(n)))
    expect(set.isSupersetOf(other)).toBe(b.every((n) => a.includes(n)))
    expect(set.isDisjointFrom(other)).toBe(!a.some((n) => b.includes(n)))
  })
  fc.assert(property, { seed: 6, numRuns: 300 })
})

it('finds a member in O(log n) comparisons', () => {
  let calls = 0
  const set = from(upTo(2 ** 16), (a, b) => (calls++, a - b))
  for (const member of [-1, 0, 30_000, 2 ** 16]) {
    calls = 0
    set.has(member)
    expect(calls).toBeLessThanOrEqual(19)
  }
})

it('behaves, with its clones, as a sorted array does', () => {
  const names = ['add', 'add', 'add', 'delete', 'delete', 'splitOff', 'clone']
  const steps = fc.array(fc.tuple(fc.constantFrom(...names), fc.nat(600)), { size: 'medium' })
  const property = fc.property(fc.nat(300), steps, (size, steps) => {
    let array = upTo(size).map((n) => 2 * n)
    const set = from(array)
    const kept = []
    for (const [name, member] of steps) {
      const [below, above] = [array.filter((n) => n < member), array.filter((n) => n > member)]
      const found = array.includes(member)
      expect(set.rank(member)).toEqual({ found, index: below.length })
      const result = set[name](member)
      if (name === 'clone') kept.push([result, array])
      else if (name === 'splitOff') kept.push([result, array.slice(below.length)])
      else expect(result).toBe(found === (name === 'delete'))
      if (name === 'add') array = [...below, member, ...above]
      if (name === 'delete') array = [...below, ...above]
      if (name === 'splitOff') array = below
      expect([...set].join()).toBe(array.join())
    }
    for (const [other, members] of kept) expect([...other].join()).toBe(members.join())
  })
  fc.assert(property, { seed: 6 })
})
