import { ImmutableVector } from 'varve'
import { expect, test, vi } from 'vitest'
import { cases } from '../../../../test/long-run'
import { runRandomActions } from './random-actions'
import { checkTree, heightOf, upTo } from './tree'

vi.mock('../../src/vector/width', () => ({ BITS: 2 }))

test('nodes of four items make deep trees', () => {
  expect(heightOf(ImmutableVector.from(upTo(1000)))).toBe(4)
})

test('random actions on shallow trees match an array', () => {
  runRandomActions({ maxSize: 20, maxItems: 5, numRuns: cases(200) })
})

test('random actions on deep trees match an array', () => {
  runRandomActions({ maxSize: 400, maxItems: 12, numRuns: cases(80) })
})

test('joining thousands of slivers of a deep tree stays balanced', () => {
  const source = ImmutableVector.from(upTo(5000))
  let vector = ImmutableVector.empty()
  let array = []
  for (let step = 0; step < 2000; step++) {
    const start = ((step * 37) % 70) * 64 + 61
    const sliver = source.range(start, start + 4 + (step % 3))
    vector = step % 2 ? vector.join(sliver) : sliver.join(vector)
    array = step % 2 ? array.concat([...sliver]) : [...sliver].concat(array)
    if (step % 50 === 0) checkTree(vector)
  }
  expect(vector.toArray()).toEqual(array)
  expect(heightOf(vector)).toBeLessThanOrEqual(Math.log2(vector.size))
})

test('every range of a relaxed tree, joined to every other split, is valid', () => {
  const array = upTo(70)
  const vector = array.reduceRight((result, item) => result.unshift(item), ImmutableVector.empty())
  for (let start = 0; start <= 70; start++) {
    for (let end = start; end <= 70; end++) {
      const joined = vector.range(start, end).join(vector.range(70 - end, 70 - start))
      checkTree(joined)
      expect(joined.join()).toBe(
        [...array.slice(start, end), ...array.slice(70 - end, 70 - start)].join(),
      )
    }
  }
})
