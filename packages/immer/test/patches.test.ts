import fc from 'fast-check'
import * as immer from 'immer'
import { runInNewContext } from 'node:vm'
import {
  diff,
  ImmutableMap,
  ImmutableSet,
  ImmutableVector,
  opaque,
  produce,
  SortedSet,
} from 'varve'
import { applyImmerPatches, toImmerPatches } from 'varve/immer'
import { describe, expect, test } from 'vitest'

immer.enablePatches()
immer.enableMapSet()

const key = fc.constantFrom('a', 'b', 'c', 'length')
const { value: values } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.nat(5),
    fc.array(tie('value'), { maxLength: 4 }),
    fc.dictionary(key, tie('value'), { noNullPrototype: true }),
    fc
      .array(fc.tuple(fc.oneof(key, fc.nat(2)), tie('value')), { maxLength: 3 })
      .map((entries) => new Map(entries)),
    fc.array(fc.nat(5), { maxLength: 3 }).map((members) => new Set(members)),
  ),
}))
const states = fc.array(values, { minLength: 2, maxLength: 4 })
const edits = fc.array(fc.tuple(fc.array(fc.nat(), { maxLength: 3 }), fc.nat(), key, values), {
  maxLength: 6,
})

const childrenOf = (node) =>
  node instanceof Set
    ? []
    : (node instanceof Map ? [...node.values()] : Object.values(node)).filter(
        (child) => typeof child === 'object',
      )

const recipeFor = (list) => (draft) => {
  for (const [route, choice, name, given] of list) {
    const node = route.reduce(
      (at, turn) => childrenOf(at)[turn % childrenOf(at).length] ?? at,
      draft,
    )
    const value = structuredClone(given)
    const pick = (...ways) => ways[choice % ways.length]()
    if (Array.isArray(node)) {
      pick(
        () => node.push(value),
        () => node.unshift(value),
        () => node.shift(),
        () => (node.length >>= 1),
        () => node.reverse(),
      )
    } else if (node instanceof Map)
      pick(
        () => node.set(name, value),
        () => node.delete(name),
      )
    else if (node instanceof Set)
      pick(
        () => node.add(choice % 7),
        () => node.delete(choice % 7),
      )
    else
      pick(
        () => (node[name] = value),
        () => delete node[name],
      )
  }
}

/** Makes the order of maps and sets count. */
const ordered = (value) =>
  JSON.parse(
    JSON.stringify(value, (_, part) =>
      part instanceof Map || part instanceof Set ? { [part.constructor.name]: [...part] } : part,
    ),
  )

