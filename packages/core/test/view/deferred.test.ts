import { createStore, deferred, derive, flatten, ImmutableMap, ImmutableVector, view } from 'varve'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { range } from '../diff/random'
import { useTurns } from './turns'

const SIZE = 20_000
const turns = useTurns()
afterEach(() => void vi.restoreAllMocks())

const rowOf = (id) => ({ id, score: (id * 7919) % SIZE, team: id % 10 })
const scores = (rows) => rows.toArray().map((row) => row.score)
const ascending = range(SIZE, (score) => score)

/** A table sorted by score, whose direction is a parameter. `calls` counts the user's functions. */
function setUp() {
  const calls = { keys: 0, compares: 0, rows: 0 }
  const store = createStore({
    rows: ImmutableVector.from(range(SIZE, rowOf)),
    teams: ImmutableMap.from(range(10, (team) => [team, 0])),
    descending: false,
    wanted: 0,
  })
  const key = (row) => (calls.keys++, row.score)
  const compare = (a, b) => (calls.compares++, a - b)
  const order = derive([store.at('descending')], (descending) => [{ key, compare, descending }])
  const rows = view(store.at('rows'))
  const counted = (result) => (calls.rows++, result)
  /** The calls since it was last asked. */
  function takeCalls() {
    const count = calls.keys + calls.compares + calls.rows
    Object.assign(calls, { keys: 0, compares: 0, rows: 0 })
    return count
  }
  return { store, rows, sorted: rows.sortBy(order), calls, counted, takeCalls }
}

function listen(readable) {
  const heard = []
  readable.subscribe((value) => heard.push(value))
  return heard
}

it('keeps the last result, and is pending, until a new order is ready', async () => {
  const { store, sorted } = setUp()
  const shown = deferred(sorted)
  const first = shown.get()
  expect(scores(first)).toEqual(ascending)
  const [values, pending] = [listen(shown), listen(shown.isPending)]

  store.at('descending').set(true)
  await turns.next()
  expect(shown.get()).toBe(first)
  expect([values, pending]).toEqual([[], [true]])
  await turns.finish()
  expect(values.map(scores)).toEqual([ascending.toReversed()])
  expect(pending).toEqual([true, false])
  expect(shown.get()).toBe(sorted.get())
})

it('shows a small edit at once and at its usual cost, even while other work waits', () => {
  const [busy, { store, sorted, takeCalls }] = [setUp(), setUp()]
  const waiting = deferred(busy.sorted, undefined)
  expect(waiting.isPending.get()).toBe(true)
  const shown = deferred(sorted)
  const [values, pending] = [listen(shown), listen(shown.isPending)]
  takeCalls()
  store.at('rows', 7, 'score').set(-1)
  expect(values.map((rows) => rows.first().id)).toEqual([7])
  expect(pending).toEqual([])
  expect(takeCalls()).toBeLessThan(50)
})

const flip = (store) => store.at('descending').set(true)
const want = (store) => store.at('wanted').set(-1)
const replaceRows = (store) => store.at('rows').set(ImmutableVector.from(range(SIZE, rowOf)))
const searched = ({ rows, store, counted }) =>
  rows.filter(store.at('wanted'), (row, wanted) => counted(row.team === wanted))

