import {
  createHistory,
  createStore,
  ImmutableMap,
  ImmutableSet,
  ImmutableVector,
  reconcile,
  rowChanges,
  SortedMap,
  view,
} from 'varve'
import { describe, expect, it, vi } from 'vitest'

const fetchRows = (count) =>
  Array.from({ length: count }, (_, id) => ({ id, title: `Row ${id}`, tags: ['a'] }))

describe('reconcile', () => {
  it.each([
    ['an array', (rows) => rows],
    ['a vector', (rows) => ImmutableVector.from(rows)],
    ['a map', (rows) => ImmutableMap.keyBy(rows, (row) => row.id)],
  ])('makes nothing of a refetch of 100,000 equal rows in %s', (_, wrap) => {
    const store = createStore({ rows: wrap(fetchRows(100_000)) })
    const history = createHistory(store)
    const [listener, test] = [vi.fn(), vi.fn((row) => row.id < 5)]
    const shown = view(store.at('rows')).filter(test)
    for (const source of [store, store.at('rows', 3), shown]) source.subscribe(listener)
    expect(shown.get().size).toBe(5)
    test.mockClear()

    store.set(reconcile(store.get(), { rows: fetchRows(100_000) }))
    expect(shown.get().size).toBe(5)
    expect([listener.mock.calls, test.mock.calls, history.get().canUndo]).toEqual([[], [], false])
  })

  it('keeps rows that were reordered, and the unchanged parts of one that was edited', () => {
    const old = ImmutableVector.from(fetchRows(3))
    const fresh = fetchRows(3).reverse()
    fresh[0].title = 'edited'
    const result = reconcile(old, fresh)
    expect(result.toArray()).toEqual(fresh)
    expect(result.get(2)).toBe(old.get(0))
    expect(result.get(1)).toBe(old.get(1))
    expect(result.get(0).tags).toBe(old.get(2).tags)
  })

  it('gives each container the type of the old one, in new rows too', () => {
    const old = {
      lists: [{ id: 1, cards: ImmutableVector.of('a') }],
      users: ImmutableMap.empty(),
      prices: SortedMap.of([2, 'two']),
      tags: ImmutableSet.of('x'),
    }
    const { lists, users, prices, tags } = reconcile(old, {
      lists: [{ id: 2, cards: ['b'] }],
      users: [{ id: 'u' }],
      prices: { 10: 'ten', 2: 'two' },
      tags: ['y'],
    })
    expect(lists[0].cards).toStrictEqual(ImmutableVector.of('b'))
    expect(users).toStrictEqual(ImmutableMap.of(['u', { id: 'u' }]))
    expect(prices).toStrictEqual(SortedMap.of([2, 'two'], [10, 'ten']))
    expect(tags).toStrictEqual(ImmutableSet.of('y'))
  })

  it('keys a map by rowId', () => {
    const result = reconcile(ImmutableMap.empty(), [{ uuid: 'a' }], { rowId: (row) => row.uuid })
    expect([...result.keys()]).toEqual(['a'])
  })

  it('refuses rows that a map would lose', () => {
    expect(() => reconcile(ImmutableMap.empty(), [{ id: 1 }, { name: 'x' }])).toThrow(
      'row 1 has no id',
    )
    expect(() => reconcile(ImmutableMap.empty(), [{ id: 1 }, { id: 1 }])).toThrow(
      'row 1 repeats the id 1',
    )
  })

  it('does not change the fresh data', () => {
    const fresh = fetchRows(2)
    const { tags } = fresh[0]
    reconcile([{ id: 0, title: 'old', tags: ['a'] }], fresh)
    expect(fresh[0].tags).toBe(tags)
  })
})

describe('rowChanges', () => {
  it('lists each row with its indexes', () => {
    const [a, b, c, d, e] = fetchRows(5)
    const edited = { ...b, title: 'edited' }
    expect(rowChanges([a, b, c, d], [d, edited, c, e])).toEqual({
      added: [{ row: e, to: 3 }],
      removed: [{ row: a, from: 0 }],
      updated: [{ row: edited, previous: b, from: 1, to: 1 }],
      moved: [{ row: d, from: 3, to: 0 }],
    })
  })

  it('takes undefined for no rows, and refuses what holds none', () => {
    expect(rowChanges(undefined, [{ id: 1 }]).added).toEqual([{ row: { id: 1 }, to: 0 }])
    expect(() => rowChanges(5, [])).toThrow('before is 5')
  })

  it('reads only the changed rows of a large map', () => {
    const rowId = vi.fn((row) => row.id)
    const before = ImmutableMap.keyBy(fetchRows(100_000), (row) => row.id)
    const { moved, removed } = rowChanges(before, before.delete(7).move(90_000, 2), { rowId })
    expect(moved.map(({ from, to }) => [from, to])).toEqual([[90_000, 2]])
    expect(removed.map(({ from }) => from)).toEqual([7])
    expect(rowId.mock.calls.length).toBeLessThan(100)
  })
})

describe('a slip', () => {
  const rows = [{ id: 1, slug: 'a' }]

  it('in the keys of a map is refused', () => {
    const bySlug = ImmutableMap.keyBy(rows, (row) => row.slug)
    expect(() => reconcile(bySlug, rows)).toThrow('ids are not its keys')
    expect(reconcile(bySlug, rows, { rowId: (row) => row.slug })).toBe(bySlug)
    expect(() => ImmutableMap.keyBy(rows, (row) => row.key)).toThrow('key of row 0 is undefined')
    expect(() => bySlug.insert(0, rows[0])).toThrow('an index, a key and a value')
  })

  it('in the arguments is refused', () => {
    expect(() => rowChanges(rows, rows, (row) => row.slug)).toThrow('as an option: { rowId }')
    expect(() => reconcile(rows, Promise.resolve(rows))).toThrow('Await it first')
  })
})
