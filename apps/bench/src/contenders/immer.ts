import { COMPARED_STEP, idsAndScores, makeRows, rowPicker, times } from '../scenarios/data'
import { BUILDS, retained } from '../scenarios/memory'
import { rescore } from '../scenarios/recipes'
import { replayRecipes } from '../scenarios/trace'
import { draftScenarios } from '../scenarios/whole-list'
import type { Scenarios } from '../types'
import { produce, scenarios as writes } from '../writes/immer'

export const scenarios: Scenarios = {
  ...writes,
  ...draftScenarios(produce),
  'update/trace': ({ trace }) => replayRecipes(trace!, produce),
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
