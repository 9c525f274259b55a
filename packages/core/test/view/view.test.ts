import fc from 'fast-check'
import { createStore, derive, ImmutableMap, ImmutableVector, SortedMap, view } from 'varve'
import { describe, expect, it, vi } from 'vitest'
import { range } from '../diff/random'

const itself = (value) => value
const storeOf = (...items) => createStore(ImmutableVector.from(items))

describe('view', () => {
  it('keeps the type and order of a map, and passes keys but no indexes', () => {
    const store = createStore(SortedMap.from([[1, 'a']], (a, b) => b - a))
    const labels = view(store).map((value, key) => value + key)
    labels.get()
    store.set(store.get().set(2, 'b'))
    expect(labels.get()).toBeInstanceOf(SortedMap)
    expect([...labels.get().values()]).toEqual(['b2', 'a1'])
    expect([
      ...view(storeOf('a'))
        .map((...args) => args)
        .get(),
    ]).toEqual([['a']])
  })

  it('follows a path that goes missing and comes back as another type', () => {
    const store = createStore({ rows: ImmutableVector.of(2, 1) })
    const kept = view(store.at('rows')).filter(Boolean)
    const views = [kept, kept.sortBy(itself), kept.count(), kept.sum(itself), kept.max(itself)]
    const read = () => views.map((live) => live.get())
    read()
    store.set({})
    expect(read()).toEqual([undefined, ImmutableVector.empty(), 0, 0, undefined])
    store.set({ rows: ImmutableMap.of(['k', 3]) })
    expect(read()).toEqual([ImmutableMap.of(['k', 3]), ImmutableVector.of(3), 1, 3, 3])
  })

  it('keeps its result, and tells nobody, when nothing in it changes', () => {
    const store = storeOf(...range(3000))
    const small = view(store).filter((n) => n < 2)
    const views = [small, small.sortBy(itself), small.groupBy(itself), view(store).map(Boolean)]
    const before = views.map((live) => live.get())
    const listener = vi.fn()
    for (const live of views) live.subscribe(listener)
    store.set(store.get().replace(9, 99))
    store.set(store.get().move(1, 50))
    store.set(store.get().map((n) => (n < 2 ? n : n + 0.5)))
    views.forEach((live, index) => expect(live.get()).toBe(before[index]))
    expect(listener).not.toHaveBeenCalled()
  })

  it('tells subscribers once for a batch, and is current inside it', () => {
    const store = storeOf(1)
    const sum = view(store).sum(itself)
    const listener = vi.fn()
    sum.subscribe(listener)
    store.batch(() => {
      store.update((draft) => void draft.push(2))
      expect(sum.get()).toBe(3)
      store.update((draft) => void draft.push(3))
    })
    expect(listener.mock.calls).toEqual([[6, 1]])
  })

  it('never changes a result that it has given', () => {
    const store = storeOf(...range(100))
    const views = [view(store).sortBy((n) => -n), view(store).groupBy((n) => n % 3)]
    const seen = range(60, (step) => {
      store.set(store.get().insert(step, step))
      const results = views.map((live) => live.get())
      return [results, JSON.stringify(results)]
    })
    for (const [results, text] of seen) expect(JSON.stringify(results)).toBe(text)
  })

  it('gives the result for the initial state, for hydration', () => {
    const store = storeOf(2, 1)
    const sorted = view(store).sortBy(itself)
    expect(sorted.getInitial()).toBe(sorted.get())
    const late = view(store).sortBy(itself)
    store.set(ImmutableVector.of(3))
    expect([...late.getInitial()]).toEqual([1, 2])
    expect(late.getInitial()).toBe(late.getInitial())
    expect([...late.get()]).toEqual([3])
  })

  it.each(['filter', 'map', 'sortBy', 'groupBy', 'sum', 'min'])(
    'is right after the function of %s has thrown once',
    (method) => {
      const store = storeOf(...range(100))
      let fails = true
      const key = (n) => {
        if (n === 500 && fails) throw new Error('once')
        return n % 7
      }
      const live = view(store)[method](key)
      live.get()
      store.set(store.get().remove(3).insert(10, 400).insert(80, 500))
      expect(live.get).toThrow('once')
      fails = false
      expect(live.get()).toEqual(view(store)[method](key).get())
    },
  )

  it.each([
    ['sortBy', /cannot compare/],
    ['sum', /must return a number/],
    ['max', /cannot compare/],
  ])('is right after a result that %s cannot use has gone', (method, message) => {
    const store = storeOf(3, 1, 2)
    const before = store.get()
    const live = view(store)[method](itself)
    const expected = live.get()
    store.set(before.shift().push('x'))
    expect(live.get).toThrow(message)
    expect(live.get).toThrow(message)
    store.set(before)
    expect(live.get()).toBe(expected)
  })

  it('names what is wrong with its arguments', () => {
    expect(() => view(ImmutableVector.of(1))).toThrow(/needs a Readable/)
    expect(() => view(storeOf()).sortBy('name')).toThrow(/sortBy needs a function/)
    expect(view(createStore({})).count().get).toThrow(/holds an object/)
    expect(view(storeOf(1)).groupBy(itself).mapGroups(Boolean).get).toThrow(/must return a view/)
  })

  it('combines several views of a group, and starts afresh for a group that returns', () => {
    const store = storeOf(1, 2, 3)
    const build = vi.fn((group) => derive([group.count(), group.max(itself)], (...all) => all))
    const stats = view(store)
      .groupBy((n) => n % 2)
      .mapGroups(build)
    const after = (...items) => (store.set(ImmutableVector.from(items)), [...stats.get().values()])
    expect(after(1, 2, 3).join(' ')).toBe('2,3 1,2')
    expect(after(1, 5).join(' ')).toBe('2,5')
    expect(after(4, 1, 5).join(' ')).toBe('1,4 2,5')
    expect(build.mock.calls.map(([, key]) => key)).toEqual([1, 0, 0])
  })
})

