import fc from 'fast-check'
import {
  applyJsonPatch,
  diff,
  ImmutableMap,
  ImmutableSet,
  ImmutableVector,
  SortedMap,
  SortedSet,
  toJsonPatch,
} from 'varve'
import { describe, expect, it } from 'vitest'
import { range } from '../diff/random'

const json = (value) => JSON.parse(JSON.stringify(value))

describe('toJsonPatch', () => {
  it('escapes keys, and drops the positions of keys', () => {
    const before = ImmutableMap.of(['z', 1])
    const after = ImmutableMap.of(['a/~1', [1]], [7, 2])
    expect(toJsonPatch(diff(before, after))).toStrictEqual([
      { op: 'remove', path: '/z' },
      { op: 'add', path: '/a~1~01', value: [1] },
      { op: 'add', path: '/7', value: 2 },
    ])
  })

  it('gives operations that fit both the state and its JSON form', () => {
    const numbers = fc.array(fc.nat(15), { maxLength: 12 })
    const state = fc.record({
      plain: fc.jsonValue({ maxDepth: 3 }).map(json),
      rows: numbers.map((all) => ImmutableVector.from(all.map((n) => ({ n })))),
      tags: numbers.map((all) => ImmutableSet.from(all)),
      ranks: numbers.map((all) => SortedSet.from(all)),
    })
    fc.assert(
      fc.property(state, state, (a, b) => {
        const operations = toJsonPatch(diff(a, b))
        expect(applyJsonPatch(json(a), json(operations))).toEqual(json(b))
        expect(json(applyJsonPatch(a, operations))).toEqual(json(b))
      }),
      { seed: 21, numRuns: 300 },
    )
  })

  it.each([
    ['ImmutableSet', (all) => ImmutableSet.from(all)],
    ['SortedSet', (all) => SortedSet.from(all)],
    ['Set', (all) => new Set(all)],
  ])('addresses a large %s by position', (_, make) => {
    const members = range(5000, (n) => n * 2)
    const [a, b] = [make(members), make(members.toSpliced(3000, 1).toSpliced(9, 0, 17))]
    const operations = toJsonPatch(diff(a, b))
    expect(applyJsonPatch(members, operations)).toEqual([...b])
    expect([...applyJsonPatch(a, operations)]).toEqual([...b])
  })

  it('converts patches to a set that were copied or stored', () => {
    const stored = json(diff(ImmutableSet.of(2, 0, 1), ImmutableSet.of(2, 1, 7)))
    expect(applyJsonPatch([2, 0, 1], toJsonPatch(stored))).toEqual([2, 1, 7])
  })

  it('keeps a JSON copy up to date from the whole state on, with maps at any depth', () => {
    const numbers = fc.array(fc.nat(5), { maxLength: 5 })
    const inner = numbers.map((all) => new Map(all.map((n) => [n, new Set(all.slice(n))])))
    const entries = fc.array(fc.tuple(fc.constantFrom('a', 'b', '__proto__'), inner))
    const objectOf = (map, convert) => Object.fromEntries([...map].map(([k, v]) => [k, convert(v)]))
    fc.assert(
      fc.property(fc.array(entries), (versions) => {
        let [last, copy] = [null, null]
        for (const state of versions.map((all) => ImmutableMap.from(all))) {
          copy = applyJsonPatch(copy, json(toJsonPatch(diff(last, state))))
          expect(copy).toEqual(objectOf(state, (map) => objectOf(map, (set) => [...set])))
          last = state
        }
      }),
      { seed: 22, numRuns: 100 },
    )
  })

  it.each([
    [{ op: 'add', path: ['a'], value: [new Map([[{}, 1]])] }, /cannot name an object/],
    [{ op: 'add', path: ['a'], value: ImmutableMap.of([1, 1], ['1', 2]) }, /one key in JSON/],
    [{ op: 'remove', path: ['a'], position: -1 }, /position is -1/],
    [{ op: 'remove', path: ['map', {}] }, /Patch 0 at \["map", an object\].*cannot name an object/],
    [{ op: 'remove', path: [Symbol('s')] }, /cannot name Symbol\(s\)/],
    [{ op: 'add', path: ['a'], value: undefined }, /no value of type undefined/],
    [{ op: 'add', path: ['a'], value: 1n }, /no value of type bigint/],
    [{ op: 'copy', path: [] }, /op is "copy"/],
  ])('refuses what JSON cannot express (%#)', (patch, message) => {
    expect(() => toJsonPatch([patch])).toThrow(message)
  })
})

