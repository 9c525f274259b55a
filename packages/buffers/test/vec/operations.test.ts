import { describe, expect, it } from 'vitest'
import { RotatedVec, SegVec } from 'varve/buffers'
import { expectCode, upTo, vectors } from '../kinds'

describe.each(vectors)('$name', ({ from }) => {
  it('pushes, pops, inserts, removes and replaces', () => {
    const vec = from([])
    expect([vec.size, vec.isEmpty(), vec.pop()]).toEqual([0, true, undefined])
    vec.push(-1, 6)
    vec.push(1729)
    vec.push(24)
    expect(vec.pop()).toBe(24)
    vec.insert(1, 0)
    vec.insert(4, 5)
    expect([...vec]).toEqual([-1, 0, 6, 1729, 5])
    expect(vec.remove(1)).toBe(0)
    vec.replace(1, 0)
    expect([vec.toArray(), vec.size, vec.isEmpty()]).toEqual([[-1, 0, 1729, 5], 4, false])
    vec.clear()
    expect(vec.isEmpty()).toBe(true)
  })

  it('reads undefined wherever there is no item', () => {
    const vec = from([1, 2, 3])
    expect([vec.get(0), vec.get(-0), vec.get(2)]).toEqual([1, 1, 3])
    for (const index of [3, -1, 0.5, NaN, 2 ** 32, '1', 1n, null, Symbol()]) {
      expect([vec.get(index), vec.getMut(index)]).toEqual([undefined, undefined])
    }
  })

  it('writes through references, and leaves a clone taken in between alone', () => {
    const vec = from([1, 2, 3])
    const ref = vec.getMut(0)
    const before = vec.clone()
    ref.value += 10
    for (const each of vec.iterMut()) each.value++
    expect([[...vec], ref.value, [...before]]).toEqual([[12, 3, 4], 12, [1, 2, 3]])
  })

  it('swaps, reverses and finds items', () => {
    const vec = from(['a', 'b', NaN, 'd'])
    vec.swap(1, 3)
    expect([...vec]).toEqual(['a', 'd', NaN, 'b'])
    vec.reverse()
    expect([...vec]).toEqual(['b', NaN, 'd', 'a'])
    expect(['a', NaN, 'z', 0].map((item) => vec.contains(item))).toEqual([true, true, false, false])
  })

  it('truncates to a smaller size only', () => {
    const vec = from([1, 2, 3, 4, 5])
    vec.truncate(8)
    expect(vec.size).toBe(5)
    vec.truncate(2)
    expect([...vec]).toEqual([1, 2])
    vec.truncate(0)
    expect([...vec]).toEqual([])
  })

  it('drains a range at once', () => {
    const vec = from(upTo(6))
    expect(vec.drain(1, 3)).toEqual([1, 2])
    expect(vec.drain(2, 2)).toEqual([])
    expect(vec.drain(3)).toEqual([5])
    expect(vec.drain()).toEqual([0, 3, 4])
    expect(vec.size).toBe(0)
  })

  it('moves items with append and copies them with extend', () => {
    const [vec, other] = [from([1, 2, 3]), from([4, 5, 6])]
    vec.append(other)
    expect([[...vec], [...other]]).toEqual([[1, 2, 3, 4, 5, 6], []])
    other.extend(new Set([7, 8]))
    other.extend(other)
    expect([...other]).toEqual([7, 8, 7, 8])
    expectCode(() => vec.append(vec), 'invalid-argument', /clone/)
    expectCode(() => vec.append([1]), 'invalid-argument', /extend/)
    expectCode(() => vec.extend(3), 'invalid-argument', /iterable/)
    expect(vec.size).toBe(6)
  })

  it.each(['sort', 'sortUnstable'])('%s orders numbers by value, or by a comparator', (sort) => {
    const vec = from([-5, 10, 4, 1, -3, 2.5])
    vec[sort]()
    expect([...vec]).toEqual([-5, -3, 1, 2.5, 4, 10])
    vec[sort]((a, b) => b - a)
    expect([...vec]).toEqual([10, 4, 2.5, 1, -3, -5])
    expectCode(() => from([1, NaN])[sort](), 'unorderable')
    expectCode(() => vec[sort]((a, b) => a > b), 'unorderable')
  })

  it('keeps equal items in order in sort', () => {
    const vec = from(['bb', 'c', 'aa', 'a'])
    vec.sort((a, b) => a.length - b.length)
    expect([...vec]).toEqual(['c', 'a', 'bb', 'aa'])
  })

  it('compares with another sequence as a dictionary does', () => {
    const others = [[1, 2], [1, 9], [1], [1, 2, 0], [0, 9, 9], []]
    expect(others.map((other) => from([1, 2]).compare(from(other)))).toEqual([0, -1, 1, -1, 1, 1])
    expect(from([1]).compare([5], (a, b) => b - a)).toBe(1)
  })

  it('reserves room for more items', () => {
    const vec = from([1])
    vec.reserve(20)
    const capacity = vec.capacity()
    expect(capacity).toBeGreaterThanOrEqual(21)
    vec.push(...upTo(20))
    expect(vec.capacity()).toBe(capacity)
  })

  it('throws a RangeError for a bad index, range or count, and changes nothing', () => {
    const vec = from([1, 2, 3])
    const calls = [-1, 4, 1.5, NaN, '1'].flatMap((bad) => [
      () => vec.insert(bad, 0),
      () => vec.remove(bad),
      () => vec.replace(bad, 0),
      () => vec.swap(0, bad),
      () => vec.swap(bad, 0),
      () => vec.drain(bad),
      () => vec.drain(0, bad),
    ])
    calls.push(
      () => vec.drain(2, 1),
      () => vec.truncate(-1),
      () => vec.truncate(0.5),
      () => vec.reserve(-1),
      () => vec.reserve(Number.MAX_SAFE_INTEGER),
    )
    for (const call of calls) expect(call).toThrow(RangeError)
    expect(() => vec.remove(3)).toThrow(/Vec\.remove: index 3 is out of range for size 3/)
    expect([...vec]).toEqual([1, 2, 3])
  })

  it('changes nothing when a comparator or a source throws', () => {
    const vec = from([3, 2, 'x', 1])
    function* failing() {
      yield 9
      throw new Error('source')
    }
    expectCode(() => vec.sort(), 'unorderable')
    expect(() => vec.extend(failing())).toThrow('source')
    expect([...vec]).toEqual([3, 2, 'x', 1])
  })
})

it('appends only a vector of the same class', () => {
  const other = SegVec.of(2)
  expectCode(() => RotatedVec.of(1).append(other), 'invalid-argument', /another RotatedVec/)
  expect(other.size).toBe(1)
})
