import { createHistory, createStore, ImmutableVector, serialize } from 'varve'
import { expect, it } from 'vitest'
import { createBinding } from '../../src/adapter/binding'

/** A binding of a store that, as in production, freezes nothing. */
function bind(initial, options?) {
  const store = createStore(initial, { freeze: false, ...options })
  const { wrap, set } = createBinding('useBinding', store, {})
  return { store, set, read: () => wrap(store.get()) }
}

it('reads as the snapshot does, and shows its own writes alone', () => {
  const { store, read } = bind({ rows: [{ n: 1 }], when: new Date(0) })
  const [form, before] = [read(), store.get()]
  expect([serialize(form), Array.isArray(form.rows), 'when' in form]).toEqual([
    serialize(before),
    true,
    true,
  ])
  form.rows[0].n = 2
  expect([form.rows[0].n, before.rows[0].n, read().rows[0].n]).toEqual([2, 1, 2])
  store.at('rows', 0, 'n').set(3)
  expect([form.rows[0].n, read().rows[0].n]).toEqual([2, 3])
  store.set(before)
  expect(read().rows[0].n).toBe(1)
})

it('gives the same stand-in for a part that did not change', () => {
  const { read } = bind({ a: { n: 1 }, b: { n: 1 } })
  const { a, b } = read()
  a.n = 2
  expect([read().a === a, read().b === b]).toEqual([false, true])
})

it('adds and deletes fields, and keeps each write through one stand-in', () => {
  const { store, read } = bind({ a: 1, b: 1 })
  const form = read()
  form.a = 2
  form.c = 3
  delete form.b
  expect(store.get()).toEqual({ a: 2, c: 3 })
})

it("makes one step of an array's method, and gives its result", () => {
  const { store, read } = bind([{ n: 3 }, { n: 1 }, { n: 2 }])
  const history = createHistory(store)
  expect(read().splice(1, 1)).toEqual([{ n: 1 }])
  read().sort((a, b) => a.n - b.n)
  expect(store.get()).toEqual([{ n: 2 }, { n: 3 }])
  history.undo()
  expect(store.get()).toEqual([{ n: 3 }, { n: 2 }])
})

it('stores the snapshots behind the stand-ins that are written back', () => {
  const { store, read, set } = bind({ rows: [{ n: 1 }, { n: 2 }] })
  const [first, second] = store.get().rows
  read().rows = read().rows.toReversed()
  set({ ...read(), more: 1 })
  expect(store.get().rows[0]).toBe(second)
  expect(store.get().rows[1]).toBe(first)
})

it.each([true, false])(
  'leaves no stand-in in a state (freeze: %s), however it got there',
  (freeze) => {
    const { store, read } = bind({ form: { address: { city: 'a' } } }, { freeze })
    store.at('saved').set(read().form)
    store.update((d) => {
      d.copy = read().form
      d.copy.address.city = 'b'
    })
    const form = { address: { city: 'a' } }
    expect(structuredClone(store.get())).toEqual({
      form,
      saved: form,
      copy: { address: { city: 'b' } },
    })
  },
)

it('writes to one place of an object that is at two', () => {
  const shared = { city: '' }
  const { store, read } = bind({ home: shared, work: shared })
  const { home, work } = read()
  home.city = 'a'
  work.city = 'b'
  expect(store.get()).toEqual({ home: { city: 'a' }, work: { city: 'b' } })
})

it('follows a row that has moved, and refuses one that has gone', () => {
  const { store, read } = bind([{ key: 1 }, { key: 2 }, {}], { rowId: (row) => row.key })
  const [first, second, nameless] = read()
  store.update((d) => {
    d.shift()
    d[0].a = 1
  })
  second.b = 2
  nameless.c = 3
  expect(() => (first.d = 4)).toThrow('Cannot edit the row 1: it is no longer in [].')
  expect(store.get()).toEqual([{ key: 2, a: 1, b: 2 }, { c: 3 }])
})

it('refuses an assignment to a row of a collection', () => {
  const { store, read } = bind({ rows: ImmutableVector.of({ n: 1 }) })
  expect(read().rows).toBe(store.get().rows)
  expect(() => (read().rows.first().n = 2)).toThrow(TypeError)
  store.at('rows', 0, 'n').set(3)
  expect(() => (read().rows.first().n = 4)).toThrow(TypeError)
  expect(store.get().rows.first()).toEqual({ n: 3 })
})

it('refuses to edit another record than the one that was read', () => {
  const { store, read } = bind({
    user: { id: 1, address: {} },
    plain: [{ t: 'a' }, { t: 'b' }, { t: 'c' }],
  })
  const [user, address, row] = [read().user, read().user.address, read().plain[1]]
  store.at('user').set({ id: 2, address: {} })
  read().plain.splice(1, 1)
  const before = store.get()
  expect(() => (user.name = 'x')).toThrow('Cannot edit the row 1')
  expect(() => (address.city = 'x')).toThrow('Cannot edit the row 1')
  expect(() => (row.t = 'x')).toThrow('Cannot edit this row')
  expect(store.get()).toBe(before)
})

it('refuses to edit the row that has come to its cursor’s index', () => {
  const store = createStore(ImmutableVector.of({ id: 1 }, { id: 2 }))
  const row = createBinding('useBinding', store.at(0), {}).wrap(store.get().first())
  store.set(store.get().toReversed())
  expect(() => (row.t = 'x')).toThrow('Cannot edit the row 1')
})

it('knows an edited row with no id by its place, and a row by the id that it was given', () => {
  const { store, read } = bind([{ a: 0 }, { id: 1 }])
  const [nameless, row] = read()
  store.at(0, 'a').set(1)
  nameless.b = 2
  row.id = 10
  row.t = 'x'
  expect(store.get()).toEqual([
    { a: 1, b: 2 },
    { id: 10, t: 'x' },
  ])
})

it('runs ordinary array code as an array would', () => {
  const { store, read } = bind([1, 2, 3, 4].map((id) => ({ id, n: 0 })))
  const rows = read()
  for (const id of [1, 2])
    rows.splice(
      rows.findIndex((row) => row.id === id),
      1,
    )
  rows.sort((a, b) => b.id - a.id)[0].n++
  rows[0].n++
  expect(store.get()).toEqual([
    { id: 4, n: 2 },
    { id: 3, n: 0 },
  ])
})

it('finds a row that has moved or been edited', () => {
  const { read } = bind([{ id: 1 }, { id: 2 }])
  const row = read()[1]
  read().unshift({ id: 0 })
  expect(read()[2]).toBe(row)
  row.t = 'x'
  expect([read().indexOf(row), read().includes(row)]).toEqual([2, true])
})

it('refuses an edit by index once others have moved the rows', () => {
  const { store, read } = bind(['a', 'b'])
  const letters = read()
  store.set(['b', 'a'])
  expect(() => letters.splice(0, 1)).toThrow(/by index/)
  expect(() => (letters[0] = 'c')).toThrow(/by index/)
  letters.push('c')
  expect(store.get()).toEqual(['b', 'a', 'c'])
})

it('lets nobody change a snapshot through the object that was assigned', () => {
  const { store, read } = bind({})
  expect(() => ((read().options ??= {}).x = 1)).toThrow(TypeError)
  expect(store.get()).toEqual({ options: {} })
})
