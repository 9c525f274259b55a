// Every later release must open the files under golden/yjs. Add new ones; never change these.
import { readFileSync } from 'node:fs'
import { ImmutableMap, ImmutableSet, ImmutableVector, serialize, SortedMap, SortedSet } from 'varve'
import { expect, it } from 'vitest'
import * as Y from 'yjs'
import { client, docWithId, reported, sync } from '../packages/yjs/test/clients'

const golden = (name) => readFileSync(new URL(`golden/yjs/${name}`, import.meta.url))

const text = [['*', '*', 'notes']]
const card = (id, rest = {}) => ({ id, title: `Card ${id}`, notes: 'one two', ...rest })

const start = () => ({
  todo: ImmutableVector.of(card(1), card(2), card('x')),
  done: ImmutableMap.keyBy([card(4)], ({ id }) => id),
  owner: { id: 'web', size: 3 },
  lines: ['a', 'a', { bold: true }],
  point: [1, 2],
  tags: ImmutableSet.of('a', 2n),
  days: SortedMap.of([new Date(10), { n: 1 }], [new Date(9), { n: 2 }]),
  ranks: SortedSet.of(2, 10),
  byKey: new Map([[null, 'é 🌍']]),
  tree: ['a', 'b'].map((id) => ({ id, nodes: [] })),
  crowd: ['first', 'last'],
  old: true,
})

const CROWD = 150

/** Drops the optional entries. They would advance the client's clock, from which rows get names. */
function withoutOptional(doc) {
  const map = doc.getMap('varve')
  const set = map.set.bind(map)
  map.set = (key, content) => key[0] === '?' || set(key, content)
  return doc
}

/** Two clients write, apart, each kind of entry and each kind of tie that the layout has. */
function edited() {
  const [a, b] = [1, 2].map((id) => client(start(), { text, doc: withoutOptional(docWithId(id)) }))
  a.update((d) => void (d.done.set(1, d.todo.get(0)), d.todo.shift()))
  a.update((d) => {
    d.todo.get(0).notes = 'One two'
    d.todo.push(card(5), card(7, { due: new Date(7) }))
    d.owner = { id: 'core' }
    d.point[0] = 5
    d.tags.delete('a')
    d.days.get(new Date(9)).n = 3
    d.tree[1].nodes.push(d.tree.shift())
    delete d.old
  })
  b.update((d) => {
    d.todo.get(0).title = 'Renamed'
    d.todo.get(1).notes += ' three'
    d.todo.remove(2)
    d.todo.push(card(6), card(7, { size: 1 }))
    d.owner.size = 4
    d.lines[2].bold = false
    d.lines.unshift('b')
    d.ranks.add(3)
    d.byKey.set(1.5, undefined)
    d.tree[0].nodes.push(d.tree.pop())
  })
  for (let n = 0; n < CROWD; n++) b.update((d) => void d.crowd.splice(1 + (n >> 1), 0, n))
  sync(a, b)
  return a
}

const entriesIn = (doc) => doc.getMap('varve').toJSON()

function load(name) {
  const doc = new Y.Doc()
  Y.applyUpdate(doc, golden(name))
  return doc
}

it.each([
  ['v1-seed.yjs', () => serialize(start())],
  ['v1-edited.yjs', () => golden('v1-edited.json').toString()],
  ['v1-three-seeds.yjs', () => serialize({ title: 'First', rows: [{ id: 1, n: 1 }, { id: 2 }] })],
  [
    'v1-fillers.yjs',
    () =>
      serialize({
        title: 'Q3',
        owner: 'web',
        todo: [{ id: 3 }, { id: 5 }, { id: 4 }],
        done: [{ id: 2 }, { id: 1 }],
        labels: [],
      }),
  ],
])('reads %s, with no options', (name, expected) => {
  const { get, link } = client(null, { doc: load(name) })
  expect([serialize(get()), link.status.get()]).toEqual([expected(), 'synced'])
})

it("writes the same seed to the byte, since Yjs takes every release's for one write", () => {
  const { doc } = client(start(), { text })
  expect(Buffer.from(Y.encodeStateAsUpdate(doc))).toEqual(golden('v1-seed.yjs'))
})

it('writes the same entries for the same edits', () => {
  const entries = entriesIn(edited().doc)
  expect(entries).toEqual(entriesIn(load('v1-edited.yjs')))
  expect(new Set(Object.keys(entries).map((key) => key[0]))).toEqual(new Set('lva+=>^-*'))
})

/** Two rows go into a group, and the client that removes it has seen one of them there. */
function transferred() {
  const initial = { todo: [{ id: 1 }, { id: 2 }], groups: [{ id: 'g', rows: [] }] }
  const [a, b] = [1, 2].map((id) => client(initial, { doc: docWithId(id) }))
  const intoGroup = (d) => void d.groups[0].rows.push(d.todo.pop())
  a.update(intoGroup)
  sync(a, b)
  a.update(intoGroup)
  b.update((d) => void d.groups.pop())
  sync(a, b)
  return a
}

it('reads and writes the entries that tell a lost row from a removed one', async () => {
  const reader = client(null, { doc: load('v1-transfers.yjs') })
  expect([reader.get(), await reported(reader)]).toEqual([{ todo: [], groups: [] }, ['conflict']])
  expect(reader.errors[0].cause).toEqual({ row: { id: 1 } })
  expect(entriesIn(transferred().doc)).toEqual(entriesIn(reader.doc))
})
