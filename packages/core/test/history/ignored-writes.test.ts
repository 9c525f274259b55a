import fc from 'fast-check'
import { ImmutableMap, ImmutableSet, ImmutableVector, List, SortedMap } from 'varve'
import { RotatedVec, SegVec } from 'varve/buffers'
import { describe, expect, test, vi } from 'vitest'
import { cases } from '../../../../test/long-run'
import { setup, times } from './setup'

const named = (n) => ({ name: `row ${n}`, code: `c${n}`, mine: 0, fed: 0 })
const withId = (id) => ({ id, mine: 0, fed: 0 })

const array = {
  from: (items) => items,
  at: (rows, index) => rows[index],
}
const vector = {
  from: (items) => ImmutableVector.from(items),
  at: (rows, index) => rows.get(index),
}

describe.each([
  ['a vector of rows with ids', vector, withId],
  ['a vector of rows without', vector, named],
  ['an array of rows with ids', array, withId],
  ['an array of rows without', array, named],
])('in %s', (_, { from, at }, row) => {
  function table(size = 5) {
    const parts = setup({ rows: from(times(size, row)) })
    return { ...parts, rows: () => [...parts.store.get().rows] }
  }
  const fed = (n) => ({ ...row(n), fed: 1 })

  test('undo and redo find a row that was since shifted and edited in another field', () => {
    const { history, edit, feed, rows } = table(2000)
    edit((d) => (at(d.rows, 1500).mine = 1))
    feed((d) => d.rows.splice(1500, 0, row(-1), row(-2)))
    feed((d) => (at(d.rows, 1502).fed = 1))
    expect(history.undo()).toBe(true)
    expect(rows().slice(1500, 1504)).toEqual([row(-1), row(-2), fed(1500), row(1501)])
    feed((d) => d.rows.splice(0, 1))
    expect(history.redo()).toBe(true)
    expect(rows()[1501]).toEqual({ ...fed(1500), mine: 1 })
  })

  test('undo finds a row after the feed has reversed the order', () => {
    const { history, edit, feed, rows } = table()
    edit((d) => (at(d.rows, 0).mine = 1))
    feed((d) => d.rows.reverse())
    history.undo()
    expect(rows()).toEqual(times(5, row).reverse())
  })

  test('a deleted row comes back beside its neighbours, and not twice', () => {
    const { history, edit, feed, rows } = table(3)
    const deleted = rows()[1]
    edit((d) => d.rows.splice(1, 1))
    feed((d) => d.rows.unshift(row(9)))
    history.undo()
    expect(rows()).toEqual([9, 0, 1, 2].map(row))
    history.redo()
    feed((d) => d.rows.push(deleted))
    history.undo()
    expect(rows()).toEqual([9, 0, 2, 1].map(row))
  })

  test("undoing an insert takes the row out, and redo brings it back with the feed's edit", () => {
    const { history, edit, feed, rows } = table(2)
    edit((d) => d.rows.splice(1, 0, row(9)))
    feed((d) => (at(d.rows, 1).fed = 1))
    history.undo()
    expect(rows()).toEqual(times(2, row))
    history.redo()
    expect(rows()).toEqual([row(0), fed(9), row(1)])
  })

  test("undoing a reordering leaves the feed's edit on its row", () => {
    const { history, edit, feed, rows } = table()
    edit((d) => d.rows.reverse())
    feed((d) => (at(d.rows, 0).fed = 1))
    history.undo()
    expect(rows()).toEqual([...times(4, row), fed(4)])
  })

  test('a row that moves back to another list takes its edits along', () => {
    const { store, history, edit, feed } = setup({ todo: from([row(0), row(1)]), done: from([]) })
    edit((d) => d.done.push(at(d.todo, 0)) && d.todo.splice(0, 1))
    feed((d) => (at(d.done, 0).fed = 1))
    history.undo()
    expect(store.get()).toEqual({ todo: from([fed(0), row(1)]), done: from([]) })
  })

  test('undo works after every row was fetched anew', () => {
    const { history, edit, feed, rows } = table(300)
    edit((d) => (at(d.rows, 200).mine = 1))
    feed((d) => (d.rows = from([row(-1), ...structuredClone(rows())])))
    history.undo()
    expect(rows()).toEqual([row(-1), ...times(300, row)])
  })

  test.each([
    ['deleted', (d) => d.rows.splice(2, 1)],
    ['replaced by a lookalike', (d) => d.rows.splice(2, 1, { ...row(77), mine: 1, fed: 5 })],
    ['edited in the same field', (d) => (at(d.rows, 2).mine = 2)],
  ])(
    'a step on a row since %s changes nothing, is reported once, and is then passed over',
    (_, write) => {
      const { store, history, edit, feed, rows, conflicts } = table()
      edit((d) => (at(d.rows, 0).mine = 1))
      edit((d) => (at(d.rows, 2).mine = at(d.rows, 1).mine = 1), 'mark')
      feed(write)
      const before = store.get()
      expect(history.undo()).toBe(false)
      expect(store.get()).toBe(before)
      expect(conflicts).toMatchObject([
        { code: 'stale-step', message: expect.stringMatching(/"mark".*\[rows, 2/) },
      ])
      expect(history.undo()).toBe(true)
      expect(
        rows()
          .slice(0, 2)
          .map(({ mine }) => mine),
      ).toEqual([0, 1])
      expect([history.redo(), history.get().canRedo, conflicts.length]).toEqual([true, false, 1])
      expect(store.get()).toEqual(before)
    },
  )

  test("any jump under a feed gives the user's rows as they were, with all of the feed's writes", () => {
    const action = fc.tuple(
      fc.constantFrom('edit', 'insert', 'remove', 'move', 'feed', 'feed', 'arrive', 'goto'),
      fc.nat(),
      fc.nat(),
    )
    const key = (item) => item.id ?? Number(item.code.slice(1))
    const property = fc.property(fc.array(action, { maxLength: 40, size: 'max' }), (actions) => {
      const { history, edit, feed, rows, conflicts } = table(50)
      // The feed's own rows have negative numbers, and the user leaves them alone.
      const usersPart = () =>
        rows()
          .filter((item) => key(item) >= 0)
          .map((item) => [key(item), item.mine])
      const expected = new Map([[0, usersPart()]])
      const fedValues = new Map()
      const deleted = new Set()
      let serial = 100
      let arrivals = 0
      for (const [kind, first, second] of actions) {
        const index = first % rows().length
        const target = key(rows()[index])
        if (kind === 'goto') {
          const id = first % expected.size
          history.goto(id)
          expect(conflicts).toEqual([])
          expect(usersPart()).toEqual(expected.get(id))
          expect(rows().length - usersPart().length).toBe(arrivals)
          for (const item of rows()) {
            if (key(item) < 50 && !deleted.has(key(item)))
              expect(item.fed).toBe(fedValues.get(key(item)) ?? 0)
          }
        } else if (kind === 'feed') {
          feed((d) => (at(d.rows, index).fed = ++serial))
          fedValues.set(target, serial)
        } else if (kind === 'arrive') feed((d) => d.rows.splice(index, 0, row(-++arrivals)))
        else if (target >= 0) {
          if (kind === 'remove') deleted.add(target)
          edit((d) => {
            const item = at(d.rows, index)
            if (kind === 'edit') item.mine = ++serial
            else if (kind === 'insert') d.rows.splice(index, 0, row(++serial))
            else d.rows.splice(index, 1)
            if (kind === 'move') d.rows.splice((index + 20 + (second % 5)) % 40, 0, item)
          })
          expected.set(history.get().current, usersPart())
        }
      }
    })
    fc.assert(property, { seed: 11, numRuns: cases(100) })
  })
})

test('a row with an id is found though it has both moved and changed, and a move may edit it', () => {
  const { store, history, edit, feed } = setup({ todo: times(3, withId), done: [] })
  edit((d) => d.done.push({ ...d.todo.shift(), mine: 1 }))
  feed((d) => d.done.push(withId(7), withId(8), { ...d.done.shift(), fed: 1 }))
  history.undo()
  expect(store.get()).toEqual({
    todo: [{ ...withId(0), fed: 1 }, withId(1), withId(2)],
    done: [7, 8].map(withId),
  })
})

test('a shared flag is not enough to take another row for the one that was edited', () => {
  const { history, edit, feed, conflicts } = setup([{ title: 'Mine', done: false }])
  edit((d) => (d[0].done = true))
  feed((d) => (d[0] = { title: 'Theirs', done: true }))
  expect([history.undo(), conflicts.length]).toEqual([false, 1])
})

test('an object that now has another id is not edited', () => {
  const { history, edit, feed } = setup({ open: { id: 1, read: false } })
  edit((d) => (d.open.read = true))
  feed((d) => (d.open = { id: 2, read: true }))
  expect(history.undo()).toBe(false)
})

test('numbers in a sequence follow shifts, and an overwritten one is a conflict', () => {
  const { store, history, edit, feed } = setup([1, 2, 3])
  edit((d) => (d[1] = 20))
  feed((d) => d.unshift(0))
  history.undo()
  expect(store.get()).toEqual([0, 1, 2, 3])
  feed((d) => (d[2] = 7))
  expect(history.redo()).toBe(false)
})

test.each([
  ['Map', (entries) => new Map(entries)],
  ['ImmutableMap', (entries) => ImmutableMap.from(entries)],
  ['SortedMap', (entries) => SortedMap.from(entries)],
])('the keys of a %s are undone one by one, in their order', (_, from) => {
  const { store, history, edit, feed } = setup(
    from(['a', 'b', 'c', 'd'].map((key) => [key, { x: 0, y: 0 }])),
  )
  edit((d) => {
    d.get('a').x = 1
    d.delete('b')
    const moved = d.get('c')
    d.delete('c')
    d.set('c', moved)
    d.set('e', 1)
  })
  feed((d) => (d.get('a').y = d.get('c').y = d.get('d').y = 2))
  feed((d) => d.set('f', 3))
  history.undo()
  const fed = { x: 0, y: 2 }
  expect([...store.get()]).toEqual([
    ['a', fed],
    ['b', { x: 0, y: 0 }],
    ['c', fed],
    ['d', fed],
    ['f', 3],
  ])
})

test('sets and records keep what the feed added, and agreeing with the feed is no conflict', () => {
  const { store, history, edit, feed } = setup({ tags: ImmutableSet.of('a', 'b'), gone: 1, n: 0 })
  edit((d) => {
    d.tags.delete('a').add('c')
    delete d.gone
    d.added = d.n = 1
  })
  feed((d) => d.tags.add('z') && Object.assign(d, { n: 0, extra: 1 }))
  history.undo()
  expect(store.get()).toEqual({ tags: ImmutableSet.of('a', 'b', 'z'), gone: 1, n: 0, extra: 1 })
})

test('a group with the feed in between is undone without the feed', () => {
  const { store, history, edit, feed } = setup({ x: 0, ticks: 0 })
  const end = history.group('drag')
  for (let move = 0; move < 200; move++) {
    edit((d) => d.x++)
    feed((d) => d.ticks++)
  }
  end()
  history.undo()
  expect(store.get()).toEqual({ x: 0, ticks: 200 })
  history.redo()
  expect(store.get()).toEqual({ x: 200, ticks: 200 })
})

test('a jump over stale steps reports them all, and the next one gets through', () => {
  const { store, history, edit, feed, conflicts } = setup({ a: 0, b: 0, c: 0 })
  for (const key of 'abc') edit((d) => d[key]++)
  feed((d) => (d.a = d.c = 9))
  expect([history.goto(0), conflicts.length, store.get().b]).toEqual([false, 2, 1])
  expect([history.goto(0), store.get()]).toEqual([true, { a: 9, b: 0, c: 9 }])
})

test('with no handler, a stale step is a warning', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const { store, history } = setup(0, { onConflict: undefined })
  store.set(1)
  history.ignore(() => store.set(2))
  history.undo()
  expect(warn.mock.calls).toMatchObject([[{ code: 'stale-step' }]])
  warn.mockRestore()
})

