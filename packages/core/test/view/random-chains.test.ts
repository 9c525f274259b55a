import { createStore, deferred, derive, flatten, ImmutableMap, view } from 'varve'
import { describe, expect, it } from 'vitest'
import { cases } from '../../../../test/long-run'
import { randomSource, range } from '../diff/random'
import { sources } from './sources'
import { useTurns } from './turns'

// The plain form of a link's value is a list of [id, row], with `keyed` set where it is a map.
const listOf = (pairs, keyed) => Object.assign(pairs, { keyed })
const kept = (list, test) =>
  listOf(
    list.filter(([, row]) => test(row)),
    list.keyed,
  )
const mapped = (list, change) =>
  listOf(
    list.map(([id, row]) => [id, change(row)]),
    list.keyed,
  )
const byOwnId = (rows) =>
  listOf(
    rows.map((row) => [row.id, row]),
    false,
  )

function groupsOf(list) {
  const groups = new Map()
  for (const [, row] of list) {
    if (!groups.has(row.team)) groups.set(row.team, [])
    groups.get(row.team).push(row)
  }
  return groups
}

const score = (row) => row.score
const team = (row) => row.team
const byLastDigit = (a, b) => (a % 10) - (b % 10)
const ORDERS = [
  [],
  [{ key: score }],
  [{ key: team, descending: true }, { key: score }],
  [{ key: score, compare: byLastDigit, descending: true }, { key: team }],
]
function sorted(list, order) {
  const compareRows = ([, a], [, b]) =>
    order.reduce(
      (found, { key, descending, compare = (x, y) => x - y }) =>
        found || compare(key(a), key(b)) * (descending ? -1 : 1),
      0,
    )
  return listOf(list.toSorted(compareRows), false)
}

const passes = (row, [divisor]) => row.score % divisor === 0
const shifted = (row, by) => ({ ...row, score: row.score + by })
const joined = (row, entry) => ({ ...row, score: row.score + (entry?.bonus ?? 50) })
const parts = (row) => range(row.score % 3, (at) => ({ ...row, id: `${row.id}/${at}` }))
const totalOf = (id, total) => ({ id, score: total, team: id % 5 })
const windowOf = (list, { start, end }) => listOf(list.slice(start, end), list.keyed)

/** Each link as a step of a live chain, and as a plain function of a list and the state. */
const LINKS = {
  filter: [(v) => v.filter((row) => row.team % 4), (list) => kept(list, (row) => row.team % 4)],
  map: [(v) => v.map((row) => shifted(row, 1)), (list) => mapped(list, (row) => shifted(row, 1))],
  'filter with a parameter': [
    (v, store) => v.filter([store.at('divisor')], passes),
    (list, { divisor }) => kept(list, (row) => passes(row, [divisor])),
  ],
  'map with a parameter': [
    (v, store) => v.map(store.at('shift'), shifted),
    (list, { shift }) => mapped(list, (row) => shifted(row, shift)),
  ],
  join: [
    (v, store) => v.join(store.at('teams'), team, joined),
    (list, { teams }) => mapped(list, (row) => joined(row, teams.get(row.team))),
  ],
  'join with itself': [
    (v) => v.join(v.keyBy(team), team, (row, last) => shifted(row, last.score % 2)),
    (list) => {
      const groups = groupsOf(list)
      return mapped(list, (row) => shifted(row, groups.get(row.team).at(-1).score % 2))
    },
  ],
  sortBy: [(v) => v.sortBy(ORDERS[3]), (list) => sorted(list, ORDERS[3])],
  'sortBy with a parameter': [
    (v, store) => v.sortBy(derive([store.at('order')], (order) => ORDERS[order])),
    (list, { order }) => sorted(list, ORDERS[order]),
  ],
  slice: [(v, store) => v.slice(store.at('start'), store.at('end')), windowOf],
  'a window on a filter': [
    (v, store) => v.filter([store.at('divisor')], passes).slice(store.at('start'), store.at('end')),
    (list, state) =>
      windowOf(
        kept(list, (row) => passes(row, [state.divisor])),
        state,
      ),
  ],
  flatMap: [(v) => v.flatMap(parts), (list) => byOwnId(list.flatMap(([, row]) => parts(row)))],
  keyBy: [
    (v) => v.keyBy((row) => row.score * 3 + (row.team % 3)),
    (list) =>
      listOf([...new Map(list.map(([, row]) => [row.score * 3 + (row.team % 3), row]))], true),
  ],
  'one group': [
    (v, store) => view(v.groupBy(team).at(store.at('shift'))).sortBy([]),
    (list, { shift }) => byOwnId(groupsOf(list).get(shift) ?? []),
  ],
  'mapGroups with a parameter and a join': [
    (v, store) =>
      v
        .groupBy(team)
        .mapGroups((group) =>
          group
            .filter([store.at('divisor')], passes)
            .join(store.at('teams'), team, joined)
            .sum(score),
        )
        .map((total, id) => totalOf(id, total)),
    (list, { divisor, teams }) => {
      const sum = (total, row) =>
        passes(row, [divisor]) ? total + joined(row, teams.get(row.team)).score : total
      return listOf(
        [...groupsOf(list)].map(([id, rows]) => [id, totalOf(id, rows.reduce(sum, 0))]),
        true,
      )
    },
  ],
  flatten: [
    (v, store) => {
      const choices = [v, v.sortBy(score)]
      return view(flatten(derive([store.at('order')], (order) => choices[order % 2])))
    },
    (list, { order }) => (order % 2 ? sorted(list, ORDERS[1]) : list),
  ],
}