it.each([
  ['a sort', ({ sorted }) => sorted, flip],
  ['a sort behind derive', ({ sorted }) => derive([sorted], (rows) => rows.first()), flip],
  ['an entry of a sort', ({ sorted }) => sorted.at(0), flip],
  ['a position in a sort', ({ sorted }) => sorted.indexOf(7), flip],
  ['a filter', searched, want],
  ['a window that finds nothing', (given) => searched(given).slice(0, 5), want],
  [
    'a map',
    ({ rows, store, counted }) => rows.map(store.at('wanted'), (_, wanted) => counted(wanted)),
    want,
  ],
  [
    'a join with a new table',
    ({ rows, store, counted }) =>
      rows.join(
        store.at('teams'),
        (row) => row.team,
        (_, team) => counted(team),
      ),
    (store) => store.at('teams').set(ImmutableMap.empty()),
  ],
  [
    'groups of new rows',
    ({ rows, counted }) => rows.groupBy((row) => counted(row.team)),
    replaceRows,
  ],
  ['a sum of new rows', ({ rows, counted }) => rows.sum((row) => counted(row.score)), replaceRows],
  [
    'a sort that flatten turns to',
    ({ rows, sorted, store }) =>
      flatten(derive([store.at('descending')], (on) => (on ? sorted : rows))),
    flip,
  ],
  [
    'a sort after an edit of many rows',
    ({ sorted }) => sorted,
    (store) =>
      store.at('rows').update((rows) => {
        for (let index = 0; index < 2400; index++) rows.get(index).score += 5000
      }),
  ],
])('spreads the calls of %s over many turns', async (_, chain, change) => {
  const given = setUp()
  const source = chain(given)
  const shown = deferred(source)
  shown.subscribe(() => {})
  given.takeCalls()
  turns.tick = 5
  change(given.store)
  const counts = [given.takeCalls()]
  while (!turns.isIdle) counts.push((await turns.next(), given.takeCalls()))
  const total = counts.reduce((sum, count) => sum + count)
  expect(total).toBeGreaterThanOrEqual(SIZE)
  expect(Math.max(...counts)).toBeLessThan(total / 4)
  expect(shown.get()).toBe(source.get())
  expect(given.takeCalls()).toBeLessThan(50)
})

describe('in the middle of the work', () => {
  async function halfway() {
    const given = setUp()
    const shown = deferred(given.sorted)
    const values = listen(shown)
    given.takeCalls()
    flip(given.store)
    while (given.calls.compares < 100_000) await turns.next()
    expect(shown.isPending.get()).toBe(true)
    return { ...given, shown, values }
  }

  it('edits are added to it, and do not start it again', async () => {
    const { store, calls, values } = await halfway()
    let edits = 0
    for (; !values.length; await turns.next()) store.at('rows', edits++, 'score').set(SIZE + edits)
    expect(values[0].first().score).toBe(SIZE + edits)
    expect(calls.keys).toBe(SIZE + edits)
  })

  it('a new parameter drops it', async () => {
    const { store, calls, values, takeCalls } = await halfway()
    takeCalls()
    store.at('descending').set(false)
    while (!calls.keys) await turns.next()
    expect(calls.compares).toBe(0)
    await turns.finish()
    expect(values).toEqual([])
  })

  it('an ordinary read is exact, and finishes it', async () => {
    const { sorted, calls, shown } = await halfway()
    expect(scores(sorted.get())).toEqual(ascending.toReversed())
    await turns.next()
    expect(shown.get()).toBe(sorted.get())
    expect(calls.keys).toBe(SIZE)
  })

  it('a join never combines a row with a table of another moment', async () => {
    const stateAt = (time) => ({
      rows: ImmutableVector.from(range(2000, () => ({ time }))),
      table: ImmutableMap.of([0, time]),
    })
    const store = createStore(stateAt(0))
    const gaps = new Set()
    const joined = view(store.at('rows')).join(
      store.at('table'),
      () => 0,
      (row, time) => (gaps.add(row.time - time), time),
    )
    const values = listen(deferred(joined))
    turns.tick = 5
    for (let time = 1; time <= 20; time++, await turns.next()) store.set(stateAt(time))
    await turns.finish()
    expect([...gaps]).toEqual([0])
    expect(values.at(-1).last()).toBe(20)
  })
})

it('gives many deferred values one slice between them', async () => {
  const { store, sorted, takeCalls } = setUp()
  const all = range(30, (index) => listen(deferred(sorted.at(index))))
  takeCalls()
  flip(store)
  await turns.next()
  expect(takeCalls()).toBeLessThan(SIZE / 4)
  await turns.finish()
  expect(all.map(([row]) => row.score)).toEqual(range(30, (index) => SIZE - 1 - index))
})

it('does nothing until it is read, and lets go of the store when its subscribers leave', async () => {
  const { store, sorted, takeCalls } = setUp()
  const shown = deferred(sorted)
  expect(takeCalls()).toBe(0)
  shown.subscribe(() => {})()
  takeCalls()
  flip(store)
  expect([takeCalls(), turns.isIdle]).toEqual([0, true])
  expect([shown.get().first().score, shown.isPending.get()]).toEqual([0, true])
  await turns.finish()
  expect(shown.get().first().score).toBe(SIZE - 1)
})

