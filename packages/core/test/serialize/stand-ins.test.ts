import { deserializeWith, LEAVE_OUT, serializeWith } from '@varve/core/internal'
import { ImmutableMap, ImmutableVector, serialize, SortedSet } from 'varve'
import { expect, it } from 'vitest'

function write(value, options = {}) {
  const [aside, heard] = [[], []]
  const text = serializeWith(value, options, {
    standIn: (part, path, { code }) => (heard.push([path, code]), aside.push(part) - 1),
    skipped: (path, { code }) => heard.push([path, code]),
  })
  return { text, aside, heard }
}

it('writes what serialize does when all can be written', () => {
  expect(write({ a: [1n] }).text).toBe(serialize({ a: [1n] }))
})

it('carries values beside the text, and gives their paths both ways', () => {
  const state = { files: ImmutableMap.from([['a', [new Blob(['hi'])]]]) }
  const { text, aside, heard } = write(state)
  expect(heard).toEqual([[['files', 'a', 0], 'unregistered']])
  const read = deserializeWith(text, {}, (index, path) => [aside[index], path])
  expect(read.files.get('a')[0][0]).toBe(state.files.get('a')[0])
  expect(read.files.get('a')[0][1]).toEqual(['files', 'a', 0])
})

it('leaves out fields, entries and members, and keeps the indexes of items', () => {
  const bad = () => {}
  const rows = (extra) => Array.from({ length: 16 }, (_, id) => ({ id, ...extra }))
  const { text } = write({
    bad,
    rows: rows({ bad }),
    array: [bad, 1],
    vector: ImmutableVector.of(bad, 1),
    map: new Map([
      [bad, 1],
      [2, bad],
      [3, 3],
    ]),
    set: new Set([bad, Symbol(), 1]),
  })
  expect(deserializeWith(text, {}, () => LEAVE_OUT)).toStrictEqual({
    rows: rows({}),
    array: [undefined, 1],
    vector: ImmutableVector.of(undefined, 1),
    map: new Map([[3, 3]]),
    set: new Set([1]),
  })
  expect(deserializeWith(write(bad).text, {}, () => LEAVE_OUT)).toBeUndefined()
})

it('saves the rest around every kind of fault', () => {
  const key = Symbol()
  const state = {
    [key]: 1,
    list: Object.assign([1], { name: 2 }),
    sorted: SortedSet.from([1], (a, b) => b - a),
    weak: new WeakSet(),
  }
  state.self = state
  const types = {
    weak: { type: WeakSet, encode: () => JSON.parse(''), decode: () => new WeakSet() },
  }
  const { text, heard } = write(state, { types })
  expect(heard).toEqual([
    [[key], 'unserializable'],
    [['list', 'name'], 'unserializable'],
    [['sorted'], 'unregistered'],
    [['weak'], 'unserializable'],
    [['self'], 'too-deep'],
  ])
  expect(deserializeWith(text, {}, () => LEAVE_OUT)).toStrictEqual({ list: [1] })
})
