import { createStore, serialize } from 'varve'
import { syncYjs } from 'varve/yjs'
import { expect } from 'vitest'
import * as Y from 'yjs'
import { cases } from '../../../test/long-run'

/** A document with a chosen client id, which decides who wins where two write one entry. */
export function docWithId(id) {
  const doc = new Y.Doc()
  doc.clientID = id
  return doc
}

let lastId = 100

/** A store that is bound to a document of its own. It hears of others only through `send`. */
export function client(initial, { doc = docWithId(++lastId), rowId, ...options } = {}) {
  const store = createStore(initial, { rowId })
  const errors = []
  const link = syncYjs(store, doc, { onError: (error) => errors.push(error), ...options })
  return { store, doc, link, errors, options, get: store.get, update: store.update }
}

export const send = (from, to) =>
  Y.applyUpdate(to.doc, Y.encodeStateAsUpdate(from.doc, Y.encodeStateVector(to.doc)))

export function sync(...clients) {
  for (const other of clients.slice(1)) send(other, clients[0])
  for (const other of clients.slice(1)) send(clients[0], other)
}

/** A client that opens a copy of another's document with no state of its own. */
export function newcomer(from, options = from.options) {
  const doc = docWithId(++lastId)
  send(from, { doc })
  return client(null, { ...options, doc })
}

/** Tells apart all that a user could: types, and the order of keys. */
export const textOf = ({ get, options: { types, orders } }) => serialize(get(), { types, orders })

/** Syncs, checks that all agree with each other and with a newcomer, and gives the value. */
export function converge(...clients) {
  sync(...clients)
  const expected = textOf(newcomer(clients[0]))
  for (const each of clients) {
    expect(textOf(each)).toBe(expected)
    expect(each.link.status.get()).toBe('synced')
  }
  return clients[0].get()
}

/** What two edits that were made apart come to, once with each client as the one that Yjs favours. */
export function outcomes(initial, mine, theirs, options = {}) {
  return [1, 2].map((id) => {
    const [a, b] = [id, 3 - id].map((id) => client(initial, { ...options, doc: docWithId(id) }))
    for (const recipe of [mine].flat()) a.update((draft) => void recipe(draft))
    for (const recipe of [theirs].flat()) b.update((draft) => void recipe(draft))
    return converge(a, b)
  })
}

/** The sizes of the updates that a document sends from now on. */
export function sentBy({ doc }) {
  const sizes = []
  doc.on('update', (update, _origin, _doc, { local }) => local && sizes.push(update.length))
  return sizes
}

/** Errors are reported in a microtask. */
export const reported = async ({ errors }) => (await null, errors.map(({ code }) => code))

/** A seeded source of whole numbers below a limit. */
export function randomFrom(seed) {
  return (limit) => {
    seed = (seed + 0x6d2b79f5) | 0
    let bits = Math.imul(seed ^ (seed >>> 15), seed | 1)
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61)
    return ((bits ^ (bits >>> 14)) >>> 0) % limit
  }
}

/** Runs a check for each seed. The variable SEEDS asks for more, and SEED for one. */
export function forSeeds(count, check) {
  const { SEED, SEEDS = cases(count) } = process.env
  for (const seed of SEED ? [Number(SEED)] : Array(Number(SEEDS)).keys()) {
    try {
      check(seed)
    } catch (error) {
      error.message = `Seed ${seed}: ${error.message}`
      throw error
    }
  }
}