it('pauses when its last subscriber leaves, and goes on from there at the next read', async () => {
  const { store, sorted, calls, takeCalls } = setUp()
  const shown = deferred(sorted)
  const stops = [shown.subscribe(() => {}), shown.isPending.subscribe(() => {})]
  takeCalls()
  flip(store)
  const counts = [calls.keys]
  for (const stop of stops) {
    stop()
    await turns.next()
    counts.push(calls.keys)
  }
  expect(counts[1]).toBeGreaterThan(counts[0])
  expect([counts[2], turns.isIdle]).toEqual([counts[1], true])
  expect(shown.isPending.get()).toBe(true)
  await turns.finish()
  expect([shown.get().first().score, calls.keys]).toEqual([SIZE - 1, SIZE])
})

it('gives the initial value until the first result', async () => {
  const { store, sorted } = setUp()
  const shown = deferred(sorted, 'none')
  const values = listen(shown)
  expect([shown.get(), shown.isPending.get()]).toEqual(['none', true])
  await turns.finish()
  store.at('rows', 7, 'score').set(-1)
  expect(values.map((rows) => rows.first().id)).toEqual([0, 7])
})

it('hydrates with the exact first state', () => {
  const { store, sorted } = setUp()
  const shown = deferred(sorted, 'none')
  flip(store)
  expect([scores(shown.getInitial()), shown.isPending.getInitial()]).toEqual([ascending, false])
})

it('catches up in one piece when inputs keep outrunning it', async () => {
  const { store, sorted } = setUp()
  const values = listen(deferred(sorted.map((row) => row.id).at(0)))
  let time = 0
  for (; !values.length && time < 100; time++, await turns.next()) {
    turns.time += 100
    store.at('descending').set(time % 2 === 0)
    store.at('rows', 7, 'score').set(time % 2 ? -1 : SIZE)
  }
  expect(values).toEqual([7])
  expect(time).toBeGreaterThan(20)
})

