import fc from 'fast-check'
import { enableMapSet, Immer } from 'immer'
import { current, isDraft, produce } from 'varve'
import { expect, it } from 'vitest'
import { cases } from '../../../../test/long-run'
import { expectNoDrafts } from './checks'

enableMapSet()
const immer = new Immer({ autoFreeze: false })

const key = fc.constantFrom('a', 'b', 'c', 'd')
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3, depthSize: 'medium' },
    fc.constantFrom(0, 1, 2, 'x', null, undefined, NaN),
    fc.array(tie('value'), { maxLength: 4 }),
    fc.dictionary(key, tie('value'), { noNullPrototype: true }),
    fc.array(fc.tuple(key, tie('value')), { maxLength: 3 }).map((entries) => new Map(entries)),
    fc.array(tie('value'), { maxLength: 3 }).map((members) => new Set(members)),
  ),
}))

const step = fc.record({
  path: fc.array(fc.nat(5), { maxLength: 3 }),
  edit: fc.nat(),
  at: fc.nat(5),
  key,
  value,
})

const isObject = (value) => typeof value === 'object' && value !== null
const weight = (value) => (typeof value === 'number' ? value || 0 : isObject(value) ? 5 : 9)
const childrenOf = (node) =>
  node instanceof Map || node instanceof Set ? [...node.values()] : Object.values(node)

const isFirstOfKind = (item, all) => all.find((other) => weight(other) === weight(item)) === item

/** Writes to a value if it is an array, and describes it. */
const mark = (value) => (Array.isArray(value) ? value.push('marked') : weight(value))

/** A deep copy that works on drafts too. */
const copyOf = (value) =>
  value instanceof Map
    ? new Map([...value].map(([key, item]) => [key, copyOf(item)]))
    : value instanceof Set
      ? new Set([...value].map(copyOf))
      : Array.isArray(value)
        ? value.map(copyOf)
        : isObject(value)
          ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copyOf(item)]))
          : value

/** An inner `produce` on a base that wraps a value of the outer one, or what that has to equal. */
function produceInside(outer, { key, edit, ...step }) {
  const base = { [key]: outer[key], list: [1] }
  const recipe = (inner) => apply(inner, { ...step, key, edit: edit >> 4 })
  if (isDraft(outer)) return produce(base, recipe)
  const copy = copyOf(base)
  recipe(copy)
  return copy
}

function follow(node, path) {
  for (const turn of path) {
    const containers = childrenOf(node).filter(isObject)
    if (containers.length) node = containers[turn % containers.length]
  }
  return node
}

const arrayEdits = [
  (list, { value }) => list.push(value),
  (list, { value }) => list.unshift(value),
  (list) => list.pop(),
  (list) => list.shift(),
  (list, { at, value }) => list.splice(at, 1, value, 1),
  (list, { at }) => list.push(...list.splice(at, 2)),
  (list, { at, value }) => (list[Math.min(at, list.length)] = value),
  (list, { at }) => (list.length = Math.min(at, list.length)),
  (list) => list.reverse(),
  (list) => list.sort((a, b) => weight(a) - weight(b)),
  (list) => list.length > 1 && ([list[0], list[1]] = [list[1], list[0]]),
  (list) => list.find(Array.isArray)?.push('found'),
  (list) => list.filter(Array.isArray).forEach((inner) => inner.unshift('kept')),
  (list) => list.push(list.findLastIndex(isObject), list.indexOf(list.find(isObject))),
  // Predicates and comparators that read the draft.
  (list, { at }) => list.push(list.findIndex((item) => item === list[at])),
  (list, { at }) => list.splice(0, Infinity, ...list.filter((item) => item !== list[at])),
  (list) => list.splice(0, Infinity, ...list.filter((item, _, all) => isFirstOfKind(item, all))),
  (list) => list.push(list.every((item) => isFirstOfKind(item, list))),
  (list, { at }) => list.sort((a, b) => (b === list[at]) - (a === list[at])),
  (list, { at }) => {
    for (const [index, item] of list.entries()) if (index === at) list.splice(0, 2, mark(item))
  },
]
const recordEdits = [
  (record, { key, value }) => (record[key] = value),
  (record, { key }) => delete record[key],
  (record, { key }) => (record[key] = { wrapped: [record[key]] }),
  (record, { key }) => ([record.a, record[key]] = [record[key], record.a]),
  (record, { key }) => Array.isArray(record[key]) && (record[key] = record[key].filter(isObject)),
  (record, { key }) => (record.count = Object.keys(record).length + +(key in record)),
  (record, step) => step.edit > 15 && (record.preview = produceInside(record, step)),
]
const mapEdits = [
  (map, { key, value }) => map.set(key, value),
  (map, { key }) => map.delete(key),
  (map, { key }) => map.set(key, [map.get(key), map.size, map.has(key)]),
  (map) => map.clear(),
]
const setEdits = [
  (set, { value }) => set.add(value),
  (set, { at }) => set.delete([...set][at]),
  (set) => set.add(set.size),
]

