import {
  contentsOf,
  ImmutableMap,
  ImmutableSet,
  ImmutableVector,
  List,
  serialize,
  SortedMap,
  SortedSet,
} from 'varve'
import { expect, test } from 'vitest'
import * as Y from 'yjs'
import {
  client,
  converge,
  docWithId,
  forSeeds,
  newcomer,
  randomFrom,
  send,
  textOf,
} from './clients'

const BUILD = {
  Object: (entries) => Object.fromEntries(entries),
  Array: (entries) => entries.map(([, value]) => value),
  ImmutableVector: (entries) => ImmutableVector.from(BUILD.Array(entries)),
  List: (entries) => List.from(BUILD.Array(entries)),
  Map: (entries) => new Map(entries),
  ImmutableMap: (entries) => ImmutableMap.from(entries),
  SortedMap: (entries) => SortedMap.from(entries.map(([key, value]) => [String(key), value])),
  Set: (entries) => new Set(BUILD.Array(entries)),
  ImmutableSet: (entries) => ImmutableSet.from(BUILD.Array(entries)),
  SortedSet: (entries) => SortedSet.from(entries.map(([key]) => String(key))),
}

/** Makes and changes values of any shape, from so few keys and ids that they often collide. */
function shapes(random) {
  const pick = (items) => items[random(items.length)]
  const atom = () => pick([0, 1, 2, 'a', 'b', 'one two', '', null, undefined, true, new Date(5)])
  const anyId = () => pick([1, 2, 3, '1', 'x', 'y'])
  const keyFor = (value) =>
    (random(3) && value?.id) || pick(['a', 'b', 'note', 1, '2', '__proto__'])
  const entry = (value) => [keyFor(value), value]
  function make(depth) {
    if (!depth || !random(3)) return atom()
    if (random(2)) return { id: anyId(), note: 'one two', a: make(depth - 1) }
    const entries = Array.from({ length: random(4) }, () => entry(make(depth - 1)))
    return BUILD[pick(Object.keys(BUILD))](entries)
  }
  /** Values that were taken out, and may be put back anywhere. */
  const clipboard = []
  const some = () => (clipboard.length && random(3) ? clipboard.pop() : make(2))
  function change(value, isRoot) {
    const contents = contentsOf(value)
    if (!contents)
      return typeof value === 'string' && random(2) ? value + pick(['x', ' y']) : some()
    const entries = [...contents.entries()]
    const at = random(entries.length || 1)
    const choice = entries.length ? random(isRoot ? 1 : 14) : 7
    if (choice < 7) entries[at][1] = change(entries[at][1])
    else if (choice < 9) entries.splice(random(entries.length + 1), 0, entry(some()))
    else if (choice < 11) clipboard.push(entries.splice(at, 1)[0][1])
    else if (choice < 12) entries.splice(random(entries.length), 0, ...entries.splice(at, 1))
    else if (choice < 13) return random(2) ? some() : [some(), value]
    else return BUILD[pick(Object.keys(BUILD))](entries)
    return BUILD[contents.name](entries)
  }
  const start = () => ({ a: [make(3), make(3)], b: make(3), c: ImmutableVector.of(make(2)) })
  return { start, change }
}

const text = [
  ['*', '*', 'note'],
  ['*', 'note'],
  ['*', '*'],
]

test('whatever one client writes, the others get exactly that', () => {
  forSeeds(20, (seed) => {
    const random = randomFrom(seed)
    const { start, change } = shapes(random)
    const clients = [client(start(), { text })]
    clients.push(newcomer(clients[0]))
    const past = []
    for (let step = 0; step < 40; step++) {
      const [writer, reader] = random(4) ? clients : clients.reverse()
      let next = writer.get()
      past.push(next)
      if (!random(8)) next = past[random(past.length)]
      else for (let count = 1 + random(4); count--;) next = change(next, true)
      writer.store.set(next)
      const place = `step ${step}`
      expect(writer.link.status.get(), place).toBe('synced')
      expect(textOf(writer), place).toBe(serialize(next))
      send(writer, reader)
      expect(textOf(reader), place).toBe(serialize(next))
    }
    converge(...clients)
  })
})

test('three clients agree on any shape, in whatever order the updates arrive', () => {
  forSeeds(20, (seed) => {
    const random = randomFrom(seed)
    const { start, change } = shapes(random)
    const common = start()
    const inboxes = [[], [], []]
    const clients = inboxes.map((own, index) => {
      const doc = docWithId(index + 1)
      doc.on('update', (update, _origin, _doc, { local }) => {
        if (local) for (const inbox of inboxes) if (inbox !== own) inbox.push(update)
      })
      return client(seed % 4 ? common : start(), { doc, text })
    })
    for (let step = 0; step < 90; step++) {
      const index = random(3)
      const [each, inbox] = [clients[index], inboxes[index]]
      if (random(2)) each.store.set(change(change(each.get(), true), true))
      else {
        for (let count = random(5); count-- && inbox.length;) {
          Y.applyUpdate(each.doc, inbox.splice(random(3) ? 0 : random(inbox.length), 1)[0])
        }
      }
      expect(each.link.status.get(), `step ${step}`).toBe('synced')
    }
    converge(...clients)
  })
})