describe('applyImmerPatches', () => {
  test('does what Immer does with the patches of random recipes, both ways', () => {
    const property = fc.property(states, edits, (base, list) => {
      const [next, patches, inverse] = immer.produceWithPatches(base, recipeFor(list))
      expect(ordered(applyImmerPatches(base, patches))).toEqual(
        ordered(immer.applyPatches(base, patches)),
      )
      expect(ordered(applyImmerPatches(next, inverse))).toEqual(
        ordered(immer.applyPatches(next, inverse)),
      )
    })
    fc.assert(property, { seed: 8, numRuns: 400 })
  })

  test('edits and removes the objects in a Set', () => {
    const base = { members: new Set([{ n: 1 }, { n: 2 }, { n: 3 }]) }
    const [next, patches, inverse] = immer.produceWithPatches(base, ({ members }) => {
      const [first, second] = members
      first.n = 9
      members.delete(second)
    })
    const result = applyImmerPatches(base, patches)
    expect(result).toEqual(next)
    expect(applyImmerPatches(result, inverse)).toEqual(base)
  })

  test('takes lengths, "-", indexes as text, and a replaced root', () => {
    const patches = [
      { op: 'replace', path: [], value: { list: [1, 2, 3] } },
      { op: 'replace', path: ['list', 'length'], value: 1 },
      { op: 'add', path: ['list', '-'], value: 5 },
      { op: 'replace', path: ['list', '0'], value: 4 },
    ]
    expect(applyImmerPatches(0, patches)).toEqual({ list: [4, 5] })
    expect(patches[0].value).toEqual({ list: [1, 2, 3] })
    expect(
      applyImmerPatches({}, immer.produceWithPatches({}, () => immer.nothing)[1]),
    ).toBeUndefined()
  })

  test('keeps the identity of what is moved or untouched', () => {
    const base = { list: [{}, opaque({})], other: {} }
    const result = applyImmerPatches(
      base,
      immer.produceWithPatches(base, (d) => void d.list.push(base.list[1]))[1],
    )
    expect(result.list[2]).toBe(base.list[1])
    expect(result.other).toBe(base.other)
  })

  test('reaches into an array that has become a vector', () => {
    const [, patches] = immer.produceWithPatches({ rows: [{ n: 1 }] }, (d) => {
      d.rows[0].n = 2
      d.rows.push({ n: 3 })
    })
    expect(applyImmerPatches({ rows: ImmutableVector.of({ n: 1 }) }, patches)).toEqual({
      rows: ImmutableVector.of({ n: 2 }, { n: 3 }),
    })
  })

  test.each([
    ['an ImmutableSet', (items) => ImmutableSet.from(items), (pairs) => ImmutableMap.from(pairs)],
    ['a SortedSet', (items) => SortedSet.from(items), (pairs) => new Map(pairs)],
    ['a Set from another realm', ...runInNewContext('[(x) => new Set(x), (x) => new Map(x)]')],
  ])("takes the member of %s from a patch's value, not from its position", (_, setOf, mapOf) => {
    const stateOf = (set, map) => ({ byId: map([['a', { tags: set([1, 0]) }]]) })
    const plain = stateOf(
      (items) => new Set(items),
      (pairs) => new Map(pairs),
    )
    const [, patches] = immer.produceWithPatches(plain, (d) => {
      d.byId.get('a').tags.add(7).delete(1)
      d.byId.set('b', null)
    })
    const { byId } = applyImmerPatches(stateOf(setOf, mapOf), patches)
    expect([[...byId.get('a').tags], byId.get('b')]).toEqual([[0, 7], null])
  })

  test.each([
    [{ op: 'remove', path: ['tags', 0] }, /names its member/],
    [{ op: 'move', path: ['list'] }, /a patch is/],
    [null, /a patch is/],
    [{ op: 'remove', path: [] }, /whole value/],
    [{ op: 'remove', path: ['list', 5] }, /5 is not an index/],
    [{ op: 'replace', path: ['list', 'length'], value: -1 }, /-1 is not an index/],
    [{ op: 'replace', path: ['missing', 'x'], value: 1 }, /nothing to look into/],
    [{ op: 'add', path: ['__proto__', 'admin'], value: true }, /nothing to look into/],
    [
      { op: 'add', path: ['constructor', 'prototype', 'admin'], value: true },
      /nothing to look into/,
    ],
    [{ op: 'add', path: ['__proto__'], value: { admin: true } }, /prototype/],
    [{ op: 'remove', path: ['rows', 3] }, /\["rows", 3\]: index 3 is out of range/],
  ])('refuses %j and applies nothing', (patch, reason) => {
    const base = { list: [], rows: ImmutableVector.empty(), tags: ImmutableSet.of(0) }
    const apply = () => applyImmerPatches(base, [{ op: 'add', path: ['list', 0], value: 1 }, patch])
    expect(apply).toThrow(reason)
    expect(apply).toThrow(
      expect.objectContaining({
        code: 'invalid-patch',
        message: expect.stringMatching(/^Patch 1/),
      }),
    )
    expect([base.list, {}.admin]).toEqual([[], undefined])
  })
})

describe('toImmerPatches', () => {
  const throughImmer = (a, b) => immer.applyPatches(a, toImmerPatches(a, diff(a, b)))

  test('takes Immer between random states, edited or unrelated, with the order of maps and sets', () => {
    const property = fc.property(states, edits, values, (base, list, unrelated) => {
      const next = produce(base, recipeFor(list))
      for (const [a, b] of [
        [base, next],
        [next, base],
        [base, unrelated],
        [[base[0]], [unrelated]],
      ]) {
        expect(ordered(throughImmer(a, b))).toEqual(ordered(b))
      }
    })
    fc.assert(property, { seed: 9, numRuns: 400 })
  })

  test('keeps patches small, and gives the member for a removal from a Set', () => {
    const base = { list: [1, 2, 3], tags: new Set(['a', 'b']) }
    const patches = [
      { op: 'remove', path: ['list', 0] },
      { op: 'remove', path: ['tags', 'a'] },
    ]
    expect(toImmerPatches(base, patches)).toEqual([patches[0], { ...patches[1], value: 'a' }])
  })

  test('replaces a changed collection whole, once', () => {
    const a = { rows: ImmutableVector.of(1, 2, 3), byId: ImmutableMap.from([[1, { n: 1 }]]), n: 0 }
    const b = { ...a, rows: a.rows.replace(0, 9).push(4), n: 1 }
    expect(toImmerPatches(a, diff(a, b))).toEqual([
      { op: 'replace', path: ['rows'], value: b.rows },
      { op: 'replace', path: ['n'], value: 1 },
    ])
    expect(throughImmer(a, b)).toEqual(b)
  })

  test('goes around the keys that Immer cannot follow', () => {
    const point = [1, 2]
    const state = (n) => ({ byPoint: new Map([[point, { n }]]), names: { constructor: { n } } })
    expect(throughImmer(state(1), state(2))).toEqual(state(2))
  })
})
