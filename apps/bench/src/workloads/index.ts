import type { Group } from '../types'
import { inBrowser } from './browser'
import { bundles } from './bundles'
import { buffers, mapsAndSets, vectors } from './collections'
import { otherEngines } from './engines'
import { queries } from './queries'
import { merging } from './rows'
import { sharing } from './sharing'
import { change, development, memory, plainData, updates, wholePath } from './store'
import { wholeList } from './whole-list'

export const groups: readonly Group[] = [
  updates,
  ...otherEngines,
  change,
  wholeList,
  queries,
  merging,
  sharing,
  wholePath,
  vectors,
  ...mapsAndSets,
  plainData,
  development,
  buffers,
  ...inBrowser,
  memory,
  ...bundles,
]

export const workloads = groups.flatMap((group) => group.workloads)
