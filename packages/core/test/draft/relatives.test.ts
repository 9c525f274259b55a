// Three collections in one state are derived from one another and edited in any order. In the model,
// native containers share their rows as objects, which is what the drafts have to match.

import fc from 'fast-check'
import { createStore, current, ImmutableMap, ImmutableVector, SortedMap } from 'varve'
import { expect, it } from 'vitest'

const touch = (row) => void (row && row.hits++)
const passes = (n) => (row) => (row.id + row.hits + n) % 3
const renew = (n) => (row) => (row.id % 11 === n % 11 ? { ...row, hits: 90 } : row)

/** A step gets one container, another, a number and a new row. What it returns replaces the first. */
const sequenceSteps = {
  touch: [(x, _, n) => touch(x.at(n))],
  slice: [(_, y, n) => y.slice(n % 5, n + 20)],
  concat: [(x, y, n) => x.slice(0, 50).concat(y.slice(n))],
  filter: [(_, y, n) => y.filter(passes(n))],
  map: [(_, y, n) => y.map(renew(n)).slice()],
  push: [(x, _, __, row) => void x.push(row)],
  splice: [(x, _, n, row) => void x.splice(Math.min(n, x.size ?? x.length), n % 3, row)],
  shift: [(x) => void x.shift()],
  reverse: [(x) => void x.reverse()],
  sort: [(x) => void x.sort((a, b) => a.hits - b.hits)],
  share: [(x, y, n) => void (y.at(n) && x.unshift(y.at(n)))],
  append: [(x, y) => void x.append(y.slice(0, 9)), (x, y) => void x.push(...y.slice(0, 9))],
  prepend: [(_, y, __, row) => ImmutableVector.of(row).concat(y), (_, y, __, row) => [row, ...y]],
  loop: [
    (x, _, n) => x.forEach((row, at) => (at === n % 4 && x.shift(), at % 7 || touch(row))),
    (x, _, n) => [...x].forEach((row, at) => (at === n % 4 && x.shift(), at % 7 || touch(row))),
  ],
}

const mapSteps = {
  touch: [(x, _, n) => touch(x.get(n))],
  set: [(x, _, n, row) => void x.set(n, row)],
  delete: [(x, _, n) => void x.delete(n)],
  clear: [(x, _, n) => void (n % 4 || x.clear())],
  share: [(x, y, n) => void (y.has(n) && x.set(n + 1, y.get(n)))],
  filter: [
    (_, y, n) => y.filter(passes(n)),
    (_, y, n) => new Map([...y].filter(([, row]) => passes(n)(row))),
  ],
  retain: [
    (x, _, n) => void x.retain(passes(n)),
    (x, _, n) => x.forEach((row, key) => passes(n)(row) || x.delete(key)),
  ],
  merge: [(x, y) => x.merge(y), (x, y) => new Map([...x, ...y])],
  mergeRow: [(_, y, n, row) => y.merge([[n, row]]), (_, y, n, row) => new Map(y).set(n, row)],
  map: [
    (_, y, n) => y.map(renew(n)),
    (_, y, n) => new Map([...y].map(([key, row]) => [key, renew(n)(row)])),
  ],
}

const rowsOf = (count) => Array.from({ length: count }, (_, id) => ({ id, hits: 0 }))
const pairsOf = (count) => rowsOf(count).map((row) => [row.id, row])
const byKey = (map) => [...map].sort(([a], [b]) => a - b)

it.each([
  ['vectors', sequenceSteps, ImmutableVector.from, rowsOf, (items) => [...items]],
  ['hashed maps', mapSteps, ImmutableMap.from, (size) => new Map(pairsOf(size)), byKey],
  ['sorted maps', mapSteps, SortedMap.from, (size) => new Map(pairsOf(size)), byKey],
])('%s that are derived from one another share their rows', (_, steps, wrap, plain, itemsOf) => {
  const place = fc.nat(2)
  const step = fc.tuple(fc.constantFrom(...Object.values(steps)), place, place, fc.nat(20))
  const show = (state) => JSON.stringify(state.map(itemsOf))

  function run(state, script, side) {
    return script.map(([sides, x, y, n], index) => {
      const derived = sides.at(side)(state[x], state[y], n, { id: 100 + index, hits: 0 })
      if (derived) state[x] = derived
      return n % 8 ? '' : show(current(state))
    })
  }

  const scripts = fc.array(step, { maxLength: 25, size: 'max' })
  const property = fc.property(fc.nat(70), fc.boolean(), scripts, (size, freeze, script) => {
    const model = [size, 5, 0].map(plain)
    const store = createStore(
      structuredClone(model).map((items) => wrap(items)),
      { freeze },
    )
    const [base, before] = [store.get(), show(model)]
    const seen = run(model, script, -1)
    store.update((d) => void expect(run(d, script, 0)).toEqual(seen))
    // Showing a draft that had survived would throw.
    expect([show(base), show(store.get())]).toEqual([before, show(model)])
  })
  fc.assert(property, { seed: 23, numRuns: 300 })
})
