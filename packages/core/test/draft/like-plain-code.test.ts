import { inspect } from 'node:util'
import {
  contentsOf,
  createStore,
  ImmutableMap,
  ImmutableSet,
  ImmutableVector,
  List,
  produce,
  SortedMap,
} from 'varve'
import { MinStack, RotatedVec, SegVec, TinyVec } from 'varve/buffers'
import { describe, expect, it, vi } from 'vitest'
import { codeOf, expectNoDrafts } from './checks'

const rowsOf = (...ids) => ids.map((id) => ({ id }))
const idsOf = (rows) => [...rows].map((row) => row.id)
const hasNewBuiltIns = 'union' in Set.prototype

describe.each([
  ['an array', (rows) => rows],
  ['a vector', (rows) => ImmutableVector.from(rows)],
  ['a list', (rows) => List.from(rows)],
])('a predicate on the draft of %s', (_, wrap) => {
  const filtered = (test) =>
    idsOf(
      produce({ rows: wrap(rowsOf(1, 1, 2, 3)) }, (d) => void (d.rows = d.rows.filter(test(d))))
        .rows,
    )

  it('removes duplicates through its third parameter, or through the draft', () => {
    const isFirst = (row, all) => all.find(({ id }) => id === row.id) === row
    expect(filtered(() => (row, _, all) => isFirst(row, all))).toEqual([1, 2, 3])
    expect(filtered((d) => (row) => isFirst(row, d.rows))).toEqual([1, 2, 3])
  })

  it('compares its item with one that it reads', () => {
    expect(filtered((d) => (row) => row !== d.rows.at(2))).toEqual([1, 1, 3])
    expect(filtered((d) => (row) => row !== d.rows.at(0))).toEqual([1, 2, 3])
  })

  it('gets plain items, once each, if it reads no draft', () => {
    const rows = rowsOf(1, 2, 3)
    const test = vi.fn((row) => rows.includes(row))
    produce(wrap(rows), (d) => void expect(d.every(test)).toBe(true))
    expect(test).toHaveBeenCalledTimes(3)
  })
})

it('keeps the first answer of a predicate with side effects, and warns', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const seen = new Set()
  const after = produce({ rows: rowsOf(1, 2, 1) }, (d) => {
    d.rows = d.rows.filter(({ id }) => id >= d.rows[0].id && !seen.has(id) && seen.add(id))
  })
  expect(idsOf(after.rows)).toEqual([1, 2])
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('third parameter'))
  warn.mockRestore()
})

it("searches an array's draft as the native methods do, holes included", () => {
  const sparse = () => Object.assign(Array(5), { 1: undefined, 2: 4, 3: 7 })
  for (const name of 'some every find findIndex findLast findLastIndex filter'.split(' ')) {
    for (const test of [(n) => n === undefined, (n) => n > 3, () => true, () => false]) {
      const run = (list, asked = []) => [list[name]((n, at) => (asked.push(at), test(n))), asked]
      produce(sparse(), (d) => void expect(run(d)).toEqual(run(sparse())))
    }
  }
})

describe.each([true, false])('with { freeze: %s }', (freeze) => {
  it("leaves an outer draft in an inner produce's base alone", () => {
    const recipe = (d) => {
      const base = { cart: d.cart, all: ImmutableVector.of(d.cart) }
      d.preview = produce(base, (p) => void ((p.cart.total = 0), p.all.get(0).total++), { freeze })
      d.cart.total = 20
    }
    const { cart, preview } = produce({ cart: { total: 10 } }, recipe, { freeze })
    expect([cart.total, preview.cart.total, preview.all.get(0).total]).toEqual([20, 0, 11])
  })

  it.each([
    ['an array', []],
    ['a vector', ImmutableVector.empty()],
  ])('keeps writes to an object pushed onto %s, and to its draft', (_, rows) => {
    const add = (late) => (d) => {
      const row = { id: 1, gone: true }
      d.rows.push(row)
      d.rows.at(0).order = 0
      late(row)
    }
    const rename = (row) => ((row.title = 'new'), delete row.gone)
    const { rows: after } = produce({ rows }, add(rename), { freeze })
    expect([...after]).toEqual([{ id: 1, order: 0, title: 'new' }])
    const clash = add((row) => (row.order = 5))
    expect(() => produce({ rows }, clash, { freeze })).toThrow(/write through the draft alone/)
  })

  it('keeps a field that is not enumerable, and ignores an own slice', () => {
    const record = Object.defineProperty({ count: 0 }, 'hidden', { value: 'kept' })
    const list = Object.assign([1], { slice: () => Object.freeze([1]) })
    const after = produce({ record, list }, (d) => void (d.record.count++, d.list[0]++), { freeze })
    expect([after.record.hidden, Object.keys(after.record)]).toEqual(['kept', ['count']])
    expect(after.list[0]).toBe(2)
  })

  it.each([2, 20, 300])('keeps odd fields through two edits of a record of %i keys', (width) => {
    const entries = Array.from({ length: width }, (_, key) => [`k${key}`, 0])
    const edit = (record) => produce(record, (d) => void d.k0++, { freeze })
    const hidden = Object.defineProperty(Object.fromEntries(entries), 'hidden', { value: 1 })
    const named = Object.fromEntries([...entries, ['__proto__', 2], [Symbol.for('s'), 3]])
    for (const record of [hidden, named]) {
      const after = edit(edit(record))
      expect(Reflect.ownKeys(after)).toEqual(Reflect.ownKeys(record))
      expect(Object.entries(after)).toEqual(Object.entries({ ...record, k0: 2 }))
      expect(Object.getPrototypeOf(after)).toBe(Object.prototype)
    }
  })

  it.runIf(hasNewBuiltIns)('hands out drafts from set algebra', () => {
    const store = createStore({ open: new Set(rowsOf(1)) }, { freeze })
    const before = store.get()
    store.update((d) => d.open.difference(new Set()).forEach((member) => (member.id = 2)))
    expect([idsOf(before.open), idsOf(store.get().open)]).toEqual([[1], [2]])
  })
})

