import { ImmutableMap, serialize } from 'varve'
import { expect, test } from 'vitest'
import * as Y from 'yjs'
import { z } from 'zod'
import { client, converge, forSeeds, newcomer, randomFrom, reported, send, sentBy } from './clients'

const start = () => ({ rows: [1, 2].map((id) => ({ id, n: 0, notes: 'one' })), title: 'Plan' })
const ROW = '"o",".rows","a","#1"'

/** Sends entries from a client that writes to the document directly. */
function write(to, ...entries) {
  const doc = new Y.Doc()
  send(to, { doc })
  for (const [key, content] of entries) doc.getMap('varve').set(key, content)
  send({ doc }, to)
}

test.each([
  ['', 1],
  ['nonsense', 'x'],
  ['=[', serialize(1)],
  ['=["o"]', serialize(1)],
  ['=["o", ".title"]', serialize(1)],
  ['=["o",".title"]', 5],
  ['=["o",".title"]', '{"varve":1'],
  ['=["o",".title"]', '{"varve":1,"value":["$codec","unknown",1]}'],
  ['=["o",".title"]', new Y.Map()],
  [`=[${ROW}]`, serialize('no row')],
  [`>[${ROW}]`, 'not a key'],
  [`>[${ROW}]`, `a0${'V'.repeat(2000)}`],
  [`>[${ROW}]`, 'a0["x"]'],
  [`-[${ROW}]`, 'yes'],
  ['-[]', true],
  ['+x["o",".rows","a","#3","o"]', serialize({ id: 3 })],
  ['*x["o",".title"]', 'no text'],
])('a malformed entry is reported and passed over (%#: %s)', async (key, content) => {
  const a = client(start())
  const before = a.get()
  write(a, [key, content])
  expect([(await reported(a)).length, a.link.status.get()]).toEqual([1, 'error'])
  expect(a.get()).toBe(before)
  a.update((d) => void (d.rows[1].n = 1))
  expect(newcomer(a).get()).toEqual(a.get())
})

test('an edit that overwrites a malformed entry mends the document', () => {
  const a = client(start())
  write(a, ['=["o",".title"]', 5])
  a.store.at('title').set('Mended')
  expect(converge(a).title).toBe('Mended')
})

test('an optional entry of a later release is passed over in silence', async () => {
  const a = client(start())
  write(a, ['?later', new Y.Array()])
  expect([converge(a), await reported(a)]).toEqual([start(), []])
})

test('no key reaches a prototype', () => {
  const a = client(start())
  const part = (address, value) => [`+x[${address}]`, `["a0"]\n${serialize(value)}`]
  write(a, part('"o",".__proto__","o"', { admin: true }))
  write(a, part('"o",".__proto__","o",".more",""', 1))
  write(a, part('"o",".constructor","o",".prototype","o",".admin",""', true))
  write(a, part(`${ROW},"o",".__proto__","o"`, { admin: true }))
  for (const state of [a.get(), newcomer(a).get()]) {
    expect(Object.getOwnPropertyDescriptor(state, '__proto__').value).toEqual({
      admin: true,
      more: 1,
    })
    expect([state.admin, state.rows[0].admin, {}.admin, {}.more]).toEqual(Array(4).fill(undefined))
  }
})

test.each(['version 2', 'layout 2'])('at %s, a client stops reading and writing', async (key) => {
  const a = client(start())
  const sent = sentBy(a)
  write(a, [key, true], ['=["o",".title"]', serialize('Later')])
  a.update((d) => void d.rows.pop())
  expect([await reported(a), a.link.status.get(), sent]).toEqual([['newer-version'], 'error', []])
  expect(a.get().title).toBe('Plan')
  const late = newcomer(a)
  expect([await reported(late), late.get()]).toEqual([['newer-version'], null])
})

test('a client of a later version opens the document, and then stops the older ones', async () => {
  const old = client(start())
  const later = newcomer(old, { version: 2 })
  send(later, old)
  expect([later.get(), await reported(old)]).toEqual([start(), ['newer-version']])
})

const schema = z.object({ title: z.string() })

test('a value that fails validate is not shown, while own edits still go out', async () => {
  const [a, b] = [client(start(), { validate: schema }), client(start())]
  b.store.at('title').set(5)
  send(b, a)
  expect([await reported(a), a.get()]).toEqual([['validation-failed'], start()])
  a.update((d) => void d.rows.pop())
  send(a, b)
  expect([a.get().title, b.get().rows.length]).toEqual(['Plan', 1])
  b.store.at('title').set('Sound')
  expect(converge(a, b)).toEqual({ rows: start().rows.slice(0, 1), title: 'Sound' })
})

test("typing erases none of another's that validate has held back", () => {
  const options = { text: [['notes']], validate: ({ notes }) => notes.length <= 6 }
  const [a, b] = [0, 1].map(() => client({ notes: 'abc' }, options))
  a.store.at('notes').set('abc12')
  b.store.at('notes').set('XYabc')
  send(b, a)
  a.store.at('notes').set('abc123')
  expect(newcomer(a, {}).get().notes).toBe('XYabc123')
  a.store.at('notes').set('abc1')
  expect(converge(a, b).notes).toBe('XYabc1')
})

test('an own edit that fails validate is not sent', async () => {
  const a = client(start(), { validate: (value) => value.title !== '' })
  const sent = sentBy(a)
  a.store.at('title').set('')
  expect([await reported(a), sent, a.get().title]).toEqual([['validation-failed'], [], ''])
})

test('entries that are mixed up at random never throw, and leave the rest editable', () => {
  const text = [['rows', '*', 'notes']]
  const initial = { ...start(), done: [], byId: ImmutableMap.empty(), tags: new Set([1]), own: 0 }
  const author = client(initial, { text })
  author.update((d) => void (d.done.push(d.rows.pop()), d.rows.unshift({ id: 3, notes: 'x' })))
  author.update((d) => void (d.byId.set(4, { id: 4 }), d.tags.add({}), (d.title = [1])))
  author.update((d) => void (d.rows.pop(), (d.rows[0].notes += 'y'), (d.done[0].n = { id: 1 })))
  const entries = [...author.doc.getMap('varve')].filter(
    ([key, content]) => key.includes(',') && !(content instanceof Y.Text),
  )
  forSeeds(60, (seed) => {
    const random = randomFrom(seed)
    const pick = (items) => items[random(items.length)]
    const a = newcomer(author)
    for (let step = 1; step <= 6; step++) {
      const [key, content] = pick(entries)
      const address = pick(entries)[0].replace(/^[^[]*/, '')
      write(a, [
        random(2) ? key : key.replace(/\[.*/, () => address),
        pick([content, pick(entries)[1]]),
      ])
      a.store.at('own').set(step)
    }
    expect(newcomer(a).get().own).toBe(6)
  })
})
