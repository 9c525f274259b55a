import { createStore, ImmutableVector, opaque, produce } from 'varve'
import { describe, expect, it } from 'vitest'
import { codeOf } from './checks'

describe('freezing', () => {
  it('covers new data at every depth, however it came in', () => {
    const store = createStore({ first: { deep: [{}] }, rows: ImmutableVector.of({ tags: [] }) })
    store.update((d) => d.rows.push({ tags: [] }).append([{ tags: [] }]))
    store.at('set').set(Object.freeze({ deep: {} }))
    const state = store.get()
    const parts = [state, state.first.deep[0], state.set.deep, ...state.rows.map((row) => row.tags)]
    expect(parts.map(Object.isFrozen)).toEqual(Array(6).fill(true))
  })

  it('covers the untouched parts of what produce is given, and not what it replaced', () => {
    const base = { kept: { n: 1 }, edited: { n: 1 } }
    const next = produce(base, (d) => d.edited.n++)
    expect([next, next.kept, next.edited].every(Object.isFrozen)).toBe(true)
    expect([base, base.edited].some(Object.isFrozen)).toBe(false)
  })

  it('stops writes to a native Map, Set or Date, which still compare equal', () => {
    const make = () => ({ map: new Map([[1, 1]]), set: new Set([1]), date: new Date(0) })
    const store = createStore(make())
    const { map, set, date } = store.get()
    const writes = [() => map.set(2, 2), () => map.clear(), () => set.add(2), () => date.setTime(1)]
    expect(writes.map(codeOf)).toEqual(Array(4).fill('frozen'))
    expect(store.get()).toEqual(make())
    store.update((d) => d.set.add(d.map.set(2, 2).size))
    expect([...store.get().set]).toEqual([1, 2])
  })

  it('can be switched off', () => {
    const store = createStore({ a: {} }, { freeze: false })
    store.update((d) => (d.b = {}))
    expect([store.get(), store.get().a, store.get().b].some(Object.isFrozen)).toBe(false)
  })

  it('costs the new data alone', () => {
    let visits = 0
    const row = (id) => ({
      get id() {
        visits++
        return id
      },
    })
    const rows = Array.from({ length: 5000 }, (_, id) => row(id))
    const store = createStore({ array: rows, vector: ImmutableVector.from(rows) })
    visits = 0
    store.update((d) => {
      d.array.splice(10, 0, {})
      d.vector.insert(10, {})
    })
    expect(visits).toBe(0)
  })
})

describe('an instance of an unmarked class', () => {
  class Point {
    x = 1
  }

  it('is neither drafted nor frozen', () => {
    const point = new Point()
    produce({ point }, (d) => void expect(d.point).toBe(point))
    expect(Object.isFrozen(point)).toBe(false)
  })

  it('has a write from a recipe undone and reported', () => {
    const store = createStore({ point: new Point(), n: 0 })
    const recipe = (d) => {
      d.n = 1
      d.point.x = 2
      d.point.y = 3
    }
    expect(() => store.update(recipe)).toThrow(/Point.*immerable/)
    expect(store.get()).toEqual({ point: new Point(), n: 0 })
  })

  it('can be written to when it is opaque, or new in this recipe', () => {
    const next = produce({ old: opaque(new Point()) }, (d) => {
      d.old.x = 2
      d.added = new Point()
      d.added.x = 3
    })
    expect([next.old.x, next.added.x]).toEqual([2, 3])
  })
})
