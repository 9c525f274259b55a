import { test, vi } from 'vitest'
import { cases, runSortedActions } from './random-actions'

vi.mock('../../src/btree/width', () => ({ WIDTH: 4 }))

test.each(cases)('$Class.name by $order follows a sorted array in deep trees', runSortedActions)
