import { ImmutableVector, merge, reconcile } from 'varve'
import type { Scenarios } from '../types'
import { cycle, DIFFED_VERSIONS, idsAndScores, makeRows, rescored, rowPicker, times } from './data'
import { operation } from './operation'
import { refetchScenarios } from './refetch'

export const mergeScenarios: Scenarios = {
  merge: ({ size }) => {
    const base = ImmutableVector.from(makeRows(size))
    const nextIndex = rowPicker(size)
    const edited = () => base.update(nextIndex(), rescored)
    const nextPair = cycle(times(DIFFED_VERSIONS, () => [edited(), edited()] as const))
    return operation(() => merge(base, ...nextPair()).value, idsAndScores)
  },
  ...refetchScenarios((rows) => {
    const old = ImmutableVector.from(rows)
    return (fresh) => reconcile(old, fresh)
  }),
}
