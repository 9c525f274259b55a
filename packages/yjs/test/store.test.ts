import 'fake-indexeddb/auto'
import { createHistory, createStore, ImmutableMap, ImmutableVector, serialize } from 'varve'
import { RotatedVec } from 'varve/buffers'
import { persist, webStorage } from 'varve/persist'
import { syncYjs } from 'varve/yjs'
import { describe, expect, test } from 'vitest'
import { IndexeddbPersistence } from 'y-indexeddb'
import * as Y from 'yjs'
import { client, converge, docWithId, newcomer, reported, send, sentBy, sync } from './clients'

const card = (id, rest = {}) => ({ id, title: `Card ${id}`, done: false, notes: 'one', ...rest })
const start = (size = 3) => ({
  rows: ImmutableVector.from(Array.from({ length: size }, (_, id) => card(id))),
  view: { zoom: 1 },
})
const text = [['rows', '*', 'notes']]
const pair = (initial = start(), options = { text }) => [0, 1].map(() => client(initial, options))
const ids = ({ rows }) => [...rows].map(({ id }) => id)

describe('a remote change', () => {
  test('is one external write that keeps what it did not touch, and is not sent back', () => {
    const [a, b] = pair()
    const [before, sent, origins] = [b.get(), sentBy(b), []]
    b.store.onCommit(({ origin }) => origins.push(origin))
    a.update((d) => void ((d.rows.get(1).done = true), d.rows.push(d.rows.get(0)).shift()))
    send(a, b)
    expect([origins, sent, ids(b.get())]).toEqual([['external'], [], [1, 2, 0]])
    expect(b.get().view).toBe(before.view)
    expect(b.get().rows.get(1)).toBe(before.rows.get(2))
    expect(b.get().rows.get(2)).toBe(before.rows.get(0))
  })

  test('that comes inside a recipe outlives its failure', async () => {
    const [a, b] = pair()
    a.store.at('view', 'zoom').set(2)
    const failing = (d) => {
      d.rows.clear()
      send(a, b)
      throw new Error('stop')
    }
    expect(() => b.update(failing)).toThrow('stop')
    await null
    expect(b.get()).toEqual(a.get())
  })

  test('may be answered by a listener, whose edit is sent', () => {
    const [a, b] = pair()
    b.store.at('view', 'zoom').subscribe(() => b.update((d) => void d.rows.push(card(9))))
    a.store.at('view', 'zoom').set(2)
    send(a, b)
    expect(ids(converge(a, b))).toEqual([0, 1, 2, 9])
  })

  test('stays inside the cursor, and stops coming after dispose', () => {
    const [a, doc] = [client({ n: 0 }), new Y.Doc()]
    const store = createStore({ shared: { n: 0 }, own: 1 })
    const link = syncYjs(store.at('shared'), doc)
    a.store.set({ n: 1 })
    send(a, { doc })
    link.dispose()
    a.store.set({ n: 2 })
    send(a, { doc })
    expect([store.get(), link.status.get()]).toEqual([{ shared: { n: 1 }, own: 1 }, 'paused'])
  })
})

