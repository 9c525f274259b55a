import { refuse } from '@varve/collections/protocol'
import { show } from '../value/show'
import { ExactSum } from './exact-sum'
import { IndexTree } from './index-tree'
import { isMissing, keyOrder } from './keys'
import { scan, type Results } from './source'
import type { Operator } from './stage'

function checkTerm(term: unknown): number {
  if (typeof term === 'number') return term
  refuse(`The function of sum must return a number, but it returned ${show(term)}.`)
}

/** Adds up the results. */
export const sumRows: Operator = (source, evaluate) => {
  const sum = new ExactSum()
  const terms = scan(source, evaluate)
  for (let index = 0; index < terms.length; index++) sum.add(checkTerm(terms[index]), 1)
  const results = IndexTree.of(terms.length, (index) => terms[index])
  return {
    output: sum.value(),
    results,
    update({ resultRuns }) {
      for (const { bStart, removed, added } of resultRuns) {
        for (const term of removed) sum.add(term as number, -1)
        for (const term of added) sum.add(checkTerm(term), 1)
        results.splice(bStart, removed.length, added)
      }
      return sum.value()
    },
  }
}

/** A loop over numbers alone boxes none of them. NaN fails each comparison. */
function firstNumber(numbers: Float64Array, start: number, end: number, direction: 1 | -1) {
  let best = NaN
  for (let index = start; index < end; index++) {
    const key = numbers[index]!
    if (best !== best || key * direction < best * direction) best = key
  }
  return best
}

/** The first read notes the best of each block, so that the first change scans one block alone. */
const BLOCK = 256

/** Gives the result that sorts first in a direction, or `undefined` if all are missing. */
export const firstOfRows = (direction: 1 | -1): Operator => {
  const compare = keyOrder(direction)
  function firstIn(keys: Readonly<Results>, start = 0, end = keys.length): unknown {
    if (keys instanceof Float64Array) return firstNumber(keys, start, end, direction)
    let best = keys[start]
    while (++start < end) if (compare(keys[start], best) < 0) best = keys[start]
    return best
  }
  const orNone = (best: unknown) => (isMissing(best) ? undefined : best)

  return (source, evaluate) => {
    const keys = scan(source, evaluate)
    const blocks: unknown[] = []
    for (let start = 0; start < keys.length; start += BLOCK) {
      blocks.push(firstIn(keys, start, Math.min(start + BLOCK, keys.length)))
    }
    // A node of the tree that is larger than a block is made of whole blocks.
    const initial = (start: number, end: number) =>
      end - start > BLOCK
        ? firstIn(blocks, start / BLOCK, Math.ceil(end / BLOCK))
        : firstIn(keys, start, end)
    const results = new IndexTree(keys.length, initial, firstIn)
    return {
      output: orNone(firstIn(blocks)),
      results,
      update({ resultRuns }) {
        for (const { bStart, removed, added } of resultRuns) {
          results.splice(bStart, removed.length, added)
        }
        return orNone(results.summaryTo(results.size))
      },
    }
  }
}
