import { immerable } from 'immer'
import {
  applyPatches,
  diff,
  ImmutableMap,
  ImmutableSet,
  ImmutableVector,
  opaque,
  produce,
  SortedMap,
  SortedSet,
} from 'varve'
import { describe, expect, it } from 'vitest'
import { range } from './random'

const replaceWhole = (value) => [{ op: 'replace', path: [], value }]

describe('diff of plain data', () => {
  it('is empty for equal contents in any key order', () => {
    const make = () => ({ list: [{ n: NaN }, new Date(5)], map: new Map([[1, [2]]]) })
    expect(diff({ ...make(), z: 1 }, { z: 1, ...make() })).toEqual([])
  })

  it('tells undefined from missing, and -0 from 0', () => {
    expect(diff({ a: undefined, z: 0 }, { b: undefined, z: -0 })).toStrictEqual([
      { op: 'remove', path: ['a'] },
      { op: 'replace', path: ['z'], value: -0 },
      { op: 'add', path: ['b'], value: undefined },
    ])
  })

  it('follows symbol keys', () => {
    const key = Symbol('key')
    expect(diff({ [key]: [1] }, { [key]: [2] })).toEqual([
      { op: 'replace', path: [key, 0], value: 2 },
    ])
  })

  it('gives one patch for a shift, and one to invert it', () => {
    for (const base of [range(10_000), range(10_000, (id) => ({ id }))]) {
      const next = produce(base, (draft) => void draft.shift())
      expect(diff(base, next)).toEqual([{ op: 'remove', path: [0] }])
      expect(diff(next, base)).toEqual([{ op: 'add', path: [0], value: base[0] }])
    }
  })

  it.each([
    ['a delete', (draft) => void delete draft[2]],
    ['a write past the end', (draft) => void (draft[9] = 1)],
    ['a write far past the end', (draft) => void (draft[5000] = 1)],
    ['a shorter length', (draft) => void (draft.length = 1)],
    ['a longer length', (draft) => void (draft.length = 7)],
  ])('round-trips %s on an array', (_, recipe) => {
    const base = [1, undefined, undefined, 4]
    const next = produce(base, recipe)
    expect(applyPatches(base, diff(base, next))).toStrictEqual(next)
    expect(applyPatches(next, diff(next, base))).toStrictEqual(base)
  })

  it('looks into arrays whose holes agree', () => {
    const sparse = (last) => Object.assign([], { 3: last })
    expect(diff(sparse(1), sparse(2))).toEqual([{ op: 'replace', path: [3], value: 2 }])
  })

  it('looks into marked classes, and replaces any other instance', () => {
    class Point {
      constructor(public x) {}
    }
    class Marked extends Point {
      static [immerable] = true
    }
    const patches = diff(new Marked(1), new Marked(2))
    expect(patches).toEqual([{ op: 'replace', path: ['x'], value: 2 }])
    expect(applyPatches(new Marked(1), patches)).toStrictEqual(new Marked(2))
    expect(diff(new Marked(1), { x: 1 })).toEqual(replaceWhole({ x: 1 }))
    expect(diff(new Point(1), new Point(1))).toEqual(replaceWhole({ x: 1 }))
    expect(diff({ x: 1 }, opaque({ x: 1 }))).toEqual(replaceWhole({ x: 1 }))
  })

  it('stops at a cycle', () => {
    const loop = () => {
      const node = { list: [] }
      node.list.push(node)
      return node
    }
    expect(() => diff(loop(), loop())).toThrow(/opaque/)
  })

  it('takes drafts', () => {
    const base = { rows: ImmutableVector.of({ n: 1 }) }
    produce(base, (draft) => {
      draft.rows.get(0).n = 2
      expect(diff(base, draft)).toEqual([{ op: 'replace', path: ['rows', 0, 'n'], value: 2 }])
    })
  })
})