describe('a local edit', () => {
  test('sends under 150 bytes, as does a move', () => {
    const a = client(start(5000))
    const sent = sentBy(a)
    a.update((d) => void (d.rows.get(4000).done = true))
    a.update((d) => void d.rows.insert(2000, d.rows.get(4999)).pop())
    expect(sent.map((size) => size < 150)).toEqual([true, true])
  })

  test('keeps order keys short, however many rows go to one spot', () => {
    const [a, b] = pair(start(), {})
    const expected = [0, 1, 2]
    for (let id = 3; id < 600; id++) {
      const index = expected.length >> 1
      expected.splice(index, 0, id)
      a.update((d) => void d.rows.insert(index, { id }))
    }
    expect(ids(converge(a, b))).toEqual(expected)
    const lengths = [...a.doc.getMap('varve')].map(([key, content]) =>
      key[0] === '+' ? content.indexOf('\n') : 0,
    )
    expect(lengths.sort((x, y) => y - x)[1]).toBeLessThan(50)
  })

  test('can go between two rows that two clients put at one spot', () => {
    const [a, b] = pair()
    a.update((d) => void d.rows.insert(1, card('a')))
    b.update((d) => void d.rows.insert(1, card('b')))
    const [, first, second] = ids(converge(a, b))
    a.update((d) => void d.rows.insert(2, card('c')))
    expect(ids(converge(a, b))).toEqual([0, first, 'c', second, 1, 2])
  })

  test('that reuses a removed id or key takes over no edit of the old value', () => {
    const [a, b] = pair({ rows: [card(1)], byKey: { k: { n: 0 } } })
    a.update((d) => void (d.rows.pop(), delete d.byKey.k))
    b.update((d) => void ((d.rows[0].done = true), (d.byKey.k.note = 'stale')))
    sync(a, b)
    const fresh = { rows: [card(1, { title: 'Fresh' })], byKey: { k: { n: 1 } } }
    a.store.set(fresh)
    expect(converge(a, b)).toEqual(fresh)
  })

  test('carries dates, collections and registered types', () => {
    class Money {
      constructor(cents) {
        this.cents = cents
      }
    }
    const money = { type: Money, encode: ({ cents }) => cents, decode: (cents) => new Money(cents) }
    const options = { types: { RotatedVec, money } }
    const [a, b] = pair({}, options)
    const value = {
      due: new Date(5),
      price: new Money(5n),
      queue: RotatedVec.of(1),
      byId: ImmutableMap.from([[1, new Set([Uint8Array.of(1)])]]),
    }
    a.store.set(value)
    send(a, b)
    expect(b.get().price).toStrictEqual(new Money(5n))
    expect(serialize(b.get(), options)).toBe(serialize(value, options))
  })

  test('with an unknown value names its path, sends nothing, and goes out once mended', async () => {
    const [a, b] = pair()
    const sent = sentBy(a)
    a.update((d) => void ((d.view.zoom = 2), (d.rows.get(1).open = () => {})))
    expect([await reported(a), a.link.status.get(), sent]).toEqual([
      ['unserializable'],
      'error',
      [],
    ])
    expect(a.errors[0].message).toMatch(/rows\W+1\W+open/)
    b.update((d) => void d.rows.shift())
    send(b, a)
    a.update((d) => void delete d.rows.get(0).open)
    expect(converge(a, b)).toEqual({ rows: start().rows.slice(1), view: { zoom: 2 } })
  })
})

describe('undo', () => {
  test("takes back only this user's steps", () => {
    const [a, b] = pair()
    const history = createHistory(a.store)
    a.update((d) => void (d.rows.get(0).title = 'Mine'))
    b.update((d) => void ((d.rows.get(0).done = true), d.rows.unshift(card(9))))
    sync(a, b)
    expect([history.undo(), history.undo()]).toEqual([true, false])
    expect(converge(a, b).rows.slice(0, 2).toArray()).toEqual([card(9), card(0, { done: true })])
  })

  test.each(['before', 'after'])('of a delete keeps the edits that arrive %s it', (when) => {
    const [a, b] = pair()
    const history = createHistory(a.store)
    a.update((d) => void d.rows.remove(1))
    b.update((d) => void Object.assign(d.rows.get(1), { done: true, notes: 'one two' }))
    if (when === 'before') sync(a, b)
    history.undo()
    const edited = card(1, { done: true, notes: 'one two' })
    expect(converge(a, b).rows.toArray()).toEqual([card(0), edited, card(2)])
    history.redo()
    expect(ids(converge(a, b))).toEqual([0, 2])
    history.undo()
    expect(converge(a, b).rows.get(1)).toEqual(edited)
  })

  test.each(['before', 'after'])('of a delete keeps a move that arrives %s it', (when) => {
    for (const [mine, theirs] of [
      [1, 2],
      [2, 1],
    ]) {
      const [a, b] = [mine, theirs].map((id) =>
        client({ todo: [card(1), card(2)], done: [] }, { doc: docWithId(id) }),
      )
      const history = createHistory(a.store)
      a.update((d) => void d.todo.shift())
      b.update((d) => void d.done.push(d.todo.shift()))
      if (when === 'before') sync(a, b)
      history.undo()
      expect(converge(a, b)).toEqual({ todo: [card(2)], done: [card(1)] })
    }
  })

  test('of typing is refused once another user has typed in the same text', () => {
    const [a, b] = pair()
    const history = createHistory(a.store, { onConflict() {} })
    a.store.at('rows', 0, 'notes').set('one mine')
    b.store.at('rows', 0, 'notes').set('theirs one')
    sync(a, b)
    expect([history.undo(), converge(a, b).rows.get(0).notes]).toEqual([false, 'theirs one mine'])
  })
})

