import { refuse } from '@varve/collections/protocol'
import { show } from '../value/show'
import { ExactSum } from './exact-sum'
import { compareKeys, isMissing } from './keys'
import { scan } from './source'
import type { Operator, Updater } from './stage'

function checkTerm(term: unknown): number {
  if (typeof term === 'number') return term
  refuse(`The function of sum must return a number, but it returned ${show(term)}.`)
}

/** Adds up the results. */
export const sumRows: Operator = (source, evaluate) => {
  const sum = new ExactSum()
  const results = scan(source, evaluate)
  for (let index = 0; index < results.length; index++) sum.add(checkTerm(results[index]), 1)
  return {
    output: sum.value(),
    results: () => results,
    prepare: () => ({
      update(_, { resultRuns }) {
        for (const { removed, added } of resultRuns) {
          for (const term of removed) sum.add(term as number, -1)
          for (const term of added) sum.add(checkTerm(term), 1)
        }
        return sum.value()
      },
    }),
  }
}

/** A loop over numbers alone boxes none of them. NaN fails each comparison. */
function firstNumber(numbers: Float64Array, direction: 1 | -1): number | undefined {
  let best = NaN
  for (let index = 0; index < numbers.length; index++) {
    const key = numbers[index]!
    if (best !== best || key * direction < best * direction) best = key
  }
  return best === best ? best : undefined
}

/** Gives the result that sorts first in a direction, or `undefined` if all are missing. */
export const firstOfRows = (direction: 1 | -1): Operator => {
  const pick = (best: unknown, key: unknown) => {
    // Numbers are the usual case. NaN fails the comparison, and so is passed over.
    if (typeof best === 'number' && typeof key === 'number') {
      return key * direction < best * direction ? key : best
    }
    return !isMissing(key) && compareKeys(key, best, direction) < 0 ? key : best
  }
  const prepare = (): Updater => ({
    summarize: (keys) => keys.reduce(pick, undefined),
    update: (_, { results }) => results.summaryTo(results.size),
  })
  return (source, evaluate) => {
    let best: unknown
    const results = scan(source, evaluate)
    if (results instanceof Float64Array) best = firstNumber(results, direction)
    else for (const key of results) best = pick(best, key)
    return { output: best, results: () => results, prepare }
  }
}
