import { create } from 'mutative'
import { bundleSize } from '../scenarios/bundle'
import { plainScenarios, updateScenarios, type Produce } from '../scenarios/recipes'
import type { Scenarios } from '../types'

const freezing: Produce = <T>(base: T, recipe: (draft: T) => void) =>
  create(base, (draft) => recipe(draft as T), { enableAutoFreeze: true }) as T

const produce = process.env.NODE_ENV === 'production' ? (create as Produce) : freezing

export const scenarios: Scenarios = {
  ...plainScenarios(produce),
  ...updateScenarios(produce),
  'bundle/vector': () => bundleSize("export { create } from 'mutative'"),
}