const textOf = (list) => JSON.stringify(list.keyed ? list : list.map(([, row]) => row))

function randomChain(seed, size, create, edit, keyed) {
  const random = randomSource(seed)
  const pick = (items) => items[random(items.length)]
  let lastId = 0
  const row = () => ({ id: ++lastId, score: random(30), team: random(random(2) ? 3 : 40) })
  const entry = () => ({ bonus: random(9) })
  const changes = {
    teams: (teams) =>
      pick([
        () => teams.set(random(3), entry()),
        () => teams.set(random(40), entry()).delete(random(40)),
        () => teams.map(entry),
      ])(),
    divisor: () => pick([1, 2, 3, 7, 1000]),
    shift: () => random(4),
    order: () => random(ORDERS.length),
    start: () => pick([0, 0, random(size / 4), random(9), -random(size)]),
    end: () => pick([undefined, random(size), random(size), random(20), -random(9)]),
  }
  const teams = ImmutableMap.from(range(30, (key) => [key, entry()]))
  const rows = create(range(size, row))
  const states = [{ rows, teams, divisor: 2, shift: 0, order: 1, start: 0, end: size >> 2 }]
  const store = createStore(states[0])
  const names = range(1 + random(4), () => pick(Object.keys(LINKS)))
  const views = [view(store.at('rows'))]
  for (const name of names) views.push(LINKS[name][0](views.at(-1), store))

  function plainLists(state) {
    const lists = [keyed ? listOf([...state.rows], true) : byOwnId([...state.rows])]
    for (const name of names) lists.push(LINKS[name][1](lists.at(-1), state))
    return lists
  }

  function change() {
    const next = { ...(random(8) ? store.get() : pick(states)) }
    if (random(4)) next.rows = edit(next.rows, random, row)
    for (const [key, change] of Object.entries(changes)) {
      if (!random(key === 'teams' ? 3 : 9)) next[key] = change(next[key])
    }
    states.push(next)
    store.set(next)
    return next
  }

  return { random, pick, store, states, names, views, plainLists, change }
}