test('on a board of repeated values, undo clears the very cells that were written', () => {
  const cells = fc.array(fc.tuple(fc.nat(1), fc.constantFrom('user', 'feed', 'nobody')), {
    maxLength: 12,
  })
  const property = fc.property(cells, (board) => {
    const { store, history, edit, feed } = setup(board.map(([value]) => value))
    const flip = (who) => (d) =>
      board.forEach(([, owner], index) => owner === who && (d[index] ^= 1))
    edit(flip('user'))
    feed(flip('feed'))
    history.undo()
    expect(store.get()).toEqual(
      board.map(([value, owner]) => (owner === 'feed' ? value ^ 1 : value)),
    )
  })
  fc.assert(property, { seed: 3, numRuns: cases(300) })
})

test('an object that fills many places comes back although the feed added it elsewhere', () => {
  const blank = { text: '' }
  const { store, history, edit, feed } = setup([blank, withId(1), blank, withId(2)])
  edit((d) => d.shift())
  feed((d) => d.push(blank))
  history.undo()
  expect(store.get()).toEqual([blank, withId(1), blank, withId(2), blank])
})

test('redo does not bring back an edit that the feed took back', () => {
  const { store, history, edit, feed } = setup({ n: 0, ticks: 0 })
  edit((d) => d.n++)
  feed((d) => Object.assign(d, { n: 0, ticks: 1 }))
  expect([history.undo(), history.redo(), store.get()]).toEqual([true, true, { n: 0, ticks: 1 }])
})

test.each([List, RotatedVec, SegVec])(
  'undo follows a shifted, edited item in any sequence (%#)',
  (type) => {
    const { store, history, edit } = setup(type.from(times(3, withId)))
    edit((d) => (d.get(1).mine = 1))
    const [first, second, third] = store.get()
    history.ignore(() => store.set(type.from([withId(9), first, { ...second, fed: 1 }, third])))
    history.undo()
    expect(store.get()).toEqual(
      type.from([withId(9), withId(0), { ...withId(1), fed: 1 }, withId(2)]),
    )
  },
)
