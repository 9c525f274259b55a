import { describe, expect, it } from 'vitest'
import { RotatedVec, SegVec, TinyVec } from 'varve/buffers'
import { upTo } from '../kinds'

describe('RotatedVec', () => {
  it('has exactly the capacity that was asked for, until it is exceeded', () => {
    expect(RotatedVec.empty().capacity()).toBe(0)
    const vec = RotatedVec.withCapacity(10)
    expect([vec.size, vec.capacity()]).toEqual([0, 10])
    vec.extend(upTo(10))
    expect(vec.capacity()).toBe(10)
    vec.push(11)
    expect(vec.capacity()).toBeGreaterThan(10)
  })

  it('reserves exactly, keeps its capacity when cut, and shrinks on request', () => {
    const vec = RotatedVec.of(1)
    vec.reserveExact(10)
    vec.reserveExact(2)
    vec.push(2, 3, 4)
    vec.truncate(3)
    expect(vec.capacity()).toBe(11)
    const clone = vec.clone()
    clone.clear()
    clone.push(7)
    vec.shrinkToFit()
    expect([vec.capacity(), [...vec]]).toEqual([3, [1, 2, 3]])
    expect([clone.capacity(), [...clone]]).toEqual([11, [7]])
  })
})

describe('SegVec', () => {
  it('doubles its capacity', () => {
    const vec = SegVec.empty()
    const capacities = [vec.capacity()]
    for (const item of upTo(9)) {
      vec.push(item)
      capacities.push(vec.capacity())
    }
    expect(capacities).toEqual([0, 1, 2, 4, 4, 8, 8, 8, 8, 16])
  })

  it('rounds a request up to a power of two', () => {
    const vec = SegVec.empty()
    vec.reserve(3)
    expect([vec.capacity(), SegVec.withCapacity(3).capacity()]).toEqual([4, 4])
    expect(SegVec.withCapacity(2 ** 30).capacity()).toBe(2 ** 30)
    expect(() => SegVec.withCapacity(2 ** 30 + 1)).toThrow(RangeError)
  })

  it('gives up segments when it is truncated', () => {
    const vec = SegVec.from(upTo(5000))
    const capacities = [9000, 3000, 3, 1, 0].map((size) => (vec.truncate(size), vec.capacity()))
    expect(capacities).toEqual([8192, 4096, 4, 1, 0])
  })
})

describe('TinyVec', () => {
  it.each(upTo(17))('holds %i items inline and spills on the next', (inline) => {
    const vec = TinyVec.empty(inline)
    for (const item of upTo(inline)) vec.push(item)
    expect([vec.isInline(), vec.capacity(), [...vec]]).toEqual([true, inline, upTo(inline)])
    vec.push(123)
    expect([vec.isInline(), [...vec]]).toEqual([false, [...upTo(inline), 123]])
    vec.pop()
    expect(vec.isInline()).toBe(false)
    vec.shrinkToFit()
    expect([vec.isInline(), vec.inlineCapacity(), [...vec]]).toEqual([true, inline, upTo(inline)])
  })

  it('is one class whatever its inline capacity', () => {
    expect(TinyVec.from([1], 16)).toBeInstanceOf(TinyVec)
    expect(TinyVec.from([1], 16)).toStrictEqual(TinyVec.from([1], 0))
  })

  it('starts spilled if the capacity asked for does not fit', () => {
    expect([4, 5].map((size) => TinyVec.withCapacity(size).isInline())).toEqual([true, false])
  })

  it('refuses an inline capacity outside 0 to 16', () => {
    for (const bad of [-1, 17, 2.5, '4']) expect(() => TinyVec.empty(bad)).toThrow(RangeError)
  })

  it('says how many items fit', () => {
    expect(TinyVec.nElementsForStack()).toBe(TinyVec.empty().inlineCapacity())
    expect([0, 7, 8, 64, 1000].map(TinyVec.nElementsForBytes)).toEqual([0, 0, 1, 8, 16])
    expect(() => TinyVec.nElementsForBytes(-1)).toThrow(RangeError)
  })

  it('extracts the items that pass a test, or none if it throws', () => {
    const vec = TinyVec.from(upTo(8))
    expect(vec.extractIf((item) => item % 2, 2, 6)).toEqual([3, 5])
    expect(() => vec.extractIf((item) => item < 4 || item.no.such)).toThrow(TypeError)
    expect(() => vec.extractIf(Boolean, 0, 7)).toThrow(RangeError)
    expect(vec.extractIf((_, index) => index === 0)).toEqual([0])
    expect([...vec]).toEqual([1, 2, 4, 6, 7])
  })
})
