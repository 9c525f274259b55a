import { test, vi } from 'vitest'
import { hashedClasses, mixedKeys } from './inputs'
import { runRandomActions } from './random-actions'

vi.mock('../../src/btree/width', () => ({ WIDTH: 4 }))
vi.mock('../../src/hashed/bits', () => ({ BITS: 2 }))

test.each(hashedClasses)('$name follows a native Map in deep trees', ({ from }) => {
  runRandomActions({ from, pool: mixedKeys })
})
