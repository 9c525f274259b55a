import { createStore, ImmutableMap, ImmutableSet, ImmutableVector, merge, produce } from 'varve'
import { describe, expect, it, vi } from 'vitest'

/** Rows from letters. A capital is an edited row. */
const rowsOf = (letters) =>
  [...letters].map((letter) => ({
    id: letter.toLowerCase(),
    isEdited: letter !== letter.toLowerCase(),
  }))
const lettersOf = (rows) =>
  [...rows].map(({ id, isEdited }) => (isEdited ? id.toUpperCase() : id)).join('')

describe.each([
  ['an array', (rows) => rows],
  ['a vector', (rows) => ImmutableVector.from(rows)],
])('merging the rows of %s', (_, wrap) => {
  it.each([
    ['edits of different rows', 'abc', 'Abc', 'abC', 'AbC'],
    ['adds at one end, theirs first', 'a', 'ax', 'ay', 'ayx'],
    ['adds at both ends', 'ab', 'xaby', 'asbt', 'xasbty'],
    ['an add and a removal', 'abc', 'abxc', 'ac', 'axc'],
    ['an add beside a row that moved', 'abcd', 'abxcd', 'acdb', 'axcdb'],
    ['two moves', 'abcde', 'bacde', 'abced', 'baced'],
    ['one row that both add', '', 'a', 'ab', 'ab'],
    ['a move and an edit', 'abc', 'cab', 'abC', 'Cab'],
    ['a removal and a move', 'abc', 'ab', 'cab', 'ab'],
    ['one removal by both', 'abc', 'ac', 'ac', 'ac'],
  ])('keeps %s', (_, base, mine, theirs, expected) => {
    const { value, conflicts } = merge(...[base, mine, theirs].map((text) => wrap(rowsOf(text))))
    expect([lettersOf(value), conflicts]).toEqual([expected, []])
  })

  it.each([
    ['aBc', 'ac'],
    ['ac', 'aBc'],
  ])('removes a row that the other side edited, and says so (%s, %s)', (mine, theirs) => {
    const { value, conflicts } = merge(...['abc', mine, theirs].map((text) => wrap(rowsOf(text))))
    expect(lettersOf(value)).toBe('ac')
    expect(conflicts).toEqual([{ path: [1], kept: undefined, lost: { id: 'b', isEdited: true } }])
  })

  it('merges a row that both add field by field', () => {
    const { value, conflicts } = merge(
      wrap([]),
      wrap([{ id: 1, title: 'mine', size: 2 }]),
      wrap([{ id: 1, title: 'theirs', done: true }]),
    )
    expect([...value]).toEqual([{ id: 1, title: 'mine', size: 2, done: true }])
    expect(conflicts).toEqual([{ path: [0, 'title'], kept: 'mine', lost: 'theirs' }])
  })

  it('lets an edit follow its row to another list', () => {
    const board = (todo, done) => ({ todo: wrap(rowsOf(todo)), done: wrap(rowsOf(done)) })
    const { value, conflicts } = merge(board('ab', 'c'), board('aB', 'c'), board('a', 'bc'))
    expect([lettersOf(value.todo), lettersOf(value.done), conflicts]).toEqual(['a', 'Bc', []])
  })

  it('takes ids from rowId', () => {
    const [base, mine, theirs] = [
      [{ uuid: 'a', title: 'x' }],
      [{ uuid: 'a', title: 'edited' }],
      [{ uuid: 'b', title: 'x' }],
    ].map(wrap)
    const { value, conflicts } = merge(base, mine, theirs, { rowId: (row) => row.uuid })
    expect([...value]).toEqual([{ uuid: 'b', title: 'x' }])
    expect(conflicts.map(({ lost }) => lost)).toEqual([{ uuid: 'a', title: 'edited' }])
  })
})

