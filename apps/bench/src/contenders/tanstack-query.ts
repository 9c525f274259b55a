import { replaceEqualDeep } from '@tanstack/query-core'
import { refetchScenarios } from '../scenarios/refetch'

export const scenarios = refetchScenarios((old) => (fresh) => replaceEqualDeep(old, fresh))
