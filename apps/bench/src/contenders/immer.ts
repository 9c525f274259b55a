import { enableArrayMethods, produce, setAutoFreeze } from 'immer'
import { COMPARED_STEP, idsAndScores, makeRows, rowPicker, times } from '../scenarios/data'
import { BUILDS, retained } from '../scenarios/memory'
import { plainScenarios, rescore, updateScenarios, type Produce } from '../scenarios/recipes'
import type { Scenarios } from '../types'

setAutoFreeze(process.env.NODE_ENV !== 'production')
enableArrayMethods()

export const scenarios: Scenarios = {
  ...plainScenarios(produce as Produce),
  ...updateScenarios(produce as Produce),
  'memory/history': ({ size }) => {
    const snapshots = [{ rows: makeRows(size) }]
    const nextIndex = rowPicker(size)
    const edit = () =>
      snapshots.push(produce(snapshots.at(-1)!, ({ rows }) => rescore(rows[nextIndex()]!)))
    // Every step costs the same, and 10,000 of them would take gigabytes.
    const steps = 200 / BUILDS
    return retained(
      steps,
      () => void times(steps, edit),
      () => idsAndScores(snapshots[COMPARED_STEP]!.rows),
    )
  },
}