describe('merge', () => {
  it('keeps mine where both changed a field', () => {
    expect(merge({ a: { n: 0 } }, { a: { n: 1 } }, { a: { n: 2 } })).toEqual({
      value: { a: { n: 1 } },
      conflicts: [{ path: ['a', 'n'], kept: 1, lost: 2 }],
    })
  })

  it('keeps an edit off a record that was replaced, whichever side made it', () => {
    const [base, edited, replaced] = [
      { id: 1, admin: false },
      { id: 1, admin: true },
      { id: 2, admin: false },
    ].map((user) => ({ user }))
    const expected = {
      value: replaced,
      conflicts: [{ path: ['user'], kept: replaced.user, lost: edited.user }],
    }
    expect(merge(base, edited, replaced)).toEqual(expected)
    expect(merge(base, replaced, edited)).toEqual(expected)
  })

  it('keeps edits to different cells, even where they look like a swap', () => {
    expect(merge([0, 1, 0, 1], [1, 0, 0, 1], [0, 1, 1, 0])).toEqual({
      value: [1, 0, 1, 0],
      conflicts: [],
    })
  })

  it('keeps plain values that both sides put into a list', () => {
    expect(merge([...'ab'], [...'xaby'], [...'asbt']).value).toEqual([...'xasbty'])
  })

  it.each([
    ['a Map', (entries) => new Map(entries)],
    ['an ImmutableMap', (entries) => ImmutableMap.from(entries)],
  ])('keeps the place of an entry that one side moved in %s', (_, wrap) => {
    const map = (text) => wrap([...text].map((key) => [key.toLowerCase(), key]))
    expect([...merge(map('abc'), map('cab'), map('abCd')).value.values()].join('')).toBe('Cabd')
  })

  it.each([
    ['a Set', (members) => new Set(members)],
    ['an ImmutableSet', (members) => ImmutableSet.from(members)],
  ])('keeps the adds and removals of both in %s', (_, wrap) => {
    expect([...merge(wrap('abc'), wrap('bcx'), wrap('aby')).value].join('')).toBe('byx')
  })

  it('treats __proto__ as an ordinary key', () => {
    const { value } = merge({ n: 0 }, JSON.parse('{"n":0,"__proto__":{"x":1}}'), { n: 1 })
    expect(JSON.stringify(value)).toBe('{"n":1,"__proto__":{"x":1}}')
    expect(value.x).toBeUndefined()
  })

  it('reads only the changed rows of a large vector', () => {
    const rowId = vi.fn((row) => row.id)
    const base = ImmutableVector.from(Array.from({ length: 100_000 }, (_, id) => ({ id })))
    const mine = base.update(70_000, (old) => ({ ...old, mine: 1 }))
    const theirs = base.update(70_000, (old) => ({ ...old, theirs: 1 })).remove(5)
    const { value } = merge(base, mine, theirs, { rowId })
    expect(value.get(69_999)).toEqual({ id: 70_000, mine: 1, theirs: 1 })
    expect(rowId.mock.calls.length).toBeLessThan(100)
  })

  it('reads a draft at its current value', () => {
    const base = { a: 0, b: 0 }
    const merged = produce(base, (draft) => {
      draft.a = 1
      Object.assign(draft, merge(base, draft, { a: 0, b: 2 }).value)
    })
    expect(merged).toEqual({ a: 1, b: 2 })
  })
})

describe('rowId', () => {
  it('is kept by the store, and reads id by default', () => {
    const rowId = (row) => row.uuid
    expect(createStore({}, { rowId }).rowId).toBe(rowId)
    expect(createStore({}).rowId({ id: 7 })).toBe(7)
  })

  it('must be a function', () => {
    expect(() => createStore({}, { rowId: 'uuid' })).toThrow('rowId must be a function')
    expect(() => merge(1, 2, 3, { rowId: 'uuid' })).toThrow('rowId must be a function')
  })

  it('may throw for an object that is no row, with a warning', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    const state = (a, b) => ({ rows: [{ meta: { key: 1 }, a, b }] })
    const rowId = (row) => row.meta.key
    expect(merge(state(0, 0), state(1, 0), state(0, 2), { rowId }).value).toEqual(state(1, 2))
    expect(warn.mock.calls[0][0]).toContain('rowId threw')
    warn.mockRestore()
  })
})
