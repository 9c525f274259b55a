import {
  applyPatches,
  diff,
  ImmutableMap,
  ImmutableSet,
  ImmutableVector,
  isDraft,
  opaque,
  produce,
  SortedMap,
} from 'varve'
import { describe, expect, it } from 'vitest'
import { randomSource, range } from './random'

describe('applyPatches', () => {
  const make = () => ({
    list: [{ n: 1 }],
    rows: ImmutableVector.of({ n: 1 }),
    tags: ImmutableSet.of('a'),
    sorted: SortedMap.of([1, 1]),
    hidden: opaque({ n: 1 }),
    n: 1,
  })

  it('keeps the identity of all that it leaves as it was', () => {
    const base = make()
    expect(applyPatches(base, [])).toBe(base)
    expect(applyPatches(base, [{ op: 'replace', path: ['rows', 0, 'n'], value: 1 }])).toBe(base)
    expect(applyPatches(base, [{ op: 'remove', path: ['n'] }]).rows).toBe(base.rows)
  })

  it.each([
    [null, /Patch 1: a patch is an object/],
    [{ op: 'swap', path: ['n'] }, /Patch 1 at \["n"\]: op is "swap"/],
    [{ op: 'remove', path: '/n' }, /Patch 1: path is "\/n"/],
    [{ op: 'add', path: ['m'] }, /needs a value/],
    [{ op: 'remove', path: [] }, /whole value/],
    [{ op: 'remove', path: ['m'] }, /nothing at "m"/],
    [{ op: 'replace', path: ['m'], value: 1 }, /nothing at "m"/],
    [{ op: 'add', path: ['m', 'k'], value: 1 }, /at \["m", "k"\]: there is nothing at "m"/],
    [{ op: 'add', path: ['n', 'k'], value: 1 }, /cannot look into/],
    [{ op: 'add', path: ['hidden', 'k'], value: 1 }, /cannot look into/],
    [{ op: 'add', path: ['rows', 2], value: 1 }, /index 2 is out of range for size 1/],
    [{ op: 'remove', path: ['list', -1] }, /out of range/],
    [{ op: 'remove', path: ['list', '0'] }, /"0" is not an index/],
    [{ op: 'replace', path: ['list', 'length'], value: 0 }, /not an index/],
    [{ op: 'add', path: [['__proto__']], value: 1 }, /not a property name/],
    [{ op: 'replace', path: ['tags', 'a'], value: 'b' }, /not replaced/],
    [{ op: 'add', path: ['tags', 'b'], value: 'b', index: -1 }, /whole number/],
    [{ op: 'add', path: ['sorted', 'x'], value: 1 }, /cannot compare/],
  ])('refuses %j and applies nothing', (patch, message) => {
    const base = make()
    const apply = () =>
      applyPatches(base, [{ op: 'replace', path: ['list', 0, 'n'], value: 2 }, patch])
    expect(apply).toThrow(message)
    expect(apply).toThrow(expect.objectContaining({ code: 'invalid-patch' }))
    expect(base).toEqual(make())
  })

  it('refuses a patch that is not in a list', () => {
    expect(() => applyPatches({}, { op: 'remove', path: ['a'] })).toThrow(/come as an array/)
  })

  it('treats __proto__ and constructor as ordinary keys', () => {
    for (const path of [
      ['__proto__', 'polluted'],
      ['constructor', 'prototype', 'polluted'],
    ]) {
      expect(() => applyPatches({}, [{ op: 'add', path, value: 1 }])).toThrow(/nothing at/)
    }
    const patches = [
      { op: 'add', path: ['__proto__'], value: {} },
      { op: 'add', path: ['__proto__', 'polluted'], value: 1 },
    ]
    const next = applyPatches({}, patches)
    expect(JSON.stringify(next)).toBe('{"__proto__":{"polluted":1}}')
    expect(next.polluted).toBeUndefined()
    expect(applyPatches(ImmutableMap.empty(), patches).get('__proto__')).toEqual({ polluted: 1 })
  })

  it('fits an add to a version that has the key already, or fewer entries', () => {
    const map = ImmutableMap.of(['a', 1], ['b', 2])
    const add = (key, index) => [
      ...applyPatches(map, [{ op: 'add', path: [key], value: 0, index }]),
    ]
    expect(add('a').join()).toBe('a,0,b,2')
    expect(add('b', 0).join()).toBe('b,0,a,1')
    expect(add('c', 9).join()).toBe('a,1,b,2,c,0')
  })

  it('loses no write to a key that is spelled two ways', () => {
    const set = (path) => ({ op: 'add', path, value: 1 })
    expect(applyPatches({ 1: {} }, [set([1, 'a']), set(['1', 'b'])])).toEqual({ 1: { a: 1, b: 1 } })
    const sorted = applyPatches(SortedMap.of([[1], {}]), [set([[1], 'a']), set([[1], 'b'])])
    expect(sorted.get([1])).toEqual({ a: 1, b: 1 })
  })

  it('shifts the holes of an array along', () => {
    const sparse = Object.assign([], { 2: 'x' })
    const patches = range(40, () => ({ op: 'add', path: [0], value: 0 }))
    expect(Object.keys(applyPatches(sparse, patches)).slice(-2)).toEqual(['39', '42'])
  })

  it('reorders a large native Map', () => {
    const random = randomSource(3)
    const keys = range(20_000)
    const shuffled = keys.map((key) => [random(1e9), key]).sort((a, b) => a[0] - b[0])
    const a = new Map(keys.map((key) => [key, key]))
    const b = new Map(shuffled.map(([, key]) => [key, key]))
    expect([...applyPatches(a, diff(a, b)).keys()]).toEqual([...b.keys()])
  })

  it('reads a draft, and leaves it as it is', () => {
    produce({ list: [1], other: { n: 1 } }, (draft) => {
      draft.list.push(2)
      const next = applyPatches(draft, [{ op: 'add', path: ['list', 0], value: draft.other }])
      expect(next.list).toEqual([{ n: 1 }, 1, 2])
      expect([next, next.list, next.list[0]].some(isDraft)).toBe(false)
      expect(draft.list.length).toBe(2)
    })
  })
})
