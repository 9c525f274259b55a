import { inspect } from 'node:util'
import { describe, expect, it } from 'vitest'
import { RotatedArraySet, RotatedVec, SegVec, TinyVec } from 'varve/buffers'
import { buffers, expectCode } from '../kinds'

describe.each(buffers)('$name', ({ name, from, add }) => {
  it('is equal by contents, to equals and to toEqual', () => {
    const buffer = from([[1], [2]])
    expect(buffer.equals(from([[1], [2]]))).toBe(true)
    expect(buffer).toEqual(from([[1], [2]]))
    for (const other of [from([[1], [3]]), from([[1]]), [[1], [2]], null]) {
      expect(buffer.equals(other)).toBe(false)
      expect(buffer).not.toEqual(other)
    }
  })

  it('prints its class and its items', () => {
    const [className] = name.split(' ')
    expect(inspect(from([1, 2]))).toBe(`${className}(2) [ 1, 2 ]`)
    expect(String(from([]))).toBe(`[object ${className}]`)
    expect(JSON.stringify(from([1, 2]))).toBe('[1,2]')
  })

  it('shows no internals, and works after Object.freeze', () => {
    const buffer = Object.freeze(from([1]))
    add(buffer, 2)
    buffer.toArray().length = 0
    buffer._items.length = 0
    expect([Reflect.ownKeys(buffer), buffer.size]).toEqual([['_varve', '_items'], 2])
  })

  it('keeps later edits out of an iterator, started or not', () => {
    const buffer = from([1, 2, 3])
    const [started, waiting] = [buffer.iter(), buffer.iter()]
    started.next()
    add(buffer, 4)
    buffer.clear()
    expect([[...started], [...waiting]]).toEqual([
      [2, 3],
      [1, 2, 3],
    ])
  })

  it('still protects a clone after an iterator is closed twice', () => {
    const buffer = from([1, 2, 3])
    const [clone, iterator] = [buffer.clone(), buffer.iter()]
    iterator.return()
    iterator.return()
    add(buffer, 4)
    expect([iterator.next().done, [...clone]]).toEqual([true, [1, 2, 3]])
  })
})

it('tells classes apart', () => {
  expect(RotatedVec.of(1).equals(SegVec.of(1))).toBe(false)
})

it('says so when from gets no iterable', () => {
  expectCode(() => SegVec.from(5), 'invalid-argument', /SegVec\.from: expected an iterable/)
})

it('refuses bounds, callbacks and sequences of the wrong kind', () => {
  expectCode(() => RotatedArraySet.of(1, 2, 3).range(1, 2), 'invalid-argument', /expected bounds/)
  expectCode(() => TinyVec.empty().extractIf(5), 'invalid-argument', /must be a function/)
  expectCode(() => SegVec.of(1).compare(5), 'invalid-argument', /compare: expected an iterable/)
})
