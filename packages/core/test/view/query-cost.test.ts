import { createHistory, createStore, derive, ImmutableMap, ImmutableVector, view } from 'varve'
import { describe, expect, it, vi } from 'vitest'
import { IndexTree } from '../../src/view/index-tree'
import { range } from '../diff/random'

const SIZE = 10_000
const issues = range(SIZE, (id) => ({ id, owner: id % 100, rank: (id * 7919) % 10_007 }))
const users = ImmutableMap.from(range(100, (id) => [id, { name: `user ${100 + id}` }]))
const issuesById = ImmutableMap.keyBy(issues, (issue) => issue.id)

/** Counts calls by name. `during` gives those that an action caused. */
function counter() {
  let calls = {}
  return {
    counted:
      (name, callback) =>
      (...args) => ((calls[name] = (calls[name] ?? 0) + 1), callback(...args)),
    during: (action) => ((calls = {}), action(), calls),
  }
}

function tracker() {
  const { counted, during } = counter()
  const store = createStore({ issues: issuesById, users, divisor: 1, end: 50 })
  const sorted = view(store.at('issues'))
    .join(
      store.at('users'),
      counted('key', (issue) => issue.owner),
      counted('combine', (issue, user) => ({ ...issue, name: user?.name })),
    )
    .sortBy([{ key: counted('sort', (row) => row.name) }, { key: (row) => row.rank }])
  const matches = sorted.filter(
    store.at('divisor'),
    counted('test', (row, divisor) => (row.rank + 1) % divisor === 0),
  )
  const shown = matches.slice(0, store.at('end'))
  return { store, sorted, matches, shown, during }
}

describe('the calls of a joined, sorted and filtered window', () => {
  it('are none until it is read, and then stop when the window is full', () => {
    const { store, shown, during } = tracker()
    expect(during(() => store.at('divisor').set(1))).toEqual({})
    expect(during(shown.get)).toEqual({ key: SIZE, combine: SIZE, sort: SIZE, test: 50 })
    expect(during(shown.get)).toEqual({})
  })

  it('are one at each link for an edit, and as many for its undo', () => {
    const { store, shown, during } = tracker()
    const history = createHistory(store)
    shown.subscribe(() => {})
    const one = { key: 1, combine: 1, sort: 1, test: 1 }
    const { id } = shown.get().get(20)
    expect(during(() => store.at('issues', id, 'rank').set(-1))).toEqual(one)
    expect(shown.get().first().id).toBe(id)
    expect(during(() => history.undo())).toEqual(one)
    expect(during(() => store.at('issues', 99, 'rank').set(-1))).toEqual({
      ...one,
      test: undefined,
    })
  })

  it('are the rows of a user who is renamed, and one for a row that changes along with it', () => {
    const { store, shown, during } = tracker()
    shown.subscribe(() => {})
    expect(during(() => store.at('users', 50, 'name').set('zed'))).toEqual({
      combine: 100,
      sort: 100,
    })
    expect(during(() => store.at('users', 500).set({ name: 'nobody' }))).toEqual({})
    const both = (draft) => {
      draft.users.get(60).name = 'zoe'
      draft.issues.get(60).rank = 1
    }
    expect(during(() => store.update(both))).toEqual({ key: 1, combine: 100, sort: 100 })
  })

  it('are the tests that fill the window, for a new parameter or a longer window', () => {
    const { store, sorted, shown, during } = tracker()
    shown.subscribe(() => {})
    const reached = () => sorted.get().indexOf(shown.get().last()) + 1
    expect(during(() => store.at('divisor').set(10))).toEqual({ test: reached() })
    const before = reached()
    expect(during(() => store.at('end').set(60))).toEqual({ test: reached() - before })
    expect(during(() => store.at('end').set(50))).toEqual({})
  })

  it('are one pass when nothing matches, and then again one for each change', () => {
    const { store, shown, during } = tracker()
    shown.subscribe(() => {})
    expect(during(() => store.at('divisor').set(1e6))).toEqual({ test: SIZE })
    expect(during(() => store.at('issues', 5, 'rank').set(3)).test).toBe(1)
    expect(during(() => store.at('issues', -1).set({ id: -1, owner: 3, rank: 0 })).test).toBe(1)
  })

  it('are shared with other windows and with a count', () => {
    const { store, matches, shown, during } = tracker()
    for (const live of [shown, matches.slice(50, 100), matches.count()]) live.subscribe(() => {})
    expect(during(() => store.at('divisor').set(3))).toEqual({ test: SIZE })
    const calls = during(() => store.at('issues', 0, 'rank').set(2))
    expect(calls).toEqual({ key: 1, combine: 1, sort: 1, test: 1 })
  })

  it('are none to find a row', () => {
    const { sorted, during } = tracker()
    const expected = sorted.get().findIndex((row) => row.id === 777)
    expect(during(() => expect(sorted.indexOf(777).get()).toBe(expected))).toEqual({})
  })
})

