// A row whose primitives alone have been edited takes a shorter way than others, on both sides.
import { ImmutableVector } from 'varve'
import { expect, test } from 'vitest'
import { client, converge, docWithId, send } from './clients'

const start = () => ({ rows: [{ id: 1, n: 0, title: '', tags: ['a'], owner: { name: 'Web' } }] })

function pair() {
  const [a, b] = [client(start()), client(start())]
  // The first edit also adopts the starting value.
  a.update((d) => void (d.rows[0].title = 'Plan'))
  send(a, b)
  return [a, b]
}

test.each([-0, NaN, undefined, null, 12n, '"\n\ud800', new Date(5)])('%o arrives as it is', (n) => {
  const [a, b] = pair()
  const { owner } = b.get().rows[0]
  a.update((d) => void (d.rows[0].n = n))
  expect(converge(a, b).rows[0].n).toEqual(n)
  expect(b.get().rows[0].owner).toBe(owner)
})

test.each([
  ['an edit further inside', (row) => row.tags.push('b')],
  ['a new field', (row) => (row.done = true)],
  ['an object in its place', (row) => (row.title = { text: 'Plan' })],
])('an edit of a primitive stays when it arrives along with %s', (_, edit) => {
  const [a, b] = pair()
  const expected = { ...start().rows[0], title: 'Plan', n: 1 }
  edit(expected)
  a.update((d) => void (d.rows[0].n = 1))
  a.update((d) => void edit(d.rows[0]))
  expect(converge(a, b).rows).toEqual([expected])
})

test('an edit of a new row stays when another client turns out to have added that row too', () => {
  const [a, b] = [1, 2].map((id) => client({ rows: [] }, { doc: docWithId(id) }))
  a.update((d) => void d.rows.push({ id: 1, n: 0, m: 0 }))
  a.update((d) => void (d.rows[0].n = 1))
  b.update((d) => void d.rows.push({ id: 1, n: 2, m: 2 }))
  expect(converge(a, b).rows).toEqual([{ id: 1, n: 1, m: 2 }])
})

test('a listener of the document that overwrites an edit at once is heard', () => {
  const [a, b] = pair()
  const map = a.doc.getMap('varve')
  map.observe(({ keysChanged }) => {
    for (const key of keysChanged) {
      if (map.get(key).includes('99')) map.set(key, map.get(key).replace('99', '10'))
    }
  })
  a.update((d) => void (d.rows[0].n = 99))
  expect(converge(a, b).rows[0].n).toBe(10)
})

test('a row that is added inside a transaction of the document is there once', () => {
  const [a, b] = pair()
  a.doc.transact(() => {
    a.update((d) => void d.rows.push({ id: 2, n: 0 }))
    a.update((d) => void (d.rows[1].n = 1))
  })
  expect(converge(a, b).rows.slice(1)).toEqual([{ id: 2, n: 1 }])
})

test("another client's edit in a vector is frozen, and leaves the other rows as they were", () => {
  const initial = ImmutableVector.from([1, 2].map((id) => ({ id, n: 0, tags: [] })))
  const [a, b] = [client(initial), client(initial)]
  const before = b.get()
  a.update((rows) => void rows.get(0).tags.push({ name: 'new' }))
  send(a, b)
  const [edited, other] = b.get()
  expect([edited, edited.tags, edited.tags[0]].map(Object.isFrozen)).toEqual([true, true, true])
  expect([other === before.get(1), before.get(0).tags]).toEqual([true, []])
})
