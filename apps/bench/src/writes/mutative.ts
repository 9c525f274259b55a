import { create } from 'mutative'
import { plainScenarios, updateScenarios, type Produce } from '../scenarios/recipes'
import type { Scenarios } from '../types'

const freezing: Produce = <T>(base: T, recipe: (draft: T) => void) =>
  create(base, (draft) => recipe(draft as T), { enableAutoFreeze: true }) as T

export const produce = process.env.NODE_ENV === 'production' ? (create as Produce) : freezing

export const scenarios: Scenarios = { ...plainScenarios(produce), ...updateScenarios(produce) }
