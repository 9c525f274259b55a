import fc from 'fast-check'
import { createStore, ImmutableMap, ImmutableVector, SortedMap } from 'varve'
import { expect, it, vi } from 'vitest'
import { PathTree } from '../../src/store/path-tree'

const rows = (count) => Array.from({ length: count }, (_, n) => ({ n }))

it.each([
  ['a vector', () => ImmutableVector.from(rows(10_000))],
  ['a map', () => ImmutableMap.from(rows(10_000).entries())],
  ['a sorted map', () => SortedMap.from(rows(10_000).entries())],
])('looks at one of 10,000 row subscribers after one edit in %s', (_, make) => {
  const store = createStore({ rows: make() })
  const told = []
  for (let n = 0; n < 10_000; n++) store.at('rows', n).subscribe(() => told.push(n))
  const walk = vi.spyOn(PathTree.prototype, 'walk')
  store.update((d) => (d.rows.get(7777).n = -1))
  const rowsLookedAt = walk.mock.calls.filter(([value]) => 'n' in value).length
  walk.mockRestore()
  expect(told).toEqual([7777])
  expect(rowsLookedAt).toBe(1)
})

it('frees a branch when its last watcher leaves', () => {
  const tree = new PathTree()
  const [stopDeep, stopShallow] = [tree.add(['a', 'b', 'c'], 1), tree.add(['a'], 2)]
  stopDeep()
  expect(tree.branches.get('a').branches.size).toBe(0)
  stopShallow()
  expect(tree.branches.size).toBe(0)
})

const edits = [
  (d, n) => d.vector.insert(n % (d.vector.size + 1), { n }),
  (d, n) => n < d.vector.size && d.vector.remove(n),
  (d, n) => n < d.vector.size && d.vector.get(n).n++,
  (d, n) => d.vector.truncate(Math.min(n + 60, d.vector.size)),
  (d, n) => d.array.splice(n, 1),
  (d, n) => d.array[n] && d.array[n].n++,
  (d, n) => d.map.set(n, { n: n % 3 }),
  (d, n) => d.map.delete(n),
  (d, n) => d.sorted.set(n, { n: n % 3 }),
  (d, n) => d.sorted.delete(n),
  (d, n) => d.tuples.set([n], { n: n % 3 }),
  (d) => ([d.map, d.sorted] = [d.sorted, d.map]),
]

it('tells exactly the cursors whose value changed', () => {
  const recipes = fc.array(
    fc.array(fc.tuple(fc.nat(edits.length - 1), fc.nat(90)), { maxLength: 3 }),
  )
  fc.assert(
    fc.property(recipes, (recipes) => {
      const store = createStore({
        vector: ImmutableVector.from(rows(80)),
        array: rows(80),
        map: ImmutableMap.from(rows(80).entries()),
        sorted: SortedMap.from(rows(80).entries()),
        tuples: SortedMap.from(rows(80).map((row) => [[row.n], row])),
      })
      const cursors = Object.keys(store.get()).flatMap((name) =>
        rows(90).flatMap(({ n }) => {
          const row = store.at(name, name === 'tuples' ? [n] : n)
          return [row, row.at('n')]
        }),
      )
      let told
      cursors.forEach((cursor, index) => cursor.subscribe(() => told.push(index)))
      for (const steps of recipes) {
        const before = cursors.map((cursor) => cursor.get())
        told = []
        store.update((d) => steps.forEach(([edit, n]) => edits[edit](d, n)))
        const changed = [...cursors.keys()].filter(
          (index) => cursors[index].get() !== before[index],
        )
        expect(told.sort((a, b) => a - b)).toEqual(changed)
      }
    }),
    { seed: 4, numRuns: 100 },
  )
})
