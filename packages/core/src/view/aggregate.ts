import { VarveError } from '@varve/collections/protocol'
import { show } from '../diff/inputs'
import { ExactSum } from './exact-sum'
import { compareKeys, isMissing } from './keys'
import type { Operator } from './stage'
import { Fold } from './vectors'

function addAll(sum: ExactSum, terms: readonly unknown[], sign: 1 | -1) {
  for (let index = 0; index < terms.length; index++) {
    const term = terms[index]
    if (typeof term !== 'number') {
      throw new VarveError(
        'invalid-argument',
        `The function of sum must return a number, but it returned ${show(term)}.`,
      )
    }
    sum.add(term, sign)
  }
}

/** Adds up the results. */
export const sumRows: Operator = ({ results }) => {
  const sum = new ExactSum()
  addAll(sum, results, 1)
  return {
    output: sum.value(),
    prepare: () => ({
      update(_, { resultRuns }) {
        for (const { removed, added } of resultRuns) {
          addAll(sum, removed, -1)
          addAll(sum, added, 1)
        }
        return sum.value()
      },
    }),
  }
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
  return ({ results }) => ({
    output: results.reduce(pick, null) ?? undefined,
    prepare() {
      const best = new Fold<unknown>(null, pick)
      return { update: (_, { results }) => best.upTo(results, results.size) ?? undefined }
    },
  })
}
