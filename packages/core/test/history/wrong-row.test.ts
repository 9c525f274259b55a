import fc from 'fast-check'
import { ImmutableVector } from 'varve'
import { describe, expect, test } from 'vitest'
import { setup, times } from './setup'

describe('a row with no id', () => {
  const task = (title, more?) => ({ title, list: 'home', priority: 2, done: false, ...more })

  test.each([
    ['shares its category', [task('Wash')], task('Cook', { done: true })],
    [
      'has its name, as another row does',
      [task('Wash', { priority: 1 }), task('Wash')],
      task('Wash', { priority: 3, done: true }),
    ],
    [
      'shares an amount',
      [{ owner: { name: 'Ada' }, amount: 3, done: false }],
      { owner: { name: 'Bo' }, amount: 3, done: true },
    ],
    [
      'differs in a nested name',
      [{ owner: { name: 'Ada', role: 'admin' }, done: false }],
      { owner: { name: 'Bo', role: 'admin' }, done: true },
    ],
    ['shares zeros', [{ x: 1, y: 0, z: 0, done: false }], { x: 2, y: 0, z: 0, done: true }],
  ])('is not mistaken for one in its place that %s', (_, rows, other) => {
    const { store, history, edit, feed, conflicts } = setup(rows)
    edit((d) => (d[0].done = true))
    feed((d) => (d[0] = other))
    expect([history.undo(), conflicts.length, store.get()[0]]).toEqual([false, 1, other])
  })

  test('that is a tuple is known by its first text', () => {
    const { store, history, edit, feed } = setup([['Ada', 30, false]])
    edit((d) => (d[0][2] = true))
    feed((d) => (d[0][1] = 31))
    expect([history.undo(), store.get()]).toEqual([true, [['Ada', 31, false]]])
    feed((d) => (d[0] = ['Bo', 31, false]))
    expect(history.redo()).toBe(false)
  })

  test('is undone alone or not at all, whatever an ignored write does around it', () => {
    const write = fc.tuple(fc.nat(4), fc.nat(), fc.nat())
    let undone = 0
    const property = fc.property(fc.nat(5), fc.array(write), (target, writes) => {
      const { store, history, edit, feed } = setup(times(6, (n) => task(`t${n}`, { done: n > 2 })))
      edit((d) => (d[target].done = target < 3))
      writes.forEach(([kind, first, second], serial) =>
        feed((d) => {
          const index = first % d.length
          if (kind < 2) d.splice(index, kind, task(`new ${serial}`, { done: second % 2 > 0 }))
          else if (kind === 2) d[index].priority = second
          else if (kind === 3) d.splice(second % d.length, 0, ...d.splice(index, 1))
          else if (d.length > 1) d.splice(index, 1)
        }),
      )
      const before = store.get()
      const moved = history.undo()
      undone += +moved
      expect(store.get()).toEqual(
        before.map((row) =>
          moved && row.title === `t${target}` ? { ...row, done: target > 2 } : row,
        ),
      )
    })
    fc.assert(property, { seed: 5, numRuns: 500 })
    expect(undone).toBeGreaterThan(250)
  })

  test('is not mistaken for a copy of it', () => {
    const { history, edit, feed } = setup([task('Wash')])
    edit((d) => (d[0].done = true))
    feed((d) => d.unshift({ ...d[0], seen: 1 }) && (d[1].seen = 2))
    expect(history.undo()).toBe(false)
  })

  test('is found by the fields that set it apart, whatever else has changed', () => {
    const { store, history, edit, feed } = setup([task('Wash'), task('Cook')])
    edit((d) => (d[1].done = true))
    feed((d) => (d[1].list = 'work'))
    history.undo()
    expect(store.get()).toEqual([task('Wash'), task('Cook', { list: 'work' })])
  })

  test('that a step both moved and edited never loses an ignored edit', () => {
    const { store, history, edit, feed } = setup({ todo: [task('Wash')], done: [] })
    edit((d) => d.done.push({ ...d.todo.pop(), done: true }))
    feed((d) => (d.done[0].priority = 9))
    expect([history.undo(), store.get().done[0].priority]).toEqual([false, 9])
  })

  test('is found in linear time for every row at once', () => {
    const readsFor = (size) => {
      let reads = 0
      const row = (n, mine, fed) => ({
        get kind() {
          reads++
          return 'city'
        },
        name: `row ${n}`,
        mine,
        fed,
      })
      const rows = (mine, fed) => times(size, (n) => row(n, mine, fed))
      const { store, history } = setup(rows(0, 0))
      store.set(rows(1, 0))
      history.ignore(() => store.set(rows(1, 1)))
      expect(history.undo()).toBe(true)
      expect(store.get().at(-1)).toMatchObject({ mine: 0, fed: 1 })
      return reads
    }
    expect(readsFor(2000)).toBeLessThan(readsFor(500) * 5)
  })
})

