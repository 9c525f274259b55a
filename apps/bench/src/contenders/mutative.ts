import { bundleSize } from '../scenarios/bundle'
import { replayRecipes } from '../scenarios/trace'
import type { Scenarios } from '../types'
import { produce, scenarios as writes } from '../writes/mutative'

export const scenarios: Scenarios = {
  ...writes,
  'update/trace': ({ trace }) => replayRecipes(trace!, produce),
  'bundle/vector': () => bundleSize("export { create } from 'mutative'"),
}
