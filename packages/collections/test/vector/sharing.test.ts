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
