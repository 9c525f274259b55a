import { SortedSet } from 'varve'
import { orderedSetScenarios } from '../scenarios/buffers'

export const scenarios = orderedSetScenarios((members) => SortedSet.from(members).edit())