function runChain(seed, size, ...source) {
  const { random, pick, states, names, views, plainLists, change } = randomChain(
    seed,
    size,
    ...source,
  )

  // Half of the chains are watched. The others skip versions, and have to catch up.
  const isWatched = seed % 2
  const end = views.at(-1)
  const place = random(3)
  const heard = [end, end.at(place)].map((live) => {
    const last = { value: isWatched && live.get() }
    if (isWatched) live.subscribe((value) => (last.value = value))
    return last
  })

  const given = []
  for (let step = 0; step < 25; step++) {
    const next = change()
    if (!random(4)) continue

    const where = `seed ${seed}, step ${step}: ${names.join(', ')}`
    const lists = plainLists(next)
    const last = lists.at(-1)
    if (isWatched) {
      expect(JSON.stringify(heard[0].value), where).toBe(textOf(last))
      const found = last.keyed ? last.find(([id]) => id === place) : last[place]
      expect(heard[1].value, where).toEqual(found?.[1])
    }
    const at = random(3) ? names.length : random(views.length)
    const value = views[at].get()
    given.push([value, textOf(lists[at])])
    expect(JSON.stringify(value), where).toBe(given.at(-1)[1])

    // An id that several rows have stands for the first of them in the source.
    const id = pick(pick([lists[0], last]))?.[0]
    if (lists.every((list) => list.filter(([other]) => other === id).length < 2)) {
      expect(end.indexOf(id).get(), where).toBe(last.findIndex(([other]) => other === id))
    }
  }
  expect(JSON.stringify(end.getInitial()), `seed ${seed}`).toBe(
    textOf(plainLists(states[0]).at(-1)),
  )
  for (const [value, text] of given) expect(JSON.stringify(value)).toBe(text)
}

describe.each(sources)('random chains over %s equal the plain computation', (_, ...source) => {
  it.each([
    [8, 100],
    [200, 40],
    [2500, 4],
  ])('from %d rows', (size, chains) => {
    const count = cases(chains) * Number(process.env.CHAINS ?? 1)
    for (let seed = 1; seed <= count; seed++) runChain(seed + size * 1000, size, ...source)
  })
})

/** Changes arrive between the slices, as do ordinary reads of the chain. Gives how many did so. */
async function runDeferred(turns, seed, size, ...source) {
  const { random, store, names, views, plainLists, change } = randomChain(seed, size, ...source)
  const where = `seed ${seed}: ${names.join(', ')}`
  const end = views.at(-1)
  const id = 1 + random(size)
  const both = derive([store, end, end.indexOf(id)], (state, rows, index) => ({
    state,
    rows,
    index,
  }))
  const shown = seed % 3 ? deferred(both) : deferred(both, undefined)

  let checked
  function check() {
    const value = shown.get()
    if (!shown.isPending.get()) expect(value.state, where).toBe(store.get())
    if (value === checked) return
    expect(value.state, where).toBe(store.get())
    const lists = plainLists(value.state)
    expect(JSON.stringify(value.rows), where).toBe(textOf(lists.at(-1)))
    if (lists.every((list) => list.filter(([other]) => other === id).length < 2)) {
      expect(value.index, where).toBe(lists.at(-1).findIndex(([other]) => other === id))
    }
    checked = value
  }

  const heard = { value: shown.get(), isPending: shown.isPending.get() }
  const isWatched = seed % 2
  if (isWatched) {
    shown.subscribe((value) => (heard.value = value))
    shown.isPending.subscribe((isPending) => (heard.isPending = isPending))
  }
  function checkAll() {
    const told = { ...heard }
    check()
    if (isWatched) expect(told.value === shown.get(), where).toBe(true)
    if (isWatched) expect(told.isPending, where).toBe(shown.isPending.get())
  }

  let inMidWork = 0
  checkAll()
  for (let step = 0; step < 20; step++) {
    inMidWork += shown.isPending.get()
    const state = change()
    checkAll()
    for (let count = random(2) ? random(4) : random(40); count-- && !turns.isIdle;) {
      await turns.next()
      checkAll()
    }
    if (random(6)) continue
    const at = random(views.length)
    expect(JSON.stringify(views[at].get()), where).toBe(textOf(plainLists(state)[at]))
  }
  await turns.finish()
  checkAll()
  expect(shown.isPending.get(), where).toBe(false)
  return inMidWork
}

describe.each(sources)('deferred random chains over %s', (_, ...source) => {
  const turns = useTurns()

  it('show only what the plain computation gives for one state', async () => {
    let inMidWork = 0
    for (let seed = 1; seed <= cases(16) * Number(process.env.CHAINS ?? 1); seed++) {
      turns.tick = seed % 4 ? 5 : 1
      inMidWork += await runDeferred(turns, seed, 1200, ...source)
    }
    expect(inMidWork).toBeGreaterThan(20)
  })
})