describe('a row with an id', () => {
  const table = (prefix) => times(3, (id) => ({ id, name: prefix + id, fed: 0 }))

  test.each([0, 1, 2])('does not get the edit of row %i of another table', (index) => {
    const { store, history, edit, feed } = setup({ users: table('u'), teams: table('t'), n: 0 })
    edit((d) => d.users.reverse() && d.teams.reverse())
    feed((d) => [(d.users[2 - index].fed = 1), d.teams.push({ id: 9 })])
    history.undo()
    expect(store.get().teams.filter(({ id }) => id < 9)).toEqual(table('t'))
    expect(store.get().users[index].fed).toBe(1)
  })

  test('is not taken for one that the same step added to another table', () => {
    const { store, history, edit, feed } = setup({ users: [], teams: table('t') })
    edit((d) => d.teams.shift() && d.users.push(table('u')[0]))
    feed((d) => (d.users[0].fed = 1))
    history.undo()
    expect(store.get().teams.filter(({ fed }) => fed)).toEqual([])
  })

  test('is undone in place although the step adds its id to another table', () => {
    const { store, history, edit, feed } = setup({ users: [], teams: table('t') })
    edit((d) => d.users.push(table('u')[0]) && (d.teams[0].name = 'new'))
    feed((d) => [(d.users[0].fed = 1), (d.teams[2].fed = 1)])
    expect([history.undo(), store.get().teams[0]]).toEqual([true, table('t')[0]])
  })

  test('keeps an ignored edit when the step moved it and changed most of its fields', () => {
    const rows = times(4, (id) => ({ id, a: 1, b: 1, c: 1, fed: 0 }))
    const { store, history, edit, feed } = setup(rows)
    edit((d) => d.push({ ...d.shift(), a: 2, b: 2, c: 2 }))
    feed((d) => (d[3].fed = 1))
    history.undo()
    expect(store.get()).toEqual(rows.with(0, { ...rows[0], fed: 1 }))
  })

  test("keeps the feed's edits and rows when a sort that also edits is undone", () => {
    const rows = times(200, (id) => ({ id, mine: 0, fed: 0 }))
    const { store, history, edit, feed } = setup({ rows: ImmutableVector.from(rows) })
    edit((d) => {
      d.rows.sort((a, b) => ((a.id * 77) % 200) - ((b.id * 77) % 200))
      d.rows.forEach((row) => row.id % 10 || (row.mine = 1))
    })
    feed((d) => {
      d.rows.forEach((row) => row.id % 4 || (row.fed = 1))
      d.rows.push({ id: -1 })
    })
    history.undo()
    const after = store.get().rows.toArray()
    expect(after).toHaveLength(201)
    expect(after.filter(({ id }) => id >= 0)).toEqual(
      rows.map((row) => ({ ...row, fed: row.id % 4 ? 0 : 1 })),
    )
  })
})
