import { test } from 'vitest'
import { cases, runSortedActions } from './random-actions'

test.each(cases)('$Class.name by $order follows a sorted array', runSortedActions)