describe('a function that throws in a slice', () => {
  function failing() {
    const { store, rows, counted, takeCalls } = setUp()
    const source = rows.map(store.at('wanted'), (row, wanted) => {
      if (wanted && row.score < 0) throw new Error('A bad score.')
      return counted(wanted)
    })
    store.at('rows', SIZE - 1, 'score').set(-1)
    return { store, source, takeCalls, shown: deferred(source) }
  }

  it('fails the reads until the cause is gone, and is logged', async () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
    const { store, shown } = failing()
    const [values, pending] = [listen(shown), listen(shown.isPending)]
    want(store)
    await turns.finish()
    expect(() => shown.get()).toThrow('A bad score.')
    expect(logged.mock.calls).toEqual([[new Error('A bad score.')]])
    expect(pending).toEqual([true, false])
    store.at('rows', SIZE - 1, 'score').set(1)
    await turns.finish()
    expect(values.map((rows) => rows.last())).toEqual([-1])
  })

  it('is remembered until an input changes, and then tried again in slices', async () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
    const { store, shown, takeCalls } = failing()
    const first = shown.get()
    listen(shown)
    want(store)
    await turns.finish()
    for (const change of [
      () => store.at('rows', 1, 'score').set(5),
      () => store.at('wanted').set(2),
      () => store.at('rows', SIZE - 1, 'score').set(1),
    ]) {
      takeCalls()
      flip(store)
      expect(() => shown.get()).toThrow('A bad score.')
      expect([shown.isPending.get(), takeCalls(), turns.isIdle]).toEqual([false, 0, true])
      change()
      expect([shown.get() === first, shown.isPending.get()]).toEqual([true, true])
      do expect(takeCalls()).toBeLessThan(SIZE / 4)
      while (!turns.isIdle && (await turns.next(), true))
    }
    expect([shown.get().last(), logged.mock.calls.length]).toEqual([2, 3])
  })

  it.each([
    ['chooses', (source) => flatten(derive([source], () => source))],
    ['is chosen', (source) => flatten(derive([], () => source))],
  ])('stays in slices in a view that %s for flatten', async (_, wrap) => {
    vi.spyOn(console, 'error').mockImplementation(() => {})
    const { store, source, takeCalls } = failing()
    const shown = deferred(wrap(source))
    const values = listen(shown)
    takeCalls()
    want(store)
    for (; !turns.isIdle; await turns.next()) expect(takeCalls()).toBeLessThan(SIZE / 4)
    expect(takeCalls()).toBeLessThan(SIZE / 4)
    expect(() => shown.get()).toThrow('A bad score.')
    store.at('rows', SIZE - 1, 'score').set(1)
    await turns.finish()
    expect(values.map((rows) => rows.last())).toEqual([-1])
  })

  it('is tried again in slices if there has never been a result', async () => {
    const { store, shown, takeCalls } = failing()
    want(store)
    expect(() => shown.get()).toThrow('A bad score.')
    takeCalls()
    store.at('rows', SIZE - 1, 'score').set(1)
    expect(() => shown.get()).toThrow('A bad score.')
    expect(takeCalls()).toBeLessThan(SIZE / 4)
    await turns.finish()
    expect(shown.get().last()).toBe(-1)
  })

  it('stays in slices, and is logged, under a stream of edits', async () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
    const { store, shown, takeCalls } = failing()
    listen(shown)
    want(store)
    for (let time = 0; time < 200; time++, await turns.next()) {
      turns.time += 100
      takeCalls()
      store.at('rows', 1, 'score').set(time)
      await turns.next()
      expect(takeCalls()).toBeLessThan(SIZE / 4)
    }
    expect(logged).toHaveBeenCalledWith(new Error('A bad score.'))
    await turns.finish()
  })

  it('is not thrown at the writer of a small edit either', () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
    const store = createStore([{ name: 'a' }])
    const shown = deferred(view(store).map((row) => row.name.length))
    const values = listen(shown)
    store.at(0, 'name').set(null)
    expect(() => shown.get()).toThrow(TypeError)
    store.at(0, 'name').set('abc')
    expect([values.map((rows) => rows.first()), logged.mock.calls.length]).toEqual([[3], 1])
  })

  it.each(['source', 'shown'])(
    'is forgotten by the %s if the row is mended first',
    async (which) => {
      const given = failing()
      given.shown.subscribe(() => {})
      want(given.store)
      given.store.at('rows', SIZE - 1, 'score').set(1)
      if (which === 'shown') await turns.finish()
      expect(given[which].get().last()).toBe(-1)
    },
  )
})

it("finds rows by their store's rowId in a view of it", () => {
  const store = createStore([{ uuid: 'a' }, { uuid: 'b' }], { rowId: (row) => row.uuid })
  expect(
    view(deferred(view(store)))
      .indexOf('b')
      .get(),
  ).toBe(1)
})

it('refuses what is no Readable', () => {
  expect(() => deferred([1])).toThrow('deferred needs a Readable, but got an array')
})

describe('mapGroups', () => {
  function setUpGroups() {
    const { store, rows, calls, counted, takeCalls } = setUp()
    const isWanted = (row, wanted) => counted(row.score >= wanted * 1000)
    const sums = rows
      .groupBy((row) => row.id % 100)
      .mapGroups((group) => group.filter(store.at('wanted'), isWanted).sum((row) => row.score))
    const expected = () => {
      const totals = range(100, (key) => [key, 0])
      for (const { id, score } of store.get().rows) totals[id % 100][1] += score
      return totals
    }
    return { store, sums, expected, calls, takeCalls }
  }

  it('pauses between groups', async () => {
    const { sums, expected, calls, takeCalls } = setUpGroups()
    const shown = deferred(sums, undefined)
    let most = 0
    while (shown.isPending.get()) {
      most = Math.max(most, calls.rows)
      takeCalls()
      await turns.next()
    }
    expect(Math.max(most, calls.rows)).toBeLessThan(SIZE * 0.75)
    expect([...shown.get()]).toEqual(expected())
  })

  it('is exact when a parameter changes, and changes back, between two groups', async () => {
    const { store, sums, expected, calls } = setUpGroups()
    const shown = deferred(sums, undefined)
    listen(shown)
    for (const wanted of [1, 0]) {
      const before = calls.rows
      while (calls.rows === before && shown.isPending.get()) await turns.next()
      store.at('wanted').set(wanted)
    }
    await turns.finish()
    expect([...shown.get()]).toEqual(expected())
  })
})
