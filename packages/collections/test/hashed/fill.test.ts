import { ImmutableMap, ImmutableSet } from 'varve'
import { expect, it } from 'vitest'
import { hashedFiller } from '../../src/hashed/fill'
import { checkInvariants } from './support'

function filled(Type, keys) {
  const handle = Type.empty().edit()
  const filler = hashedFiller(handle)
  for (const key of keys) filler.add(key, Type === ImmutableSet ? key : [key])
  return { pauses: [...filler.finish()].length, collection: handle.snapshot() }
}

const keysOf = (size) => Array.from({ length: size }, (_, at) => (at % 3 ? `k${at}` : at * 32))

it.each([0, 1, 2, 28, 40, 3000])('fills a map and a set of %i as `from` would', (size) => {
  const keys = keysOf(size)
  const map = filled(ImmutableMap, keys).collection
  const set = filled(ImmutableSet, keys).collection
  for (const collection of [map, set, map.delete('k1').set('new', 1)]) checkInvariants(collection)
  expect([...map]).toEqual(keys.map((key) => [key, [key]]))
  expect(keys.map((key) => map.get(key)[0])).toEqual(keys)
  expect(keys.map((key) => set.rank(key).index)).toEqual([...keys.keys()])
})

it('pauses while it indexes many keys', () => {
  expect(filled(ImmutableSet, keysOf(50_000)).pauses).toBeGreaterThan(2)
})

it('pauses inside a crowded branch, and finds the few keys beside it', () => {
  // A whole number is its own hash, so these share two levels of the trie, or just the first.
  const keys = [32, 64, 64 + 1024, ...Array.from({ length: 20_000 }, (_, at) => at * 1024)]
  const { pauses, collection } = filled(ImmutableSet, keys)
  checkInvariants(collection)
  expect(keys.filter((key, at) => collection.rank(key).index !== at)).toEqual([])
  expect(pauses).toBeGreaterThan(4)
})

it('refuses a key that came twice', () => {
  expect(() => filled(ImmutableMap, [...keysOf(100), 'k1'])).toThrow(/came twice/)
})
