import { inspect } from 'node:util'
import { describe, expect, test, vi } from 'vitest'
import { tableOf } from '../../src/keyed/collection'
import { allClasses } from './inputs'
import { checkInvariants, chunksOf, count, newChunks, randomInts } from './support'

describe.each(allClasses)('$name', ({ Class, name, isSet, itemFor, withKeys, put }) => {
  test('is built by empty, of and from, and not by new', () => {
    expect(Class.empty().isEmpty()).toBe(true)
    expect(Class.of(itemFor(1), itemFor(2)).toArray()).toEqual([1, 2].map(itemFor))
    const it = withKeys([1])
    expect(Class.from(it)).toBe(it)
    expect(() => new Class([itemFor(1)])).toThrow(/empty\(\), of\(\) or from\(\)/)
    expect(() => Class.from(undefined)).toThrow(`${name}.from: expected an iterable`)
  })

  test('leaves the array that it is built from alone', () => {
    const items = Object.freeze([2, -0, 2].map(itemFor))
    expect([...Class.from(items).keys()].sort()).toEqual([0, 2])
  })

  test('returns itself from an edit or a derivation that changes nothing', () => {
    const it = withKeys(count(100))
    expect(it.delete(100)).toBe(it)
    expect(isSet ? it.add(5) : it.set(5, it.get(5))).toBe(it)
    expect(it.retain(() => true)).toBe(it)
    expect(it.filter(() => true)).toBe(it)
    expect(it.snapshot()).toBe(it)
    const empty = it.clear()
    expect(empty.clear()).toBe(empty)
  })

  test('works after Object.freeze, as a snapshot and as a handle', () => {
    expect(put(Object.freeze(withKeys([1])), 2).size).toBe(2)
    const handle = Object.freeze(withKeys([1]).edit())
    expect(put(handle, 2).retain(() => true)).toBe(handle)
    expect(handle.snapshot().size).toBe(2)
  })

  test('is told apart by toEqual whatever the shape of its tree', () => {
    const grown = count(200).reduce(put, Class.empty())
    expect(grown).toEqual(withKeys(count(200)))
    expect(grown).not.toEqual(withKeys([...count(199), 200]))
    expect(grown.equals(withKeys(count(200)))).toBe(true)
    expect(grown.equals(grown.toArray())).toBe(false)
    for (const other of allClasses) {
      expect(Class.empty().equals(other.Class.empty())).toBe(other.Class === Class)
    }
  })

  test('prints and stringifies its contents', () => {
    const it = withKeys([1])
    expect(inspect(it)).toBe(`${name}(1) ${isSet ? '[ 1 ]' : '[ [ 1, { key: 1 } ] ]'}`)
    expect(String(it)).toBe(`[object ${name}]`)
    expect(Class.from(JSON.parse(JSON.stringify(it)))).toEqual(it)
  })

  test('calls forEach as its native cousin does', () => {
    const it = withKeys([1])
    const visit = vi.fn()
    it.forEach(visit, 'self')
    expect(visit.mock.calls).toEqual([[isSet ? 1 : { key: 1 }, 1, it]])
    expect(visit.mock.contexts).toEqual(['self'])
  })

  test('gives independent clones of a handle, and snapshots from its derivations', () => {
    const handle = put(Class.empty().edit(), 1)
    const clone = handle.clone()
    const filtered = handle.filter(() => true)
    expect(put(clone, 2)).toBe(clone)
    expect(put(handle, 3)).toBe(handle)
    expect(put(filtered, 4)).not.toBe(filtered)
    expect([handle, clone, filtered].map((it) => [...it.keys()])).toEqual([[1, 3], [1, 2], [1]])
  })

  test.each(['iterator', 'forEach'])('visits each key once as a handle is edited: %s', (way) => {
    const handle = count(500).reduce(put, Class.empty().edit())
    const seen = []
    const visit = (key) => seen.push(key) && put(handle.delete(key).delete(key + 1), key + 1000)
    if (way === 'forEach') handle.forEach((_, key) => visit(key))
    else for (const key of handle.keys()) visit(key)
    expect(seen).toEqual(count(500))
    expect([...handle.keys()]).toEqual(count(500).map((key) => key + 1000))
  })

  test('leaves a handle as it was when a test throws, and keeps what a test writes', () => {
    const handle = withKeys(count(100)).edit()
    let calls = 0
    expect(() => handle.retain(() => ++calls > 50 && expect.unreachable('stop'))).toThrow('stop')
    expect(handle.size).toBe(100)
    expect([...handle.retain(() => !put(handle, 500)).keys()]).toEqual([500])
  })

  test('writes in place while a handle is unique', () => {
    const handle = put(withKeys(count(5000)).edit(), 5000)
    const { root } = tableOf(handle)
    expect(tableOf(put(handle, 5001).delete(4999)).root).toBe(root)
    handle.snapshot()
    expect(tableOf(put(handle, 5002)).root).not.toBe(root)
  })

  test('changes a few chunks in each edit, however many came before', () => {
    const random = randomInts(1)
    let it = withKeys(count(4000))
    for (let step = 0; step < 12_000; step++) {
      const next = step % 8 ? it.delete(random(4000)) : put(it, random(4000))
      if (step % 20 < 2) expect(newChunks(next, it)).toBeLessThanOrEqual(6)
      it = next
    }
    checkInvariants(it)
    expect(chunksOf(it).length).toBeLessThan(it.size / 6)
  })
})
