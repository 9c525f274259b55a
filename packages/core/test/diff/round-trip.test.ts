import fc from 'fast-check'
import {
  applyPatches,
  contentsOf,
  diff,
  ImmutableMap,
  ImmutableSet,
  ImmutableVector,
  List,
  SortedMap,
  SortedSet,
} from 'varve'
import { MinStack, RotatedArraySet, RotatedVec, SegVec, TinyVec } from 'varve/buffers'
import { describe, expect, it } from 'vitest'
import { cases } from '../../../../test/long-run'
import { randomSource, range } from './random'

/** Everything that a round trip has to keep, as plain data: types, order, holes and prototypes. */
function spell(value) {
  const contents = contentsOf(value)
  if (!contents) return value
  if (contents.kind === 'record') {
    return { bare: !Object.getPrototypeOf(value), fields: mapValues(value, spell) }
  }
  const entries = [...contents.entries()].filter(([key]) => contents.has(key))
  return [contents.name, contents.size, entries.map(([key, item]) => [key, spell(item)])]
}

const mapValues = (record, change) =>
  Object.fromEntries(Object.entries(record).map(([key, item]) => [`.${key}`, change(item)]))

function expectRoundTrip(a, b) {
  const [before, after] = [spell(a), spell(b)]
  expect(spell(applyPatches(a, diff(a, b)))).toEqual(after)
  expect(spell(applyPatches(b, diff(b, a)))).toEqual(before)
  expect([spell(a), spell(b)]).toEqual([before, after])
}

const ATOMS = [0, -0, 1, 2, NaN, 'a', 'b', '', true, null, undefined, 1n, new Date(0), new Date(1)]
const NAMES = ['a', 'b', 'c', 'id', '0', '__proto__', 'constructor']

function generator(seed) {
  const random = randomSource(seed)
  const pick = (items) => items[random(items.length)]
  const items = (depth) => range(random(depth > 1 ? 6 : 12), () => value(depth - 1))
  const keyed = (depth, key) => items(depth).map((item) => [key(), item])
  const name = () => pick(NAMES)
  const number = () => random(20)
  const makers = [
    (depth) => Object.fromEntries(keyed(depth, name)),
    (depth) => Object.setPrototypeOf(Object.fromEntries(keyed(depth, name)), null),
    items,
    (depth) => ImmutableVector.from(items(depth)),
    (depth) => List.from(items(depth)),
    (depth) => new Map(keyed(depth, number)),
    (depth) => ImmutableMap.from(keyed(depth, number)),
    (depth) => SortedMap.from(keyed(depth, number)),
    () => new Set(range(random(9), number)),
    () => ImmutableSet.from(range(random(9), number)),
    () => SortedSet.from(range(random(9), number)),
  ]
  const value = (depth) => (depth > 0 && random(5) ? pick(makers)(depth) : pick(ATOMS))

  function edit(old, depth) {
    const contents = contentsOf(old)
    if (!contents || !random(12)) return value(depth)
    const entries = [...contents.entries()]
    for (let count = random(4); count >= 0; count--) {
      const at = random(entries.length + 1)
      const action = at < entries.length ? random(5) : 0
      const key = contents.kind === 'record' ? name() : number()
      if (action === 0) entries.splice(at, 0, [key, value(depth - 1)])
      else if (action === 1) entries.splice(at, 1)
      else if (action === 2) entries.splice(random(entries.length), 0, ...entries.splice(at, 1))
      else entries[at] = [entries[at][0], edit(entries[at][1], depth - 1)]
    }
    if (contents.kind === 'record') {
      return Object.setPrototypeOf(Object.fromEntries(entries), Object.getPrototypeOf(old))
    }
    const rows = entries.map(
      (entry) => ({ map: entry, set: entry[0], sequence: entry[1] })[contents.kind],
    )
    const result = old.constructor.from?.(rows) ?? new old.constructor(rows)
    if (Array.isArray(result) && !random(6)) delete result[random(result.length + 1)]
    return result
  }
  return { value, edit }
}