describe('a devtools jump', () => {
  function jumped() {
    const [a, b] = pair()
    const past = a.get()
    a.update((d) => void d.rows.shift())
    const [present, sent] = [a.get(), sentBy(a)]
    a.store.set(past, { origin: 'travel' })
    b.store.at('view', 'zoom').set(2)
    sync(a, b)
    expect([a.get(), a.link.status.get(), sent]).toEqual([past, 'paused', []])
    return { a, b, present, sent }
  }

  test('is never sent, and what came meanwhile shows on the way back', async () => {
    const { a, b, present, sent } = jumped()
    a.store.set(present, { origin: 'travel' })
    await null
    expect([converge(a, b), sent]).toEqual([{ ...present, view: { zoom: 2 } }, []])
  })

  test('ends at an edit, which alone is sent', () => {
    const { a, b } = jumped()
    a.update((d) => void (d.rows.get(2).done = true))
    const rows = ImmutableVector.of(card(1), card(2, { done: true }))
    expect(converge(a, b)).toEqual({ rows, view: { zoom: 2 } })
  })
})

describe('offline', () => {
  test('edits outlive a reload through y-indexeddb, and revive nothing', async () => {
    async function open() {
      const doc = new Y.Doc()
      const storage = new IndexeddbPersistence('board', doc)
      const bound = client(start(), { doc, text })
      await storage.whenSynced
      return { ...bound, storage }
    }
    const [first, other] = [await open(), client(start(), { text })]
    first.update((d) => void (d.rows.get(2).done = true))
    await first.storage.destroy()
    other.update((d) => void d.rows.shift())
    const second = await open()
    expect(converge(second, other).rows.toArray()).toEqual([card(1), card(2, { done: true })])
    expect(newcomer(other).get()).toEqual(second.get())
    await second.storage.destroy()
  })

  const save = (cursor, options) =>
    persist(cursor, {
      key: 'app',
      storage: webStorage({ getItem: () => null, setItem() {} }),
      ...options,
    })
  const share = (cursor) => syncYjs(cursor, new Y.Doc())

  test.each([
    [[], [], {}],
    [['rows'], [], {}],
    [[], ['view'], {}],
    [['view'], [], { pick: [['view', 'zoom']] }],
    [['view', 'zoom'], [], { pick: ['view'] }],
    [['view'], [], { omit: [['view', 'zoom']] }],
  ])('sharing %j is refused beside persist of %j with %j', (shared, saved, options) => {
    const store = createStore(start())
    const both = [() => share(store.at(...shared)), () => save(store.at(...saved), options)]
    for (const [first, second] of [both, both.toReversed()]) {
      const holder = first()
      expect(second).toThrow(/keeps some of the same data.*y-indexeddb/)
      holder.dispose()
    }
  })

  test.each([
    [['view'], {}],
    [[], { pick: ['view'] }],
    [[], { omit: ['rows'] }],
  ])('persist of %j with %j goes beside shared rows', async (saved, options) => {
    const store = createStore(start())
    const link = share(store.at('rows'))
    const persistence = save(store.at(...saved), options)
    await persistence.ready
    expect([link.status.get(), persistence.status.get()]).not.toContain('error')
    persistence.dispose()
  })

  test('a second link to the same data is refused until the first has ended', () => {
    const { store, doc } = client(start())
    expect(() => share(store.at('rows'))).toThrow('Dispose of that link first')
    doc.destroy()
    expect(share(store.at('rows')).status.get()).toBe('synced')
  })
})

test.each([
  [[{}, new Y.Doc()], 'a store or a cursor'],
  [[createStore(0), {}], 'must be a Y.Doc'],
  [[createStore(0), new Y.Doc(), { version: 0 }], 'version must be'],
  [[createStore(0), new Y.Doc(), { text: ['notes'] }], 'list of paths'],
  [[createStore(0), new Y.Doc(), { validate: {} }], 'Standard Schema'],
])('wrong arguments are refused (%#)', (args, message) => {
  expect(() => syncYjs(...args)).toThrow(message)
})
