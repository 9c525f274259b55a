import fc from 'fast-check'
import { describe, expect, test, vi } from 'vitest'
import { current, ImmutableMap, ImmutableSet, isDraft, produce, SortedMap, SortedSet } from 'varve'
import { allClasses } from './inputs'
import { checkInvariants, count, newChunks } from './support'

vi.mock('../../src/btree/width', () => ({ WIDTH: 4 }))

const bump = (row) => row && row.key++
const filtered = (map, test) => new Map([...map].filter(([key, row]) => test(row, key)))
const isOdd = (row) => row.key % 2

// Each step is what a recipe does to `d.it`, and, where that differs, the same for a native one.
const mapSteps = [
  [(d, key) => d.it.set(key, { key })],
  [(d, key) => d.it.delete(key)],
  [(d, key) => bump(d.it.get(key))],
  [(d, key) => (d.held = d.it.get(key))],
  [(d) => bump(d.held)],
  [(d, key) => d.held && d.it.set(key, { key: d.held.key })],
  [(d, key) => key || d.it.clear()],
  [(d, key) => d.it.forEach((row, other) => (other === key ? d.it.delete(key) : bump(row)))],
  [(d, key) => [...d.it.values()].filter((row) => row.key > key).forEach(bump)],
  [
    (d, key) => d.it.update(key, (row = { key }) => (bump(row), row)),
    (d, key) => bump(d.it.set(key, d.it.get(key) ?? { key }).get(key)),
  ],
  [
    (d, key) => d.it.retain((row) => row.key !== key),
    (d, key) => (d.it = filtered(d.it, (row) => row.key !== key)),
  ],
  [
    (d, key) => (d.it = d.it.filter((row) => row.key !== key)),
    (d, key) => (d.it = filtered(d.it, (row) => row.key !== key)),
  ],
  [(d) => d.it.filter(isOdd).forEach(bump), (d) => filtered(d.it, isOdd).forEach(bump)],
  [(d) => (d.it = d.it.map((row) => (bump(row), row))), (d) => d.it.forEach(bump)],
  [(d, key) => (d.it = d.it.merge([[key, { key }]])), (d, key) => d.it.set(key, { key })],
]

const setSteps = [
  [(d, key) => d.it.add(key)],
  [(d, key) => d.it.delete(key)],
  [(d, key) => key || d.it.clear()],
  [(d, key) => (d.held = [d.it.has(key), d.it.size])],
  [(d, key) => d.it.forEach((member) => member % 7 === key && d.it.delete(member))],
  [(d, key) => d.it.retain((member) => member !== key), (d, key) => d.it.delete(key)],
  [(d, key) => (d.it = d.it.filter((member) => member !== key)), (d, key) => d.it.delete(key)],
  [(d, key) => (d.it = d.it.union([key])), (d, key) => d.it.add(key)],
  [(d, key) => (d.it = d.it.difference(new Set([key]))), (d, key) => d.it.delete(key)],
]

describe.each(allClasses)('a draft of $name', ({ name, isSet, itemFor, withKeys, put }) => {
  test('follows a native one through random recipes', () => {
    const choices = isSet ? setSteps : mapSteps
    const recipe = fc.array(fc.tuple(fc.nat(choices.length - 1), fc.nat(30)))
    const Native = isSet ? Set : Map
    const property = fc.property(
      fc.array(recipe, { minLength: 3 }),
      fc.boolean(),
      (all, freeze) => {
        let state = { it: withKeys(count(20)), held: undefined }
        let items = count(20).map(itemFor)
        for (const steps of all) {
          const model = {
            it: new Native(structuredClone(items)),
            held: structuredClone(state.held),
          }
          for (const [choice, key] of steps) choices[choice].at(-1)(model, key)
          const run = (d) => steps.forEach(([choice, key]) => choices[choice][0](d, key))
          const next = produce(state, run, { freeze })
          expect(state.it.toArray()).toEqual(items)
          items = [...model.it]
          if (name.startsWith('Sorted')) items.sort((a, b) => (isSet ? a - b : a[0] - b[0]))
          expect([next.it.toArray(), next.held]).toEqual([items, model.held])
          expect([next.it, ...next.it.values()].some(isDraft)).toBe(false)
          checkInvariants(next.it)
          state = next
        }
      },
    )
    fc.assert(property, { seed: 3, numRuns: 80 })
  })

  test('keeps the base when the writes cancel out, and when the recipe throws', () => {
    const base = withKeys(count(50))
    expect(produce(base, (d) => void put(d, 99).delete(99))).toBe(base)
    expect(() => produce(base, (d) => d.clear() && expect.unreachable('stop'))).toThrow('stop')
    expect(base.size).toBe(50)
  })

  test('compares, copies and ends with its transaction', () => {
    const base = withKeys([1, 2])
    let kept, seen
    produce(base, (d) => {
      kept = d
      expect([d.equals(base), base.equals(d), base.constructor.from(d).size]).toEqual([
        true,
        true,
        2,
      ])
      seen = current(put(d, 3))
      expect(base.equals(d.delete(1))).toBe(false)
    })
    expect(seen).toEqual(withKeys([1, 2, 3]))
    for (const use of [() => kept.size, () => kept.has(1), () => kept.keys(), () => [...kept]]) {
      expect(use).toThrow(/transaction has ended/)
    }
  })
})