describe('keys', () => {
  it.each([
    [false, [-Infinity, 1, 2, Infinity, null, NaN, undefined]],
    [true, [Infinity, 2, 1, -Infinity, null, NaN, undefined]],
  ])('that are missing come last (descending: %s)', (descending, expected) => {
    const store = storeOf()
    const live = view(store).sortBy(itself, { descending })
    for (const key of [null, 2, NaN, Infinity, 1, undefined, -Infinity]) {
      live.get()
      store.set(store.get().push(key))
    }
    expect([...live.get()]).toEqual(expected)
    expect([...view(store).sortBy(itself, { descending }).get()]).toEqual(expected)
  })

  it('can be strings, booleans, dates and tuples', () => {
    const sorted = (...keys) => [
      ...view(storeOf(...keys))
        .sortBy(itself)
        .get(),
    ]
    expect(sorted('b', undefined, 'a')).toEqual(['a', 'b', undefined])
    expect(sorted(true, false)).toEqual([false, true])
    expect(sorted(new Date(NaN), new Date(2), new Date(1)).map(Number)).toEqual([1, 2, NaN])
    expect(sorted([true, 1], [false, null], [false, 2]).join(' ')).toBe('false,2 false, true,1')
  })

  it('that are missing are passed over by min and max', () => {
    const rows = view(storeOf(NaN, 2, null, 1, NaN, undefined))
    expect([rows.min(itself).get(), rows.max(itself).get()]).toEqual([1, 2])
    expect(view(storeOf(NaN, null)).min(itself).get()).toBeUndefined()
    expect(
      view(storeOf('b', 'c', 'a'))
        .max(itself)
        .get(),
    ).toBe('c')
  })

  it('of groups compare as in Map', () => {
    const store = storeOf(NaN, 0)
    const sizes = view(store)
      .groupBy(itself)
      .map((group) => group.size)
    sizes.get()
    store.set(store.get().unshift(-0).push(NaN, undefined))
    expect([...sizes.get()]).toEqual([
      [0, 2],
      [NaN, 2],
      [undefined, 1],
    ])
  })
})

describe('sum', () => {
  it.each([
    [range(10, () => 0.1), 1],
    [[1e100, 1, -1e100], 1],
    [[2 ** 53, 1, 2 ** -200], 2 ** 53 + 2],
    [[Number.MAX_VALUE, Number.MAX_VALUE, -Number.MAX_VALUE], Number.MAX_VALUE],
    [[Number.MAX_VALUE, Number.MAX_VALUE], Infinity],
    [[1e300, 1e200, 1e100, 1, 5e-324, -1e300, -1e200, -1e100, -1], 5e-324],
    [[Infinity, -Infinity], NaN],
    [[-Infinity, 1], -Infinity],
    [[-0], 0],
  ])('of %j is exactly %d', (terms, expected) => {
    expect(
      view(storeOf(...terms))
        .sum(itself)
        .get(),
    ).toBe(expected)
  })

  it('keeps no trace of terms that have left', () => {
    fc.assert(
      fc.property(fc.array(fc.double()), fc.double(), fc.double(), (passing, a, b) => {
        const store = storeOf(a, ...passing)
        const sum = view(store).sum(itself)
        sum.get()
        store.set(store.get().push(b))
        for (let left = passing.length; left; left--) {
          sum.get()
          store.set(store.get().remove(1))
        }
        expect(sum.get()).toBe(a + b + 0)
      }),
      { seed: 12, numRuns: 500 },
    )
  })
})
