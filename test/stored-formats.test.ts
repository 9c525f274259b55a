// Every later release must open the files under golden/. Add new ones; never change these.
import { immerable } from 'immer'
import { readFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import {
  createHistory,
  createStore,
  deserialize,
  ImmutableMap,
  ImmutableSet,
  ImmutableVector,
  List,
  serialize,
  SortedMap,
  SortedSet,
} from 'varve'
import { MinStack, RotatedArraySet, RotatedVec, SegVec, TinyVec } from 'varve/buffers'
import { persist, webStorage } from 'varve/persist'
import { describe, expect, it } from 'vitest'

const golden = (name) => readFileSync(new URL(`golden/${name}`, import.meta.url), 'utf8')

class Point {
  static [immerable] = true
  x = 1
  y = 2
}

class ApiError extends Error {
  name = 'ApiError'
}

const descending = (a, b) => b - a
const options = {
  types: {
    MinStack,
    RotatedArraySet,
    RotatedVec,
    SegVec,
    TinyVec,
    Point,
    ApiError,
    bytes: {
      type: Uint8Array,
      encode: (bytes) => [...bytes],
      decode: (list) => new Uint8Array(list),
    },
  },
  orders: { descending },
}

const rows = Array.from({ length: 16 }, (_, id) => ({
  id,
  name: `Row ${id}`,
  ...(id % 8 === 0 && { seen: new Date(id) }),
}))

const values = {
  'v1-plain.json': {
    json: [null, true, 1.5, 'text', { nested: [] }],
    numbers: [NaN, Infinity, -Infinity, -0, 2n ** 70n],
    missing: undefined,
    dates: [new Date('2020-02-29T12:00:00Z'), new Date(NaN)],
    holes: Object.assign(new Array(3), { 1: 'between' }),
    text: '</script>\u2028\ud800 é 🌍',
    likeATag: ['$Date', 0],
    bare: Object.assign(Object.create(null), { a: 1 }),
    protoKey: JSON.parse('{"__proto__":1}'),
    map: new Map([[{ key: 1 }, new Set([2, 1])]]),
  },
  'v1-collections.json': {
    vector: ImmutableVector.from(rows),
    list: List.of(1, 2),
    map: ImmutableMap.from([
      ['b', 1],
      ['a', 2],
    ]),
    set: ImmutableSet.of('b', 'a'),
    sortedMap: SortedMap.from([[[1, 'a'], true]]),
    sortedSet: SortedSet.of(2, 1),
  },
  'v1-registered.json': {
    ordered: SortedSet.from([1, 2], descending),
    buffers: [
      MinStack.of(2, 1, 3),
      RotatedArraySet.from([1, 2], descending),
      RotatedVec.of(1, 2),
      SegVec.of(1, 2),
      TinyVec.from([1, 2], 3),
    ],
    point: new Point(),
    bytes: new Uint8Array([0, 255]),
  },
  'v2-platform.json': {
    errors: [
      new Error('outer', { cause: new RangeError('inner') }),
      Object.assign(new TypeError('missing'), { status: 404 }),
      new AggregateError([new Error('one')], 'all'),
      new DOMException('stop', 'AbortError'),
      new ApiError('registered'),
    ],
    pattern: /<\/a>+/giu,
    address: new URL('https://example.com/é?q=1#top'),
    query: new URLSearchParams('a=1&a=2'),
    buffer: Uint8Array.of(0, 255).buffer,
    view: new DataView(Uint8Array.of(1, 2, 3).buffer),
    numbers: [
      Uint8ClampedArray.of(1),
      Int16Array.of(-2),
      Float64Array.of(0.1),
      BigInt64Array.of(-1n),
    ],
  },
}

describe.each(Object.entries(values))('serialize/%s', (name, value) => {
  it('is read', () => {
    const read = deserialize(golden(`serialize/${name}`), options)
    expect(read).toStrictEqual(value)
    // Equality alone overlooks comparators, settings and the order of fields.
    expect(serialize(read, options)).toBe(serialize(value, options))
  })

  it('is what this release writes', () => {
    expect(serialize(value, options)).toBe(golden(`serialize/${name}`).trimEnd())
  })
})

describe('persist', () => {
  const defaults = {
    todos: ImmutableVector.empty(),
    tags: ImmutableMap.empty(),
    view: { grid: true, zoom: 1, ruler: false },
  }

  async function open(storage) {
    const store = createStore(defaults)
    const errors = []
    const saved = persist(store, {
      key: 'app',
      storage,
      version: 3,
      onError: (error) => errors.push(error),
    })
    await saved.ready
    saved.dispose()
    expect(errors).toEqual([])
    return store.get()
  }

  const checkpoint = {
    todos: ImmutableVector.of({ id: 1, title: 'Buy milk', due: new Date('2020-01-01') }),
    tags: ImmutableMap.from([['home', 1]]),
    view: { zoom: 2, ruler: false },
  }

  it('opens a checkpoint in web storage', async () => {
    const area = { getItem: () => golden('persist/v1-checkpoint.jsonl'), setItem() {} }
    expect(await open(webStorage(area))).toEqual(checkpoint)
  })

  it('opens a log of version 2, with lines, a move, a file, steps and a closing change', async () => {
    const records = JSON.parse(
      gunzipSync(readFileSync(new URL('golden/persist/v2-log.json.gz', import.meta.url))),
    )
    const store = createStore(null)
    const history = createHistory(store)
    const read = (_, after) =>
      records
        .slice(records.findIndex(({ id }) => after && id === after) + 1)
        .map(({ text }) => text)
    const storage = {
      read,
      write() {},
      append: (_, record) => void records.push(record),
      remove() {},
    }
    const saved = persist(store, { key: 'app', storage, history })
    await saved.flush()
    saved.dispose()
    const { rows, file, ...rest } = store.get()
    const ids = Array.from({ length: 12_000 }, (_, at) => (at + 1) % 12_000)
    expect(rows.toArray()).toEqual(ids.map((id) => (id === 5 ? { id, done: true } : { id })))
    expect([file.name, await file.text(), rest]).toStrictEqual([
      'a.txt',
      'text',
      { run: undefined },
    ])
    expect([history.undo(), store.get().rows.first()]).toEqual([true, { id: 0 }])
  })

  it('opens a checkpoint with a log, in which one change lost a race', async () => {
    const texts = golden('persist/v1-log.jsonl').match(/.+\n.+/g)
    const read = (_, after) => (after ? undefined : texts)
    const state = await open({
      read,
      write() {},
      append: (_, { text }) => void texts.push(text),
      remove() {},
    })
    expect(state).toEqual({
      todos: ImmutableVector.of({ id: 2, title: 'Call back' }),
      tags: ImmutableMap.from([['work', 2n], ...checkpoint.tags]),
      view: { ruler: false },
    })
  })
})