describe.each([{ Class: ImmutableMap }, { Class: SortedMap }])('$Class.name', ({ Class }) => {
  test('shows predicates the current values without drafting them', () => {
    produce(Class.of([1, { n: 1 }], [2, { n: 2 }]), (d) => {
      d.get(1).n = 5
      const seen = []
      d.filter((row) => seen.push([row.n, isDraft(row)]))
      expect(seen).toEqual([
        [5, true],
        [2, false],
      ])
    })
  })

  test('shares drafts between a merge and its sources, and spares plain arguments', () => {
    const plain = { n: 3 }
    const next = produce({ a: Class.of([1, { n: 1 }]), b: Class.of([2, { n: 2 }]) }, (d) => {
      d.all = d.a.merge(d.b, [[3, plain]])
      for (const row of d.all.values()) row.n *= 10
    })
    expect([next.a.get(1).n, next.b.get(2).n, next.all.get(3).n, plain.n]).toEqual([10, 20, 30, 3])
  })
})

test('a draft that becomes a key is replaced by its final value, in its place', () => {
  const rows = ImmutableMap.of([0, { n: 0 }], [1, { n: 1 }])
  const base = { rows, selected: ImmutableSet.from(count(2000)), notes: ImmutableMap.empty() }
  const next = produce(base, (d) => {
    d.selected.add(d.rows.get(0)).add('last')
    d.notes.set({ about: d.rows.get(1) }, 'wrapped')
    d.rows.get(0).n = 7
  })
  expect([...next.selected].slice(-2)).toEqual([{ n: 7 }, 'last'])
  expect(next.selected.has(next.rows.get(0))).toBe(true)
  expect([...next.notes.keys()][0].about).toBe(rows.get(1))
  expect(newChunks(next.selected, base.selected)).toBeLessThan(15)
  expect(produce(next, (d) => void d.selected.delete(d.rows.get(0))).selected.size).toBe(2001)
})

test('a sorted map hands out one draft for a value, by key, by position and in parts', () => {
  const base = SortedMap.from(count(9).map((key) => [[key], { key }]))
  const next = produce(base, (d) => {
    const rows = [d.first()[1], d.select(0)[1], d.get([0]), d.range({ lt: [3] }).get([0])]
    rows.push(d.split([1])[0].last()[1], [...d.reversed()][8][1])
    rows.forEach(bump)
    expect([d.rank([4]), d.select(9)]).toEqual([{ found: true, index: 4 }, undefined])
  })
  expect([base.get([0]), next.get([0])]).toEqual([{ key: 0 }, { key: 6 }])
})

test('a sorted set stores the value that a draft has when it is added', () => {
  const next = produce({ pair: [1, 2], set: SortedSet.of([5], [9]) }, (d) => {
    d.set.add(d.pair)
    d.pair[0] = 3
    d.set.append([d.pair]).truncate(3)
    d.pair[0] = 7
    expect(isDraft(d.set.first())).toBe(false)
  })
  expect([...next.set]).toEqual([[1, 2], [3, 2], [5]])
})
