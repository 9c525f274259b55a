import type { Group, Workload } from '../types'
import { plainData, updates } from './store'

const writes = [...updates.workloads, ...plainData.workloads].filter(
  ({ name, needs }) => !needs && (name.startsWith('update/') || name === 'plain/load'),
)

const on = (engine: NonNullable<Workload['engine']>, title: string): Group => ({
  title,
  workloads: writes.map(({ name, description, size, peers }) => ({
    name: name.replace(/^\w+/, engine),
    scenario: name,
    description,
    size,
    // Immer and Mutative take a tenth of a second for an entity, which says nothing new.
    peers: name === 'update/entity' ? ['immutable'] : peers,
    engine,
    needs: engine === 'chromium' ? 'browser' : undefined,
  })),
})

/** The write path again, so that it is not tuned for one version of V8. */
export const otherEngines = [
  on('node24', 'Updates on Node 24'),
  on('chromium', 'Updates in Chromium'),
]
