import { bundleSize } from '../scenarios/bundle'
import { replayRecipes } from '../scenarios/trace'
import { draftScenarios } from '../scenarios/whole-list'
import type { Scenarios } from '../types'
import { produce, scenarios as writes } from '../writes/mutative'

export const scenarios: Scenarios = {
  ...writes,
  ...draftScenarios(produce),
  'update/trace': ({ trace }) => replayRecipes(trace!, produce),
  'bundle/vector': () => bundleSize("export { create } from 'mutative'"),
}