describe('patches round-trip both ways', () => {
  it('for random nested states and edits', () => {
    fc.assert(
      fc.property(fc.integer(), (seed) => {
        const { value, edit } = generator(seed)
        const a = value(3)
        const b = edit(a, 3)
        expectRoundTrip(a, b)
        expectRoundTrip(a, edit(edit(b, 3), 3))
      }),
      { seed: 4, numRuns: cases(500) },
    )
  })

  it('for a history of patch lists applied as one', () => {
    fc.assert(
      fc.property(fc.integer(), (seed) => {
        const { value, edit } = generator(seed)
        const versions = [value(3)]
        while (versions.length < 12) versions.push(edit(versions.at(-1), 3))
        const patches = versions.slice(1).flatMap((next, index) => diff(versions[index], next))
        const sent = spell(patches)
        expect(spell(applyPatches(versions[0], patches))).toEqual(spell(versions.at(-1)))
        expect(spell(patches)).toEqual(sent)
      }),
      { seed: 5, numRuns: cases(150) },
    )
  })

  it.each([2, 5, 1000, 1e9])('for long arrays of %d different values', (alphabet) => {
    const random = randomSource(alphabet)
    for (let round = 0; round < 12; round++) {
      const a = range(random(3000), () => random(alphabet))
      const b = a.slice()
      for (let edits = random(2) ? random(10) : random(600); edits > 0; edits--) {
        const length = () => (random(20) ? random(3) : random(300))
        b.splice(random(b.length + 1), length(), ...range(length(), () => random(alphabet)))
      }
      expect(applyPatches(a, diff(a, b))).toEqual(b)
    }
  })

  it.each(
    [MinStack, RotatedArraySet, RotatedVec, SegVec, TinyVec].map((Type) => [Type.name, Type]),
  )('for a %s', (_, Type) => {
    const items = fc.array(fc.nat(60), { maxLength: 80, size: 'max' })
    fc.assert(
      fc.property(items, items, (a, b) => expectRoundTrip(Type.from(a), Type.from(b))),
      { seed: 6, numRuns: cases(40) },
    )
  })

  const vectorEdits = [
    (vector, at, fresh) => vector.insert(at, fresh),
    (vector, at) => vector.splice(at, 1),
    (vector, at) => vector.splice(at, 70),
    (vector, at, fresh) => vector.splice(at, 1, fresh),
    (vector, at) => vector.slice(at).join(vector.slice(0, at)),
    (vector, at) => vector.join(vector.slice(at, at + 100)),
    (vector, _, fresh) => vector.push(fresh),
  ]
  const mapEdits = [
    (map, at, fresh) => map.set(at, fresh),
    (map, at, fresh) => map.set(at + 0.5, fresh),
    (map, at) => map.delete(at),
    (map, at, fresh) => map.delete(at).set(at, fresh),
    (map, at) => map.retain((_, key) => key < at || key > at + 70),
  ]
  const setEdits = [
    (set, at) => set.add(at + 0.5),
    (set, at) => set.delete(at),
    (set, at) => set.delete(at).add(at),
  ]
  const listEdits = [(list, _, fresh) => list.pushFront(fresh), (list) => list.popFront()]
  const pairs = range(3000, (key) => [key, key])

  it.each([
    ['ImmutableVector', ImmutableVector.from(range(3000)), vectorEdits],
    ['ImmutableMap', ImmutableMap.from(pairs), mapEdits],
    ['SortedMap', SortedMap.from(pairs), mapEdits],
    ['ImmutableSet', ImmutableSet.from(range(3000)), setEdits],
    ['SortedSet', SortedSet.from(range(3000)), setEdits],
    ['List', List.from(range(3000)), listEdits],
  ])('between any two versions of a large %s', (_, first, edits) => {
    const random = randomSource(7)
    const versions = [first]
    for (let step = 0; step < 150; step++) {
      const last = versions.at(-1)
      versions.push(edits[random(edits.length)](last, random(last.size), -step))
    }
    for (let round = 0; round < 60; round++) {
      const [a, b] = range(2, () => versions[random(versions.length)])
      expect(JSON.stringify(applyPatches(a, diff(a, b)))).toBe(JSON.stringify(b))
    }
  })
})