describe('diff of sequences', () => {
  const todos = range(4, (n) => ({ title: `todo ${n}`, done: false }))
  const done = (todo) => ({ ...todo, done: true })
  const toggle = (index) => ({ op: 'replace', path: [index, 'done'], value: true })

  it('pairs an edited item with itself beside a removal or an insert', () => {
    const [a, b, c, d] = todos
    const fresh = { title: 'new', done: false }
    expect(diff(todos, [a, done(c), d])).toEqual([{ op: 'remove', path: [1] }, toggle(1)])
    expect(diff(todos, [a, done(b), d])).toEqual([toggle(1), { op: 'remove', path: [2] }])
    expect(diff(todos, [a, fresh, done(b), c, d])).toEqual([
      { op: 'add', path: [1], value: fresh },
      toggle(2),
    ])
  })

  it.each(['id', 'name'])('pairs copies that share no object by their %s', (field) => {
    const rows = range(500, (n) => ({ done: false, [field]: `row ${n}` }))
    const copy = structuredClone(rows)
    copy.splice(100, 1)
    copy[300].done = true
    expect(diff(rows, copy)).toEqual([{ op: 'remove', path: [100] }, toggle(300)])
  })

  it('replaces an item that has another id and other contents', () => {
    const value = { id: 2, title: 'b' }
    expect(diff([{ id: 1, title: 'a' }], [value])).toEqual([{ op: 'replace', path: [0], value }])
    expect(diff([{ id: 1, title: 'b' }], [value])).toEqual([
      { op: 'replace', path: [0, 'id'], value: 2 },
    ])
  })

  it('does not look into items that have only moved', () => {
    const vector = ImmutableVector.from(range(5000, (n) => ({ n })))
    for (const next of [vector.swap(3, 4000), vector.move(3, 4000), vector.swap(3, 4)]) {
      expect(diff(vector, next).map(({ path }) => path.length)).toEqual([1, 1])
    }
  })

  it('gives one patch for each flag that is set in place', () => {
    const flags = range(3000, (n) => n % 2 === 0)
    const next = flags.map((flag, n) => (n % 97 < 3 ? !flag : flag))
    expect(diff(flags, next).length).toBeLessThanOrEqual(93)
  })
})

describe('diff of maps and sets', () => {
  const entries = range(5, (n) => [`k${n}`, n])

  it.each([
    ['ImmutableMap', (items) => ImmutableMap.from(items)],
    ['Map', (items) => new Map(items)],
  ])('gives an index only where a key of a %s is not appended', (_, make) => {
    const without = (index) => make(entries.toSpliced(index, 1))
    expect(diff(without(2), make(entries))).toStrictEqual([
      { op: 'add', path: ['k2'], value: 2, index: 2 },
    ])
    expect(diff(without(4), make(entries))).toStrictEqual([{ op: 'add', path: ['k4'], value: 4 }])
    expect(diff(make(entries), make([...entries.slice(1), entries[0]]))).toStrictEqual([
      { op: 'remove', path: ['k0'] },
      { op: 'add', path: ['k0'], value: 0 },
    ])
  })

  it('replaces a sorted collection whose keys are now of another kind', () => {
    const before = SortedMap.of([[0, 0], 1], [[1, 1], 1])
    for (const value of [SortedMap.of(['a', 1]), SortedMap.of([[1, 'a'], 1])]) {
      expect(diff({ map: before }, { map: value })).toEqual([
        { op: 'replace', path: ['map'], value },
      ])
    }
  })

  it('ends the path of a set in the member', () => {
    expect(diff(ImmutableSet.of('a', 'b'), ImmutableSet.of('b', 'c'))).toStrictEqual([
      { op: 'remove', path: ['a'], position: 0 },
      { op: 'add', path: ['c'], value: 'c', position: 1 },
    ])
  })

  it('matches equal keys of a sorted map that are other objects', () => {
    const make = (n) => SortedMap.of([[1, 'a'], { n }], [[2, 'b'], { n: 0 }])
    expect(diff(make(1), make(2))).toEqual([{ op: 'replace', path: [[1, 'a'], 'n'], value: 2 }])
  })

  it('keeps the spelling of a key that its order takes for the same', () => {
    const order = (a, b) => a.toLowerCase().localeCompare(b.toLowerCase())
    const [a, b] = [SortedSet.from(['a', 'b'], order), SortedSet.from(['A', 'b'], order)]
    expect([...applyPatches(a, diff(a, b))]).toEqual(['A', 'b'])
  })

  it('replaces a collection of another type or order', () => {
    for (const other of [SortedSet.from([1], (a, b) => b - a), ImmutableSet.of(1), new Set([1])]) {
      const patches = diff(SortedSet.of(1), other)
      expect(patches).toHaveLength(1)
      expect(patches[0].value).toBe(other)
    }
  })
})
