import fc from 'fast-check'
import { current, isDraft, produce } from 'varve'
import { expect } from 'vitest'
import { upTo } from './tree'

const touch = (row) => row && row.hits++

/** Steps that read the same on a draft and on an array. `at` is an index, or 0 if there is none. */
const common = {
  at: (rows, { at }) => void touch(rows.at(-1 - at)),
  find: (rows, { at }) => void touch(rows.find((row) => row.hits + row.id > at)),
  third: (rows, { at }) => void rows.some((_, index, self) => index === at && touch(self.at(at))),
  forEach: (rows, { at }) => rows.forEach((row, index) => index % 9 === at % 9 && touch(row)),
  indexOf: (rows, { at, log }) => void log.push(rows.indexOf(rows.at(at)), rows.includes({})),
  count: (rows, { log }) => void log.push(rows.filter((row) => row.hits).at(0)?.id),
  hold: (rows, { at, held }) => void held.push(rows.at(at)),
  touchHeld: (_, { held, at }) => void touch(held[at % held.length]),
  allButOne: (rows, { at }) => rows.filter((row) => row !== rows.at(at)),
  firstOfEach: (rows) =>
    rows.filter((row, _, all) => all.find(({ id }) => id % 40 === row.id % 40) === row),
  place: (rows, { at, log }) => void log.push(rows.findIndex((row) => row === rows.at(at))),
  touchAfterFirst(rows, { at }) {
    const iterator = rows.values()
    const [first] = iterator
    for (const row of iterator) if ((row.id + first.id) % 9 === at % 9) touch(row)
  },
  preview(rows, { at, log }) {
    const bump = (inner) => void touch(inner.rows.at(at))
    const plain = !isDraft(rows) && { rows: structuredClone(rows) }
    const result = plain ? (bump(plain), plain) : produce({ rows }, bump)
    log.push(JSON.stringify(result))
  },
  reverse: (rows) => void rows.reverse(),
  filter: (rows, { at }) => rows.filter((row) => (row.id + row.hits + at) % 4),
  concat: (rows, { row }) => rows.concat([row]),
  concatDrafts: (rows) =>
    rows.filter((row) => row.id % 2).concat(rows.filter((row) => !(row.id % 2))),
}

/**
 * Runs random recipes on a draft and on an array of objects. A step is one function for both or a
 * pair of them; if it returns a derivation, that replaces the rows or is kept to write through.
 */
export function runRandomRecipes(Type, ownSteps) {
  const steps = { ...common, ...ownSteps }
  const recipe = fc.array(fc.tuple(fc.constantFrom(...Object.keys(steps)), fc.nat(), fc.nat()), {
    minLength: 1,
    maxLength: 14,
  })

  function run(state, script, side, round) {
    const [held, derived, log] = [[], [], []]
    script.forEach(([name, a, b], index) => {
      const size = state.rows.size ?? state.rows.length
      const row = { id: 1000 + 20 * round + index, hits: 0 }
      const step = steps[name][side] ?? steps[name]
      const result = step(state.rows, {
        at: a % size || 0,
        to: b % size || 0,
        size,
        row,
        held,
        log,
      })
      if (result && b % 2) state.rows = result
      else if (result) derived.push(result)
      if (a % 3 === 0) touch(derived[b % derived.length]?.at(a % 5))
      if (a % 7 === 0) log.push(JSON.stringify(current(state.rows)))
    })
    return log
  }

  const rounds = fc.array(recipe, { minLength: 1, maxLength: 3 })
  const property = fc.property(fc.nat(80), fc.boolean(), rounds, (size, freeze, scripts) => {
    const model = { rows: upTo(size).map((id) => ({ id, hits: 0 })) }
    let state = { rows: Type.from(structuredClone(model.rows)) }
    scripts.forEach((script, round) => {
      const [base, before] = [state, JSON.stringify(state)]
      let log
      state = produce(base, (draft) => void (log = run(draft, script, 0, round)), { freeze })
      expect(log).toEqual(run(model, script, 1, round))
      expect(JSON.stringify(state)).toBe(JSON.stringify(model))
      expect(JSON.stringify(base)).toBe(before)
      expect(state.rows.some((row) => isDraft(row) || (freeze && !Object.isFrozen(row)))).toBe(
        false,
      )
    })
  })
  fc.assert(property, { seed: 20_240_601, numRuns: 300 })
}
