import { describe, expect, test } from 'vitest'
import { ImmutableMap, ImmutableSet, SortedMap } from 'varve'
import { hashOf } from '../../src/hashed/hash'
import { tableOf } from '../../src/keyed/collection'
import { checkInvariants, chunksOf, count } from './support'

test('treats -0, NaN and __proto__ as Map does', () => {
  const otherNaN = new Float64Array(new BigUint64Array([0xfff8000000000123n]).buffer)[0]
  const pairs = [
    [-0, 1],
    [NaN, 2],
    ['__proto__', 3],
    [0, 4],
    [otherNaN, -0],
  ]
  const stepwise = pairs.reduce((map, pair) => map.set(...pair), ImmutableMap.empty())
  expect(stepwise.toArray()).toEqual([...new Map(pairs)])
  expect(ImmutableMap.from(pairs).toArray()).toEqual([...new Map(pairs)])
  expect([...ImmutableSet.of(-0, 0, -0), ...ImmutableSet.empty().add(-0)]).toEqual([0, 0])
})

test('compares values by Object.is, and keeps a key whose value is undefined', () => {
  const map = ImmutableMap.of(['nan', NaN], ['zero', 0])
  expect(map.set('nan', NaN)).toBe(map)
  expect(map.set('zero', -0).get('zero')).toBe(-0)
  expect(map.set('new', undefined).has('new')).toBe(true)
  expect(ImmutableMap.of(['a', undefined]).equals(ImmutableMap.of(['b', undefined]))).toBe(false)
})

test('is equal in any order, with deep values and keys by identity', () => {
  const map = ImmutableMap.of(['a', { n: [1] }], ['b', 2])
  expect(map.equals(ImmutableMap.of(['b', 2], ['a', { n: [1] }]))).toBe(true)
  expect(map.equals(ImmutableMap.of(['b', 2], ['a', { n: [2] }]))).toBe(false)
  expect(ImmutableSet.of({}).equals(ImmutableSet.of({}))).toBe(false)
})

test.each([ImmutableMap, SortedMap])('says how to pass a plain object or a bad pair', (Class) => {
  expect(() => Class.from({ a: 1 })).toThrow(/Object\.entries/)
  expect(() => Class.empty().merge({ a: 1 })).toThrow(/merge.*Object\.entries/)
  expect(() => Class.from([['a', 1], 'bc'])).toThrow('item 1 is not a [key, value] pair')
})

describe('prepared keys do not collide', () => {
  const blocks = (n, zero, one) => count(12).map((bit) => ((n >> bit) & 1 ? one : zero))
  const thueMorse = count(128).map((n) => n.toString(2).replaceAll('0', '').length % 2)
  const spelled = (letters) => thueMorse.map((bit) => letters[bit]).join('')
  test.each([
    ['strings that collide under the hash of Java', (n) => blocks(n, 'Aa', 'BB').join('')],
    [
      'strings that collide under polynomials',
      (n) => blocks(n, spelled('ab'), spelled('ba')).join(''),
    ],
    ['strings that differ in high bits', (n) => blocks(n, '\0\0', '\u8000\u8000').join('')],
    ['multiples of 2 ** 32', (n) => n * 2 ** 32],
    ['numbers with equal halves', (n) => n * 2 ** 32 + n],
    ['fractions', (n) => n / 2 ** 40],
    ['bigints with equal low bits', (n) => BigInt(n) << 128n],
    ['symbols with one description', () => Symbol('same')],
    ['registered symbols', (n) => Symbol.for(`key ${n}`)],
    ['frozen objects', () => Object.freeze({})],
  ])('%s', (_, keyFor) => {
    expect(new Set(count(4096).map((n) => hashOf(keyFor(n)))).size).toBeGreaterThan(4080)
  })
})

test('stays as small as its contents through a million adds and deletes', () => {
  const handle = ImmutableSet.from(count(1000)).edit()
  // Every ten-thousandth key stays, so that the survivors are far apart.
  for (let key = 1000; key < 1_001_000; key++) {
    handle.add(key)
    if (key % 10_000) handle.delete(key - 1000)
  }
  checkInvariants(handle)
  expect(handle.size).toBe(1100)
  expect(chunksOf(handle).length).toBeLessThan(1100 / 6)
  expect(tableOf(handle).trie.flat(Infinity).length).toBeLessThan(1100 * 6)
})

test('keeps no deleted or merely queried key alive', async () => {
  let set = ImmutableSet.from(count(100))
  const refs = [{}, Symbol('deleted'), {}, Symbol('queried')].map((key, index) => {
    set = index < 2 ? set.add(key).delete(key) : set.delete(key)
    return new WeakRef(key)
  })
  await new Promise((resolve) => setTimeout(resolve))
  gc()
  expect(refs.map((ref) => ref.deref())).toEqual([undefined, undefined, undefined, undefined])
  expect(set.size).toBe(100)
})
