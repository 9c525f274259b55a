import { createStore, diff, ImmutableMap, ImmutableVector, view } from 'varve'
import { describe, expect, it } from 'vitest'
import { range } from '../diff/random'

const row = (id) => ({ id, score: (id * 7919) % 1000, team: id % 50 })

function counter() {
  const counts = { calls: 0 }
  const counted =
    (callback) =>
    (...args) => (counts.calls++, callback(...args))
  /** The calls that it takes to read a view. */
  const callsOf = (readable) => ((counts.calls = 0), readable.get(), counts.calls)
  return { counts, counted, callsOf }
}

describe('the work of a view', () => {
  const rows = ImmutableVector.from(range(20_000, row))

  it.each(['filter', 'map', 'sortBy', 'groupBy', 'sum', 'min', 'max'])(
    'is one call of the function of %s for each changed row',
    (method) => {
      const { counted, callsOf } = counter()
      const store = createStore(rows)
      const live = view(store)[method](counted((item) => item.score))
      const after = (next) => (store.set(next), callsOf(live))
      expect(callsOf(live)).toBe(20_000)
      expect(callsOf(live)).toBe(0)
      expect(after(rows.replace(9, row(-1)))).toBe(1)
      expect(after(store.get().insert(5000, row(-2)))).toBe(1)
      expect(after(store.get().remove(0))).toBe(0)
      expect(after(store.get().move(3, 15_000))).toBe(0)
      expect(after(rows)).toBe(2)
      expect(after(rows.map((old, index) => (index % 10 ? old : row(index + 1))))).toBe(2000)
    },
  )

  it('is one call at each link of a chain, whose result shares the rest', () => {
    const { counted, callsOf } = counter()
    const store = createStore({ rows: ImmutableMap.from(rows.map((item) => [item.id, item])) })
    const live = view(store.at('rows'))
      .filter(counted((item) => item.team < 25))
      .sortBy(counted((item) => item.score))
      .map(counted((item) => ({ id: item.id })))
    const before = live.get()
    store.update((draft) => void (draft.rows.get(100).score = 500))
    expect(callsOf(live)).toBe(3)
    expect(diff(before, live.get()).map(({ op }) => op)).toEqual(['add', 'remove'])
  })

  it('maps only the groups that have changed, also when their order has', () => {
    const { counted, callsOf } = counter()
    const store = createStore(rows)
    const sizes = view(store)
      .groupBy((item) => item.team)
      .map(counted((group) => group.size))
    sizes.get()
    store.set(rows.unshift(row(1)))
    expect(callsOf(sizes)).toBe(1)
    store.set(rows.map((old) => (old.team < 10 ? { ...old } : old)))
    expect(callsOf(sizes)).toBe(10)
  })

  it('keeps a total for each group at one call for a changed row', () => {
    const { counted, callsOf } = counter()
    const store = createStore(rows)
    const totals = view(store)
      .groupBy((item) => item.team)
      .mapGroups((group) => group.sum(counted((item) => item.score)))
    const before = totals.get().get(7)
    store.update((draft) => void (draft.get(7).score += 5))
    expect(callsOf(totals)).toBe(1)
    expect(totals.get().get(7)).toBe(before + 5)
  })

  it('is nothing while nobody reads or subscribes', () => {
    const { counts, counted } = counter()
    const store = createStore(rows)
    const live = view(store).filter(counted(Boolean))
    expect(counts.calls).toBe(0)
    live.subscribe(() => {})()
    store.set(rows.push(row(-1)))
    expect(counts.calls).toBe(20_000)
  })

  it('lets a view that nobody holds be collected', async () => {
    const store = createStore(rows)
    const result = (() => {
      const live = view(store).sortBy((item) => item.score)
      live.subscribe(() => {})()
      return new WeakRef(live.get())
    })()
    await new Promise((resolve) => setTimeout(resolve))
    globalThis.gc()
    expect(result.deref()).toBeUndefined()
    expect(store.get()).toBe(rows)
  })
})
