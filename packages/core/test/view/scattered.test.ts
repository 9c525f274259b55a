import { createStore, ImmutableMap, ImmutableVector, SortedMap, view } from 'varve'
import { describe, expect, test } from 'vitest'

const SIZE = 6000
const row = (id, n = id % 97) => ({ id, n })

describe.each([
  ['a vector', (rows) => ImmutableVector.from(rows)],
  ['a map', (rows) => ImmutableMap.from(rows.map((each) => [each.id, each]))],
])('edits, inserts and removals all over %s', (_, from) => {
  test.each([7, 20])('call the function for each new row alone (1 in %i)', (period) => {
    let rows = Array.from({ length: SIZE }, (_, id) => row(id))
    const store = createStore(from(rows))
    let calls = 0
    const source = view(store)
    const sorted = source.sortBy(({ n }) => (calls++, n))
    const odd = source.filter(({ n }) => n % 2).map(({ id }) => id)
    const least = source.min(({ id, n }) => n - id)
    const check = () => {
      expect(sorted.get().toArray()).toEqual(rows.toSorted((a, b) => a.n - b.n))
      expect([...odd.get().values()]).toEqual(rows.filter(({ n }) => n % 2).map(({ id }) => id))
      expect(least.get()).toBe(Math.min(...rows.map(({ id, n }) => n - id)))
    }
    check()
    // The rounds with one edit build the indexes, from which the next round takes its results.
    for (const [round, step] of [period, SIZE * 2, period, SIZE * 2].entries()) {
      const known = new Set(rows)
      rows = rows.flatMap((each, index) => {
        if (index % step) return each
        return [[row(each.id, each.n + 1)], [], [row(SIZE * 2 * (round + 1) + index), each]][
          (index / step) % 3
        ]
      })
      calls = 0
      store.set(from(rows))
      check()
      expect(calls).toBe(rows.filter((each) => !known.has(each)).length)
    }
  })
})

test('a value that is the same under another key is a new row', () => {
  const keys = Array.from({ length: SIZE }, (_, key) => key)
  const store = createStore(ImmutableMap.from(keys.map((key) => [key, true])))
  const total = view(store).sum((_, key) => key)
  total.get()
  const renamed = keys.map((key) => (key % 10 ? key : -key))
  store.set(ImmutableMap.from(renamed.map((key) => [key, true])))
  expect(total.get()).toBe(renamed.reduce((sum, key) => sum + key))
})

test.each([3, SIZE])(
  'a sorted map of %i rows can give way to one with another kind of key',
  (size) => {
    const mapOf = (key) => SortedMap.from(Array.from({ length: size }, (_, n) => [key(n), n]))
    const store = createStore(mapOf(Number))
    const odd = view(store).filter((n) => n % 2)
    odd.get()
    store.set(mapOf(String))
    expect(odd.get()).toEqual(mapOf(String).filter((n) => n % 2))
  },
)

test('keeps the results of a view that began empty when many rows follow a few', () => {
  const rows = createStore(ImmutableVector.empty())
  const table = createStore(ImmutableMap.of([0, 'even']))
  const parity = (n) => n % 2
  const views = () => [
    view(rows).sortBy((n) => -n),
    view(rows).groupBy(parity),
    view(rows).join(table, parity, (n, name) => name ?? n),
  ]
  const live = views()
  for (const count of [0, 10, 400]) {
    rows.set(
      rows.get().join(ImmutableVector.from(Array.from({ length: count }, (_, n) => count + n))),
    )
    expect(JSON.stringify(live.map((each) => each.get()))).toBe(
      JSON.stringify(views().map((each) => each.get())),
    )
  }
})

test('links after a map follow its scattered edits, whether or not they saw the last version', () => {
  const rows = createStore(ImmutableVector.from(Array.from({ length: 500 }, (_, id) => row(id))))
  const doubled = view(rows).map(({ id, n }) => row(id, n * 2))
  const [eager, lazy] = [0, 1].map(() => doubled.sum(({ n }) => n))
  for (let round = 0; round < 7; round++) {
    rows.set(rows.get().map((each) => (each.id % 41 === round ? row(each.id, each.n + 1) : each)))
    const expected = rows.get().reduce((total, { n }) => total + n * 2, 0)
    expect(eager.get()).toBe(expected)
    if (round % 3 === 0) expect(lazy.get()).toBe(expected)
  }
})
