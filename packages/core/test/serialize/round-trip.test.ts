import fc from 'fast-check'
import { immerable } from 'immer'
import { runInNewContext } from 'node:vm'
import {
  applyPatches,
  deserialize,
  diff,
  ImmutableMap,
  ImmutableSet,
  ImmutableVector,
  isDraft,
  List,
  opaque,
  produce,
  serialize,
  SortedMap,
  SortedSet,
} from 'varve'
import { MinStack, RotatedArraySet, RotatedVec, SegVec, TinyVec } from 'varve/buffers'
import { describe, expect, it } from 'vitest'

const roundTrip = (value, options?) => deserialize(serialize(value, options), options)
/** Enough copies for objects to be written as rows. */
const many = (value) => Array.from({ length: 20 }, () => value)

describe('a round trip', () => {
  it.each([
    ['special numbers', [NaN, -0, Infinity, -Infinity, Number.MIN_VALUE]],
    ['undefined', { a: undefined, b: [undefined] }],
    ['bigints', [0n, -(10n ** 40n)]],
    ['dates', [new Date(-1), new Date(8.64e15), new Date(NaN)]],
    ['holes', Object.assign(new Array(4), { 1: undefined, 2: 1 })],
    ['lone surrogates', { '\ud800': 'a\udc00' }],
    [
      'native maps and sets',
      new Map([
        [{ k: 1 }, new Set([NaN, '$Map'])],
        [undefined, null],
      ]),
    ],
    [
      'arrays that look like tags',
      [['$Date', 0], ['$hole'], ['$0', 1], ['$Array'], ['$'], [['$undefined']]],
    ],
    ['an object that looks like a document', { varve: 2, shapes: [['a']], value: ['$0', 1] }],
    ['an object with a toJSON field', { toJSON: 1, then: 2 }],
    ['a vector', ImmutableVector.of('$x', ImmutableVector.empty())],
    ['a list', List.of(1, 2, 3)],
    [
      'hashed collections',
      ImmutableMap.from([
        ['b', ImmutableSet.of(2, 1)],
        ['a', 1],
      ]),
    ],
    [
      'sorted collections',
      SortedMap.from([
        [[2, 'a'], SortedSet.of(3n, 1n)],
        [[1], 0],
      ]),
    ],
  ])('keeps %s', (_, value) => {
    expect(roundTrip(value)).toStrictEqual(value)
    expect(roundTrip(many({ value }))).toStrictEqual(many({ value }))
    expect(serialize(roundTrip(value))).toBe(serialize(value))
  })

  it('keeps any mix of values', () => {
    const anything = fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withNullPrototype: true,
      withSparseArray: true,
      key: fc.constantFrom('a', 'b', '0', '$Date', '__proto__', 'toJSON'),
      stringUnit: fc.constantFrom('$', '0', 'hole', '<', '\u2028', '\ud800', '"', '\\'),
    })
    const property = fc.property(anything, (value) => {
      expect(roundTrip(value)).toStrictEqual(value)
      expect(roundTrip(many(value))[19]).toStrictEqual(value)
    })
    fc.assert(property, { seed: 1, numRuns: 500 })
  })

  it('keeps __proto__ an own key and a null prototype null', () => {
    const value = JSON.parse('{"__proto__":{"polluted":[1]},"constructor":{"prototype":1}}')
    for (const back of [roundTrip(value), roundTrip(many(value))[0]]) {
      expect(Object.getPrototypeOf(back)).toBe(Object.prototype)
      expect(JSON.stringify(back)).toBe(JSON.stringify(value))
    }
    expect(Object.getPrototypeOf(roundTrip(many(Object.create(null)))[0])).toBe(null)
  })

  it('takes objects and arrays from another realm', () => {
    expect(roundTrip(runInNewContext('({ list: [1] })'))).toEqual({ list: [1] })
  })

  it('keeps buffers, their settings and their orders', () => {
    const descending = (a, b) => b - a
    const types = { MinStack, RotatedArraySet, Queue: RotatedVec, SegVec, TinyVec }
    const options = { types, orders: { descending } }
    for (const type of Object.values(types)) {
      const back = roundTrip(type.of(1, 2, 3), options)
      expect([back.constructor, [...back]]).toEqual([type, [...type.of(1, 2, 3)]])
    }
    expect(serialize(roundTrip(TinyVec.from([1], 7), options), options)).toContain('"setting":7')
    for (const type of [SortedSet, RotatedArraySet]) {
      const back = roundTrip(type.from([1, 3], descending), options)
      expect([...produce(back, (d) => void d.add(2))]).toEqual([3, 2, 1])
    }
  })

  it('rebuilds marked classes without running their constructors', () => {
    let built = 0
    class ByField {
      [immerable] = true
      n = ++built
    }
    class ByStatic {
      static [immerable] = true
      n = ++built
    }
    const value = [new ByField(), new ByStatic()]
    const back = roundTrip(value, { types: { ByField, ByStatic } })
    expect(back).toStrictEqual(value)
    expect(built).toBe(2)
    produce(back, (d) => void expect([isDraft(d[0]), isDraft(d[1])]).toEqual([true, true]))
  })

  it('uses codecs, for opaque values too', () => {
    const types = {
      bytes: {
        type: Uint8Array,
        encode: (bytes) => [...bytes],
        decode: (list) => new Uint8Array(list),
      },
      raw: { type: Object, encode: (raw) => ({ ...raw }), decode: opaque },
    }
    const value = { bytes: new Uint8Array([1, 2]), raw: opaque({ when: new Date(1) }) }
    const back = roundTrip(value, { types })
    expect(back).toStrictEqual(value)
    produce(back, (d) => void expect(isDraft(d.raw)).toBe(false))
  })

  it('writes the current value of drafts and handles', () => {
    produce({ rows: ImmutableVector.of({ n: 1 }), map: new Map() }, (d) => {
      d.rows.get(0).n = 2
      d.map.set(1, 1)
      const expected = { rows: ImmutableVector.of({ n: 2 }), map: new Map([[1, 1]]) }
      expect([roundTrip(d), roundTrip({ ...d })]).toEqual([expected, expected])
    })
    expect(roundTrip(ImmutableVector.of(1).edit().push(2))).toEqual(ImmutableVector.of(1, 2))
  })

  it('carries patches', () => {
    const a = { rows: ImmutableVector.of(1, 2), map: ImmutableMap.from([[1n, 'a']]) }
    const b = {
      rows: a.rows.unshift(undefined),
      map: ImmutableMap.from([
        ['$k', NaN],
        [1n, 'b'],
      ]),
    }
    expect(applyPatches(a, roundTrip(diff(a, b)))).toEqual(b)
  })
})

describe('the text', () => {
  it('is safe inside a script tag', () => {
    const value = { '</script>': '<!--<script>\u2028\u2029\\<' }
    const text = serialize([value, many(value)])
    expect(text).not.toMatch(/[<\u2028\u2029]/)
    expect(deserialize(text)).toEqual([value, many(value)])
  })

  it('may gain a byte-order mark, CRLF and indentation', () => {
    const value = { rows: ImmutableVector.from(many({ text: 'a\nb', n: -0 })) }
    const indented = JSON.stringify(JSON.parse(serialize(value)), null, 2).replaceAll('\n', '\r\n')
    expect(deserialize(`\ufeff${indented}\r\n`)).toEqual(value)
  })

  it('names the keys of many rows once, optional ones too', () => {
    const rows = Array.from({ length: 1000 }, (_, id) => ({
      id,
      name: 'x',
      ...(id % 2 && { note: 1 }),
    }))
    const text = serialize(ImmutableVector.from(rows))
    expect(text.match(/"name"/g)).toHaveLength(2)
    expect(text.length).toBeLessThan(JSON.stringify(rows).length * 0.7)
  })
})
