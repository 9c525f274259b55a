import { entryPoints } from '../scenarios/bundle'
import type { Group, Workload } from '../types'

const sizeOf = (row: string, description: string, rest?: Partial<Workload>): Workload => ({
  name: `bundle/${row}`,
  description,
  unit: 'bytes',
  size: 0,
  peers: [],
  ...rest,
})

export const bundles: readonly Group[] = [
  {
    title: 'Production bundles, minified and gzipped',
    workloads: [
      sizeOf('hook', 'createStore and useStore', { targets: [{ under: 8500 }] }),
      sizeOf('vector', 'The same with ImmutableVector, beside create and List', {
        peers: ['mutative', 'immutable'],
        targets: [{ under: 14_000 }],
      }),
      sizeOf('history', 'createStore and createHistory', { targets: [{ under: 18_000 }] }),
      sizeOf('persist', 'createStore, persist and indexedDbStorage', {
        targets: [{ under: 32_000 }],
      }),
    ],
  },
  {
    title: 'Whole entry points, with what they need of core and without their peers',
    workloads: entryPoints.map((entry) => sizeOf(entry, `Every export of \`${entry}\``)),
  },
]
