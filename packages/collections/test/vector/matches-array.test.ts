import { test } from 'vitest'
import { runRandomActions } from './random-actions'

test('random actions on small vectors match an array', () => {
  runRandomActions({ maxSize: 100, maxItems: 40, numRuns: 60 })
})

test('random actions on three levels match an array', () => {
  runRandomActions({ maxSize: 2500, maxItems: 80, numRuns: 15 })
})
