import { createStore, derive, ImmutableVector, produce, view } from 'varve'
import { expect, it, vi } from 'vitest'
import { keepVersions, placeOf, readAsOf, versionOf, Watchers } from '../../src/internal'

const asOf = (source, state) => readAsOf(placeOf(source), () => state)
const createRows = (size) =>
  createStore({
    rows: ImmutableVector.from(Array.from({ length: size }, (_, id) => ({ id, n: id }))),
    least: 0,
  })

it('reads cursors, views and derivations in another state, and leaves the present alone', () => {
  const store = createRows(4)
  const large = view(store.at('rows')).filter(store.at('least'), (row, least) => row.n >= least)
  const summary = derive([large.count(), store.at('least')], (count, least) => ({ count, least }))
  const present = [large.get(), summary.get()]
  const other = { ...store.get(), least: 3 }
  expect([store.at('least'), large.at(0), summary].map((each) => asOf(each, other))).toEqual([
    3,
    { id: 3, n: 3 },
    { count: 1, least: 3 },
  ])
  for (const [index, source] of [large, summary].entries()) {
    expect(source.get()).toBe(present[index])
    expect(asOf(source, store.get())).toBe(present[index])
  }
})

it('keeps one object for a state that is in use, however many others are read', () => {
  const store = createRows(1)
  const boxed = derive([store.at('least')], (least) => ({ least }))
  const shown = store.get()
  keepVersions(store, () => [shown])
  const first = asOf(boxed, shown)
  for (let least = 1; least < 10; least++) {
    store.at('least').set(least)
    expect(asOf(boxed, store.get())).toEqual({ least })
  }
  expect(asOf(boxed, { ...shown })).toBe(first)
})

it('goes from one other state to the next at the cost of what differs', () => {
  const store = createRows(1000)
  const test = vi.fn((row, least) => row.n >= least)
  const count = view(store.at('rows')).filter(store.at('least'), test).count()
  const edit = (draft) => void (draft.rows.get(999).n = -1)
  const other = { ...store.get(), least: 500 }
  expect([count.get(), asOf(count, other)]).toEqual([1000, 500])
  test.mockClear()
  store.update(edit)
  expect([count.get(), asOf(count, produce(other, edit))]).toEqual([999, 499])
  expect(test).toHaveBeenCalledTimes(2)
})

it('computes a derivation once, however many routes lead to it', () => {
  const store = createRows(0)
  let top = store.at('least')
  for (let level = 0; level < 40; level++) top = derive([top, top], (a, b) => a + b)
  expect(asOf(top, { least: 1 })).toBe(2 ** 40)
})

it('finds the watchers that any two states set apart', () => {
  const store = createRows(100)
  const reversed = view(store.at('rows')).sortBy((row) => -row.id)
  const watchers = new Watchers(store)
  function watch(source, name) {
    const place = placeOf(source)
    return watchers.add(place, place.link && versionOf(place.link, () => store.get()), name)
  }
  const stops = Array.from({ length: 100 }, (_, index) => [
    watch(store.at('rows', index), `row ${index}`),
    watch(reversed.at(index), `reversed ${index}`),
  ]).flat()
  watch(store.at('least'), 'least')
  const [a, b] = [1, 2].map((index) => produce(store.get(), ({ rows }) => void rows.get(index).n++))
  expect(watchers.between(a, b).sort()).toEqual(['reversed 97', 'reversed 98', 'row 1', 'row 2'])
  for (const stop of stops) stop()
  expect(watchers.between(a, { ...b, least: 1 })).toEqual(['least'])
})
