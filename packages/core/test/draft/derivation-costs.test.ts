import { accessOf } from '@varve/collections/protocol'
import { createStore, ImmutableMap, ImmutableVector, List, SortedMap } from 'varve'
import { describe, expect, it, vi } from 'vitest'

const rowsOf = (count) => Array.from({ length: count }, (_, id) => ({ id, done: false }))
const keyed = (Type) => (rows) => Type.from(rows.map((row) => [row.id, row]))

/** How many drafts an update makes, and how many rows it looks at, the commit included. */
function countsOf(wrap, size, recipe) {
  const touched = new Set()
  const get = (row, key) => (touched.add(row), row[key])
  const rows = rowsOf(size).map((row) => new Proxy(row, { get }))
  const store = createStore({ rows: wrap(rows) }, { freeze: false })
  touched.clear()
  let scope
  store.update((d) => {
    scope = accessOf(d).scope
    recipe(d)
  })
  return { drafts: scope.drafts, touched: touched.size }
}

/** The commit scans the few leaves that a derivation has made, and no others. */
function expectFlat(wrap, recipe) {
  const [small, large] = [200, 10_000].map((size) => countsOf(wrap, size, recipe))
  expect(large.drafts).toBe(small.drafts)
  expect(large.drafts).toBeLessThan(50)
  expect(large.touched).toBeLessThan(200)
}

const NEW = () => ({ id: -1, done: false })

describe('drafts only what is read', () => {
  it.each(
    Object.entries({
      'page.concat(draft)': (d) => (d.rows = ImmutableVector.of(NEW()).concat(d.rows)),
      'concat, then shift': (d) => (d.rows = d.rows.concat([NEW()])).shift(),
      'slice, then edit both'(d) {
        const part = d.rows.slice(1)
        d.rows.remove(3)
        part.insert(0, NEW()).get(9).done = true
        d.part = part
      },
      'two parts joined, then an edit'(d) {
        d.rows = d.rows.slice(50).concat(d.rows.slice(0, 50))
        d.rows.get(7).done = true
      },
      'with and toSpliced': (d) => (d.rows = d.rows.with(3, NEW()).toSpliced(5, 2)).pop(),
      'remove and break in a loop'(d) {
        for (const [index] of d.rows.entries()) {
          if (index < 3) continue
          d.rows.remove(index)
          break
        }
      },
      'a search that reads no draft': (d) => (d.rows.find((_, at) => at === 150).done = true),
    }),
  )('a vector: %s', (_, recipe) => expectFlat(ImmutableVector.from, recipe))

  it('a list: tail, then edits', () =>
    expectFlat(List.from, (d) => ((d.rows = d.rows.tail()).pushFront(NEW()).at(3).done = true)))

  it.each([ImmutableMap, SortedMap])('a $name: merge, then delete', (Type) =>
    expectFlat(keyed(Type), (d) => {
      d.rows = d.rows.merge([[1, NEW()]])
      d.rows.delete(100)
      d.rows.get(7).done = true
    }),
  )

  it('a SortedMap: range, then set', () =>
    expectFlat(keyed(SortedMap), (d) => (d.rows = d.rows.range({ gte: 5 })).set(9, NEW())))
})

it('chains 10,000 derivations, with one draft for each', () => {
  const { drafts } = countsOf(ImmutableVector.from, 1, (d) => {
    const first = d.rows.get(0)
    for (let id = 1; id <= 10_000; id++) d.rows = d.rows.concat([{ id }])
    expect([d.rows.get(0) === first, d.rows.last().id]).toEqual([true, 10_000])
  })
  expect(drafts).toBeLessThan(10_010)
})

it.each([
  ['a vector', ImmutableVector.from],
  ['a map', keyed(ImmutableMap)],
])('wakes nobody for a map over %s that changes no row', (_, wrap) => {
  const store = createStore({ rows: wrap(rowsOf(100)) })
  const listener = vi.fn()
  store.subscribe(listener)
  const finish = (id) => (d) => {
    d.rows = d.rows.map((row) => (row.id === id ? { ...row, done: true } : row))
  }
  store.update(finish(-1))
  expect(listener).not.toHaveBeenCalled()
  store.update(finish(5))
  expect([...store.get().rows.values()].filter((row) => row.done)).toEqual([{ id: 5, done: true }])
})
