import { enableArrayMethods, produce as immerProduce, setAutoFreeze } from 'immer'
import { plainScenarios, updateScenarios, type Produce } from '../scenarios/recipes'
import type { Scenarios } from '../types'

setAutoFreeze(process.env.NODE_ENV !== 'production')
enableArrayMethods()

export const produce = immerProduce as Produce

export const scenarios: Scenarios = { ...plainScenarios(produce), ...updateScenarios(produce) }