// Immer's iterators go stale and its sets have no algebra, so only plain JavaScript checks these.
const iteratorEdits = [
  (keyed, { at }) => {
    for (const key of keyed.keys()) if (at-- % 2) keyed.delete([...keyed.keys()].at(-1) ?? key)
  },
  (keyed, { at }) => {
    for (const item of keyed.values()) {
      mark(item)
      if (at-- > 0) void (keyed.set?.(`k${at}`, []) ?? keyed.add([]))
    }
  },
  (keyed) => {
    const entries = keyed.entries()
    const [first] = entries
    keyed.delete(first?.[0])
    for (const [, item] of entries) mark(item)
  },
]
const someOf = (set, { at }) => new Set([...[...set].slice(at % 3), 'other'])
const algebraEdits = [
  ...['union', 'intersection', 'difference', 'symmetricDifference'].map(
    (name) => (set, step) => set[name](someOf(set, step)).forEach(mark),
  ),
  ...['isSubsetOf', 'isSupersetOf', 'isDisjointFrom'].map(
    (name) => (set, step) =>
      set.add(`${set[name](someOf(set, step))} ${someOf(set, step)[name](set)}`),
  ),
  (set, step) => someOf(set, step).intersection(set).forEach(mark),
].filter(() => 'union' in Set.prototype)

function apply(root, step) {
  const node = follow(root, step.path)
  const edits = Array.isArray(node)
    ? arrayEdits
    : node instanceof Map
      ? [...mapEdits, ...(step.pastImmer ? iteratorEdits : [])]
      : node instanceof Set
        ? [...setEdits, ...(step.pastImmer ? [...iteratorEdits, ...algebraEdits] : [])]
        : recordEdits
  edits[step.edit % edits.length](node, structuredClone(step))
}

/** Maps and sets as lists, since `toEqual` ignores their order. */
const ordered = (value) =>
  value instanceof Map || value instanceof Set
    ? { [value.constructor.name]: [...value].map(ordered) }
    : Array.isArray(value)
      ? value.map(ordered)
      : isObject(value)
        ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, ordered(item)]))
        : value

const scenario = fc.tuple(
  fc.record({ a: value, b: value }, { noNullPrototype: true }),
  fc.array(step, { maxLength: 12 }),
  fc.boolean(),
)

it('gives what Immer and plain mutation give, and leaves the base as it was', () => {
  fc.assert(
    fc.property(scenario, ([generated, steps, freeze]) => {
      const base = structuredClone(generated)
      const mutated = structuredClone(generated)
      const recipe = (d) => steps.forEach((step) => apply(d, step))
      recipe(mutated)
      const next = produce(base, recipe, { freeze })

      expectNoDrafts(next)
      expect(ordered(next)).toEqual(ordered(mutated))
      expect(ordered(base)).toEqual(ordered(generated))
      const immerBase = structuredClone(generated)
      const fromImmer = immer.produce(immerBase, recipe)
      expect(next).toEqual(fromImmer)
      // Varve shares at least what Immer shares.
      for (const key of ['a', 'b']) {
        if (fromImmer[key] === immerBase[key]) expect(next[key]).toBe(base[key])
      }
    }),
    { seed: 20, numRuns: cases(2000) },
  )
})

it('gives what plain mutation gives where Immer does not', () => {
  fc.assert(
    fc.property(scenario, ([generated, steps, freeze]) => {
      const start = () =>
        structuredClone({
          a: new Set([[], generated.a, 1, []]),
          b: new Map([
            ['a', []],
            ['b', generated.b],
            ['c', []],
          ]),
        })
      const recipe = (d) => steps.forEach((step) => apply(d, { ...step, pastImmer: true }))
      const [base, mutated] = [start(), start()]
      recipe(mutated)
      const next = produce(base, recipe, { freeze })

      expectNoDrafts(next)
      expect(ordered(next)).toEqual(ordered(mutated))
      expect(ordered(base)).toEqual(ordered(start()))
    }),
    { seed: 22, numRuns: cases(1000) },
  )
})

it('never changes a value that current() has handed out', () => {
  fc.assert(
    fc.property(scenario, ([generated, steps, freeze]) => {
      const model = structuredClone(generated)
      const seen = []
      const recipe = (d) => {
        for (const step of steps) {
          apply(d, step)
          apply(model, step)
          seen.push([current(d), ordered(model)])
        }
      }
      produce(structuredClone(generated), recipe, { freeze })
      for (const [snapshot, expected] of seen) expect(ordered(snapshot)).toEqual(expected)
    }),
    { seed: 21, numRuns: cases(500) },
  )
})
