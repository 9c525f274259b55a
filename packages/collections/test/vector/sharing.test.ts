import fc from 'fast-check'
import { createStore, ImmutableMap, ImmutableVector, List, SortedMap } from 'varve'
import { describe, expect, it } from 'vitest'
import { protocolOf } from '../../src/protocol'
import { checkTree, heightOf, newNodes, upTo } from './tree'

const rows = ImmutableVector.from(upTo(50_010).map((id) => ({ id, done: false })))
const pathLength = heightOf(rows) + 1
const finish = (id) => (row) => (row.id === id ? { ...row, done: true } : row)

describe.each([
  ['a snapshot', (derive) => derive(rows)],
  ['a handle', (derive) => derive(rows.edit())],
  [
    'a draft',
    (derive) => {
      const store = createStore({ rows }, { freeze: false })
      store.update((draft) => void (draft.rows = derive(draft.rows)))
      return store.get().rows
    },
  ],
])('on %s', (_, derived) => {
  it('map copies one path for one changed row', () => {
    const mapped = derived((source) => source.map(finish(777)))
    expect(mapped.get(777).done).toBe(true)
    expect(newNodes(mapped, rows)).toBe(pathLength)
  })

  it('filter copies a few paths for each row that fails, however far apart', () => {
    const failing = [3, 20_000, 50_005]
    const kept = derived((source) => source.filter((row) => !failing.includes(row.id)))
    expect(kept.size).toBe(rows.size - 3)
    expect(newNodes(kept, rows)).toBeLessThanOrEqual(3 * 2 * pathLength)
  })

  it('filter shares the rest after dropping most rows', () => {
    const kept = derived((source) => source.filter((row) => row.id >= 40_000))
    expect(kept.first().id).toBe(40_000)
    expect(newNodes(kept, rows)).toBeLessThanOrEqual(2 * pathLength)
  })
})

it.each([
  ['vector', rows],
  ['list', List.of(1, NaN, 3)],
  ['map', ImmutableMap.of(['a', 1])],
  ['sorted map', SortedMap.of(['a', 1])],
])('map and filter give the same %s if they change nothing', (_, collection) => {
  expect(collection.map((item) => item)).toBe(collection)
  expect(collection.filter(() => true)).toBe(collection)
})

it("a handle's later edits stay out of what map shared with it", () => {
  const handle = ImmutableVector.from(upTo(100)).edit().replace(0, -1).push(100)
  const mapped = handle.map((item) => item)
  handle.replace(0, -2).replace(100, -3)
  expect(mapped.toArray()).toEqual([-1, ...upTo(100, 1)])
})

it("a list's map keeps the cells after the last change", () => {
  const list = List.from(upTo(1000))
  const mapped = list.map((item) => (item === 1 ? -1 : item))
  expect(mapped.toArray()).toEqual([0, -1, ...upTo(998, 2)])
  const protocol = protocolOf(list)
  const unshared = protocol.chunks(mapped, list).reduce((size, chunk) => size + chunk.size, 0)
  expect(unshared).toBe(2)
})

it('filter matches an array for any pattern of gaps', () => {
  const gap = fc.tuple(
    fc.nat(3000),
    fc.integer({ min: 1, max: 400 }),
    fc.integer({ min: 1, max: 70 }),
  )
  fc.assert(
    fc.property(fc.nat(3000), fc.array(gap, { maxLength: 6 }), (size, gaps) => {
      const passes = (n) =>
        !gaps.some(([start, length, step]) => n >= start && n < start + length && !(n % step))
      const source = ImmutableVector.from(upTo(size))
      const kept = source.filter(passes)
      checkTree(kept)
      expect(kept.toArray()).toEqual(upTo(size).filter(passes))
      expect(source.toArray()).toEqual(upTo(size))
    }),
    { seed: 19, numRuns: 150 },
  )
})

it('flatMap matches an array for any stretches that it keeps, drops or repeats', () => {
  const stretch = fc.tuple(fc.nat(2000), fc.nat(700))
  const input = [
    fc.nat(2000),
    fc.constantFrom(1, 2, 40, Infinity),
    fc.array(stretch, { maxLength: 6 }),
  ] as const
  fc.assert(
    fc.property(...input, (size, alphabet, stretches) => {
      const old = upTo(size + 1).map((n) => n % alphabet)
      const items = stretches.flatMap(([start, length]) => [
        ...old.slice(start, start + length),
        NaN,
      ])
      const source = ImmutableVector.from(old)
      const result = source.flatMap((_, index) => (index ? [] : items))
      checkTree(result)
      expect(result.toArray()).toEqual(items)
      expect(source.toArray()).toEqual(old)
    }),
    { seed: 19, numRuns: 200 },
  )
})

describe('after a loop over a draft', () => {
  const some = rows.slice(0, 5000)

  it('each of several vectors shares its own nodes', () => {
    const groups = [some, some.toReversed()].map((items) => ({ items }))
    const store = createStore({ groups })
    store.update((draft) => {
      draft.groups = draft.groups.map(({ items }) => ({ items: items.map(finish(77)).slice(1) }))
    })
    store.get().groups.forEach(({ items }, at) => {
      expect(items.toArray()).toEqual(groups[at].items.toArray().map(finish(77)).slice(1))
      expect(newNodes(items, groups[at].items)).toBeLessThan(10)
    })
  })

  it('an edit through a kept row counts, and no draft stays behind', () => {
    const store = createStore({ rows: some })
    store.update((draft) => {
      const all = [...draft.rows]
      draft.rows = ImmutableVector.from(all)
      all[4000].done = true
    })
    const after = store.get().rows
    expect(after.findIndex((row, at) => row !== some.get(at))).toBe(4000)
    expect(after.get(4000)).toEqual({ id: 4000, done: true })
    expect(after.every(Object.isFrozen)).toBe(true)
    expect(newNodes(after, some)).toBeLessThan(10)
  })

  it('a copy of a handle that was stored does not follow its later edits', () => {
    const handle = ImmutableVector.from(upTo(100).map((id) => ({ id }))).edit()
    const store = createStore({ rows: some, copy: some })
    store.update((draft) => {
      draft.rows = handle
      draft.copy = draft.rows.map((row) => row)
    })
    handle.replace(0, { id: -1 }).pop()
    expect([store.get().copy.size, store.get().copy.first()]).toEqual([100, { id: 0 }])
  })
})
