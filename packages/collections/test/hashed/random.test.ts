import { test } from 'vitest'
import { hashedClasses, mixedKeys } from './inputs'
import { runRandomActions } from './random-actions'

test.each(hashedClasses)('$name follows a native Map', ({ from }) => {
  runRandomActions({ from, pool: mixedKeys })
})