it("subtracts a native Set's draft from an ImmutableSet's", () => {
  const [one, two] = rowsOf(1, 2)
  const base = { all: ImmutableSet.of(one, two), picked: new Set([two]) }
  expect(idsOf(produce(base, (d) => void (d.all = d.all.difference(d.picked))).all)).toEqual([1])
})

it.each([
  [ImmutableVector.of('old'), 0],
  [ImmutableVector.of('old'), 'length'],
  [ImmutableVector.of('old'), 'size'],
  [ImmutableMap.of(['a', 1]), 'a'],
  [new Map([['a', 1]]), 'a'],
])('refuses an assignment that would not edit a collection: %#', (base, key) => {
  expect(() => produce(base, (d) => void (d[key] = 0))).toThrow(`Assigning to "${key}"`)
})

describe('a long spread', () => {
  const items = Array.from({ length: 100_000 }, (_, index) => index)
  const edits = {
    push: (list) => list.push(...items),
    unshift: (list) => list.unshift(...items),
    splice: (list) => list.splice(-2, 1, ...items),
  }

  it.each(Object.keys(edits))('goes into %s', (name) => {
    const expected = ['a', 'b', 'c']
    edits[name](expected)
    for (const base of [['a', 'b', 'c'], ImmutableVector.of('a', 'b', 'c')]) {
      const after = produce(base, (d) => void edits[name](d), { freeze: false })
      expect([...after].join()).toBe(expected.join())
    }
  })

  it.each([MinStack, RotatedVec, SegVec, TinyVec])('goes into the push of a $name', (Type) => {
    const store = createStore(Type.from([]), { freeze: false })
    store.update((d) => void edits.push(d))
    expect(store.get().size).toBe(items.length)
  })
})

const KEYED = [
  ['a Map', (pairs) => new Map(pairs)],
  ['an ImmutableMap', (pairs) => ImmutableMap.from(pairs)],
  ['a SortedMap', (pairs) => SortedMap.from(pairs)],
]
const PAIRS = ['a', 'b', 'c'].map((key, id) => [key, { id }])

describe("a draft's iterator", () => {
  it.each(KEYED)('on %s skips a deleted key and shows a replaced value', (_, mapOf) => {
    const seen = []
    produce(mapOf(PAIRS), (d) => {
      for (const [key, { id }] of d) {
        seen.push(key + id)
        d.set('c', { id: 9 }).delete('b')
      }
    })
    expect(seen).toEqual(['a0', 'c9'])
  })

  const ALL = [
    ...KEYED.map(([, mapOf]) => mapOf(PAIRS)),
    new Set(rowsOf(0, 1, 2)),
    rowsOf(0, 1, 2),
    ...[ImmutableVector, List, ImmutableSet].map((Type) => Type.from(rowsOf(0, 1, 2))),
  ]

  it.each(ALL.map((base) => [base]))('goes on after it is destructured: %#', (base) => {
    produce(base, (d) => {
      const iterator = d.values()
      const [first] = iterator
      expect([first.id, idsOf(iterator)]).toEqual([0, [1, 2]])
    })
  })

  it.runIf(hasNewBuiltIns).each(ALL.map((base) => [base]))('has the helpers: %#', (base) => {
    const second = (items) => idsOf(items.values().drop(1).take(1).toArray())
    expect(second(base)).toEqual([1])
    produce(base, (d) => void expect(second(d)).toEqual([1]))
  })

  it('throws once its transaction has ended', () => {
    for (const base of ALL) {
      let iterator
      produce(base, (d) => void (iterator = d.values()))
      expect(codeOf(() => iterator.next())).toBe('draft-ended')
    }
  })
})

it.each(KEYED)('contentsOf gives the drafts in the draft of %s', (_, mapOf) => {
  const after = produce(mapOf(PAIRS), (d) => {
    expect([contentsOf(d).has('a'), contentsOf(d).has('z')]).toEqual([true, false])
    contentsOf(d).get('a').id = 7
  })
  expectNoDrafts(after)
  expect(idsOf(after.values())).toEqual([7, 1, 2])
})

it("shows a draft's present contents in Node's console", () => {
  produce({ list: [1], rows: ImmutableVector.of(2), byId: new Map() }, (d) => {
    d.list.push(3)
    d.byId.set('a', 4)
    const shown = [d.list, d.rows, d.byId].map((value) => inspect(value))
    expect(shown).toEqual(['[ 1, 3 ]', inspect(ImmutableVector.of(2)), "Map(1) { 'a' => 4 }"])
    expect(inspect(d)).toContain('list: [ 1, 3 ]')
  })
})