it('stops at a full window when a few rows give way to many', () => {
  const { counted, during } = counter()
  const store = createStore({ rows: ImmutableVector.from(issues.slice(-5)), text: '' })
  view(store.at('rows'))
    .filter(store.at('text'), counted('test', Boolean))
    .slice(0, 50)
    .subscribe(() => {})
  expect(during(() => store.at('rows').set(ImmutableVector.from(issues))).test).toBeLessThan(60)
})

it.each([
  ['a vector', (rows) => ImmutableVector.from(rows)],
  ['a map', (rows) => ImmutableMap.keyBy(rows, (row) => row.id)],
])('keeps the results of the rows of %s that a sort only moved', (_, from) => {
  const { counted, during } = counter()
  const store = createStore(from(issues))
  const copies = view(store).map(counted('map', (row) => ({ ...row })))
  copies.subscribe(() => {})
  for (const rows of [issues.toSorted((a, b) => a.rank - b.rank), issues.toReversed()]) {
    expect(during(() => store.set(from(rows)))).toEqual({})
    expect([...copies.get().values()]).toEqual(rows)
  }
})

it('redoes only the sort for a new order, and nothing for an equal one', () => {
  const { counted, during } = counter()
  const store = createStore({ issues: issuesById, descending: false, other: 0 })
  const key = counted('sort', (row) => row.rank)
  view(store.at('issues'))
    .filter(counted('test', Boolean))
    .sortBy(derive([store], ({ descending }) => [{ key, descending }]))
    .map(counted('map', (row) => row.id))
    .subscribe(() => {})
  expect(during(() => store.at('descending').set(true))).toEqual({ sort: SIZE })
  expect(during(() => store.at('other').set(1))).toEqual({})
})

it('finds rows of a vector by id at one call of rowId for each changed row', () => {
  const { counted, during } = counter()
  const store = createStore(ImmutableVector.from(issues), {
    rowId: counted('id', (row) => -row.id),
  })
  const rows = view(store)
  const [first, second] = [rows.indexOf(-7), rows.filter(Boolean).indexOf(-9)]
  expect(during(() => [first.get(), second.get()])).toEqual({ id: SIZE })
  store.set(store.get().unshift({ id: SIZE }))
  expect(during(() => expect([first.get(), second.get()]).toEqual([8, 10]))).toEqual({ id: 1 })
})

it('reads a link once, however many routes lead to it', () => {
  const { counted, during } = counter()
  const store = createStore(ImmutableMap.of(['key', 1]))
  let doubled = view({ get: counted('get', store.get), subscribe: store.subscribe }).map(Number)
  for (let depth = 0; depth < 12; depth++) {
    doubled = doubled.join(
      doubled,
      () => 'key',
      (a, b) => a + b,
    )
  }
  expect(during(() => expect(doubled.get().get('key')).toBe(4096))).toEqual({ get: 1 })
})

it('reads a view a few times for a change, however many entries are watched', () => {
  const { counted, during } = counter()
  const store = createStore(issuesById)
  const ranks = view({ get: counted('get', store.get), subscribe: store.subscribe }).map(
    (row) => row.rank,
  )
  const listener = vi.fn()
  for (let id = 0; id < 2000; id++) ranks.at(id).subscribe(listener)
  expect(during(() => store.at(7, 'rank').set(-1)).get).toBeLessThan(5)
  expect(listener.mock.calls).toEqual([[-1, issues[7].rank]])
})

it.each([
  ['filter', (rows) => rows.filter((row) => row.rank % 2)],
  ['flatMap', (rows) => rows.flatMap((row) => [row.rank])],
  ['sortBy', (rows) => rows.sortBy((row) => row.rank)],
  ['groupBy', (rows) => rows.groupBy((row) => row.rank % 2)],
  ['keyBy', (rows) => rows.keyBy((row) => row.rank)],
  ['join', (rows) => rows.join(createStore(users), (row) => row.rank % 100, Object.is)],
  ['sum', (rows) => rows.sum((row) => row.rank)],
  ['min', (rows) => rows.min((row) => row.rank)],
])('builds only a sliver of the index of %s at the first change', (_, chain) => {
  const store = createStore(ImmutableVector.from(issues))
  const live = chain(view(store))
  const open = vi.spyOn(IndexTree.prototype, 'open')
  live.get()
  store.at(5000, 'rank').set(-3)
  live.get()
  const nodes = open.mock.calls.length
  open.mockRestore()
  // A whole tree has over 300 nodes.
  expect(nodes).toBeGreaterThan(0)
  expect(nodes).toBeLessThan(20)
})
