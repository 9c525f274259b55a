import { diff, ImmutableVector, List } from 'varve'
import { describe, expect, test, vi } from 'vitest'
import { protocolOf } from '../../src/protocol'
import { upTo } from './tree'

const spy = () => vi.fn((item) => item)

describe.each([
  ['ImmutableVector', ImmutableVector],
  ['List', List],
])('the protocol of %s', (name, Type) => {
  const protocol = protocolOf(Type.empty())

  test('creates, reads and edits by index', () => {
    const base = protocol.create(['a', undefined, 'c'])
    expect([protocol.name, protocol.kind, protocol.get(base, 2)]).toEqual([name, 'sequence', 'c'])
    expect([1, 3, -1, '1', 0.5].filter((key) => protocol.has(base, key))).toEqual([1])
    const handle = protocol.edit(base)
    protocol.set(handle, 1, 'b')
    protocol.insert(handle, 3, 'd')
    protocol.remove(handle, 0)
    expect([handle.join(), base.join()]).toEqual(['b,c,d', 'a,,c'])
    for (const edit of ['set', 'insert', 'remove']) {
      expect(() => protocol[edit](handle, 4, 'x')).toThrow(RangeError)
    }
  })

  test('seal resolves each item once for a level', () => {
    const items = Type.from(upTo(2000))
    const calls = [0, 0, 1, 1, 0, 2, 2, 1].map((level) => {
      const resolve = spy()
      expect(protocol.seal(items, level, resolve)).toBe(items)
      return resolve.mock.calls.length
    })
    expect(calls).toEqual([2000, 2000, 2000, 0, 0, 2000, 0, 0])
  })

  test('seal copies where an item is replaced, and the handle stays usable', () => {
    const handle = Type.from(upTo(100)).edit()
    protocol.set(handle, 60, 'draft')
    const sealed = protocol.seal(handle, 1, (item) => (item === 'draft' ? 60 : item))
    expect(handle.get(60)).toBe('draft')
    for (const index of upTo(100)) protocol.set(handle, index, 'later')
    expect([...sealed]).toEqual(upTo(100))

    const resolve = spy()
    protocol.seal(handle, 1, resolve)
    expect(resolve).toHaveBeenCalledTimes(100)
  })

  test('seal with no resolver vouches for the edits so far, and no later ones', () => {
    const handle = protocol.seal(Type.from(upTo(100)), 1, spy()).edit()
    protocol.set(handle, 40, 'first')
    const sealed = protocol.seal(handle, 1)
    const resolve = spy()
    protocol.seal(sealed, 1, resolve)
    expect(resolve).not.toHaveBeenCalled()

    protocol.set(handle, 40, 'second')
    protocol.seal(handle, 1, resolve)
    expect(resolve).toHaveBeenCalledWith('second')
    expect(resolve).not.toHaveBeenCalledWith(99)
    expect(sealed.get(40)).toBe('first')
  })

  test('same compares items by identity', () => {
    const row = {}
    expect(protocol.same(Type.of(row, NaN), Type.of(row, NaN))).toBe(true)
    expect(protocol.same(Type.of(row), Type.of({}))).toBe(false)
    expect(protocol.same(Type.of(row), Type.of(row, row))).toBe(false)
  })

  test('works with a value from another copy of the package', async () => {
    vi.resetModules()
    const Foreign = (await import('../../src/index'))[name]
    expect(Foreign).not.toBe(Type)
    const foreign = Foreign.from(upTo(50))
    expect(Type.from(upTo(50)).equals(foreign)).toBe(true)
    expect(protocol.same(Type.from(upTo(50)), foreign)).toBe(true)
    expect([...Type.of(-1).concat(foreign)]).toEqual(upTo(51, -1))
  })
})

test('comparing vectors skips the nodes that they share', () => {
  let vector = ImmutableVector.from(upTo(1024))
  for (let step = 0; step < 30; step++) vector = vector.join(vector)
  // There are 2 ** 40 items, so a walk that skipped nothing would not end.
  const edited = vector
    .replace(7, 'a')
    .replace(2 ** 39, 'b')
    .push('c')
  const { mismatches } = protocolOf(vector)
  const found = []
  expect(mismatches(vector, edited, (index) => void found.push(index))).toBe(false)
  expect(found).toEqual([7, 2 ** 39, 2 ** 40])
  const stop = vi.fn(() => true)
  expect(mismatches(vector, edited, stop)).toBe(true)
  expect(stop).toHaveBeenCalledOnce()
  expect(vector.equals(vector.replace(7, 'a').replace(7, 7))).toBe(true)
})

test('a diff does not see what later versions pushed', () => {
  const two = ImmutableVector.of(1).push(2)
  const three = two.push(3)
  three.push(4)
  expect(diff(two, three)).toEqual([{ op: 'add', path: [2], value: 3 }])
})
