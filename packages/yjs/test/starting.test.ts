import { ImmutableVector } from 'varve'
import { syncYjs } from 'varve/yjs'
import { expect, test } from 'vitest'
import * as Y from 'yjs'
import { client, converge, docWithId, newcomer, send, sentBy, sync } from './clients'

const text = [['rows', '*', 'notes']]
const start = () => ({
  title: 'Plan',
  tags: ['a', 'b'],
  rows: ImmutableVector.from([1, 2, 3].map((id) => ({ id, notes: 'text' }))),
})

test('equal starting values are one write, which a second client need not send', () => {
  const [a, b] = [client(start(), { text }), client(start(), { text })]
  expect(Y.encodeStateAsUpdate(a.doc)).toEqual(Y.encodeStateAsUpdate(b.doc))
  expect(converge(a, b)).toEqual(start())
})

test('a client that binds before it syncs revives nothing and loses no edit', () => {
  const a = client(start(), { text })
  a.update((d) => {
    d.rows.remove(0)
    d.tags.shift()
    d.title = 'Edited'
    d.rows.get(0).notes = 'my text'
  })
  const late = client(start(), { text })
  late.update((d) => void (d.rows.get(1).notes = 'text of mine'))
  expect(converge(a, late)).toEqual({
    title: 'Edited',
    tags: ['b'],
    rows: ImmutableVector.of({ id: 2, notes: 'my text of mine' }, { id: 3, notes: 'text' }),
  })
})

test("a document that has data replaces the cursor's value, and is not written to", () => {
  const a = client(start())
  const doc = docWithId(1)
  send(a, { doc })
  const sent = sentBy({ doc })
  const own = { ...start(), title: 'Another', extra: 1 }
  const b = client(own, { doc })
  expect(b.get()).toEqual(start())
  expect(b.get().rows).toBe(own.rows)
  expect(sent).toEqual([])
})

test('an empty starting value never hides a full one, even after an edit', () => {
  const empty = () => ({ title: '', tags: [], rows: ImmutableVector.empty() })
  expect(converge(client(empty()), client(start()))).toEqual(start())

  const early = client(empty())
  early.update((d) => void d.rows.push({ id: 9, notes: '' }))
  const { title, rows } = converge(early, client(start()))
  expect([
    title,
    rows
      .toArray()
      .map(({ id }) => id)
      .sort(),
  ]).toEqual(['Plan', [1, 2, 3, 9]])
})

test('a starting value with a random id adds nothing to a document in use', () => {
  const welcome = (id) => ({ rows: [{ id, done: false }] })
  const a = client(welcome('id-5'))
  a.update((d) => void (d.rows[0].done = true))
  const visitors = [1, 2, 3, 4, 6, 7, 8, 9].map((n) => client(welcome(`id-${n}`)))
  expect(converge(a, ...visitors)).toEqual({ rows: [{ id: 'id-5', done: true }] })
})

test("a later release's longer defaults add their fields, and undo no edit", () => {
  const a = client(start(), { text })
  a.update(
    (d) =>
      void (d.rows.remove(0), d.tags.pop(), (d.title = 'Edited'), (d.rows.get(0).notes += '!')),
  )
  const edited = a.get()
  const later = client({ ...start(), title: 'New plan', labels: [] }, { text })
  expect(converge(a, later)).toEqual({ ...edited, labels: [] })
})

test('one document holds several values under their names', () => {
  const doc = docWithId(1)
  const [first, second] = ['first', 'second'].map((name) => client({ n: 0 }, { doc, name }))
  first.update((d) => void (d.n = 1))
  expect([newcomer(first).get(), second.get()]).toEqual([{ n: 1 }, { n: 0 }])
})

test('the value may be a single number or text', () => {
  const [a, b] = [client('ab', { text: [[]] }), client('ab', { text: [[]] })]
  a.store.set('abc')
  b.store.set('Ab')
  expect(converge(a, b)).toBe('Abc')
  a.store.set(5)
  sync(a, b)
  expect(b.get()).toBe(5)
})

test("a latecomer's longer placeholder replaces nothing in a document in use", () => {
  const a = client({ title: 'Q3', rows: [] })
  a.update((d) => void d.rows.push({ id: 1 }))
  const late = client({ title: 'Untitled board', rows: [] })
  expect(converge(a, late)).toEqual({ title: 'Q3', rows: [{ id: 1 }] })
  late.update((d) => void d.rows.pop())
  expect(converge(a, late)).toEqual({ title: 'Q3', rows: [] })
})

test('a cursor that goes to another document takes nothing of the last one along', () => {
  const { store, link, update } = client({ rows: [] })
  update((d) => void d.rows.push({ id: 'private' }))
  link.dispose()
  const [other, doc] = [client({ rows: [] }), docWithId(1)]
  other.update((d) => void d.rows.push({ id: 'other' }))
  syncYjs(store, doc)
  expect(store.get()).toEqual({ rows: [] })
  sync(other, { doc })
  expect([store.get(), other.get()]).toEqual(Array(2).fill({ rows: [{ id: 'other' }] }))
})