describe('applyJsonPatch', () => {
  it.each([
    ['ImmutableMap', (all) => ImmutableMap.from(all)],
    ['SortedMap', (all) => SortedMap.from(all)],
    ['Map', (all) => new Map(all)],
  ])('reads the text of a number as the keys of a %s are', (_, make) => {
    const move = [{ op: 'move', from: '/1', path: '/2.5' }]
    expect([...applyJsonPatch(make([[1, 'a']]), move)]).toEqual([[2.5, 'a']])
    expect([...applyJsonPatch(make([['1', 'a']]), move)]).toEqual([['2.5', 'a']])
  })

  it('edits a set as an array', () => {
    const next = applyJsonPatch(ImmutableSet.of('a', 'b'), [
      { op: 'add', path: '/-', value: 'c' },
      { op: 'replace', path: '/0', value: 'z' },
      { op: 'move', from: '/2', path: '/1' },
      { op: 'test', path: '', value: ['z', 'c', 'b'] },
    ])
    expect(next).toEqual(ImmutableSet.of('z', 'c', 'b'))
    expect(() => applyJsonPatch(next, [{ op: 'remove', path: '/3' }])).toThrow(/out of range/)
    expect(() => applyJsonPatch(next, [{ op: 'remove', path: '/z' }])).toThrow(/by position/)
  })

  it('tests against the JSON form', () => {
    const state = { map: ImmutableMap.of([1, new Date(0)]), zero: -0 }
    const test = (value) => applyJsonPatch(state, [{ op: 'test', path: '', value }])
    expect(test(json(state))).toBe(state)
    expect(test({ zero: 0, map: { 1: '1970-01-01T00:00:00.000Z' } })).toBe(state)
    expect(() => test({ zero: 0, map: {} })).toThrow(
      expect.objectContaining({ code: 'test-failed' }),
    )
  })

  it('keeps a copy apart from its origin', () => {
    const next = applyJsonPatch({ a: { list: [] } }, [
      { op: 'add', path: '/a/list/-', value: 1 },
      { op: 'copy', from: '/a', path: '/b' },
      { op: 'add', path: '/a/list/-', value: 2 },
      { op: 'copy', from: '/b', path: '/b/self' },
    ])
    expect(next).toEqual({ a: { list: [1, 2] }, b: { list: [1], self: { list: [1] } } })
  })

  it.each([
    [{ op: 'add', path: '/__proto__/polluted', value: 1 }, /nothing at "__proto__"/],
    [{ op: 'copy', from: '/constructor', path: '/b' }, /nothing at "constructor"/],
    [{ op: 'add', path: '/a/__proto__/x', value: 1 }, /not an index/],
    [{ op: 'move', from: '/a', path: '/a/0' }, /Operation 0 at "\/a\/0".*into itself/],
    [{ op: 'remove', path: '/a/-' }, /out of range/],
    [{ op: 'remove', path: '/a/00' }, /not an index/],
    [{ op: 'remove', path: '/~2' }, /followed by 0 or 1/],
    [{ op: 'remove', path: 'a' }, /must be a JSON Pointer/],
    [{ op: 'remove', path: '' }, /whole value/],
    [null, /an operation is an object/],
  ])('refuses %j', (operation, message) => {
    expect(() => applyJsonPatch({ a: [1] }, [operation])).toThrow(message)
    expect({}.polluted).toBeUndefined()
  })
})
