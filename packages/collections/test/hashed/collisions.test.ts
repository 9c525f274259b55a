import { test, vi } from 'vitest'
import { hashedClasses, mixedKeys } from './inputs'
import { runRandomActions } from './random-actions'

// Few hashes in all, some of which differ only in the bits that the trie looks at last.
vi.mock('../../src/hashed/hash', () => ({
  hashOf: (key) => (String(key).length << 30) | (typeof key === 'string' ? 31 : 0),
}))

test.each(hashedClasses)('$name follows a native Map as keys collide', ({ from }) => {
  runRandomActions({ from, pool: mixedKeys })
})
