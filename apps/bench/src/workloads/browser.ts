import type { Group, Workload } from '../types'
import { count, short } from './notation'

function saving(storage: 'indexeddb' | 'local', title: string): Group {
  const workloads = (['time', 'bytes'] as const).flatMap((unit) =>
    [1000, 10_000, 100_000].map((size): Workload => ({
      name: `save/${storage}-${unit}-${short(size)}`,
      description: `${unit === 'time' ? 'Time' : 'Bytes'} to save one edit of ${count(size)} rows`,
      scenario: `save/${storage}-${unit}`,
      unit,
      size,
      peers: ['zustand'],
      targets:
        storage === 'indexeddb' && unit === 'bytes' && size === 100_000 ? [{ under: 1000 }] : [],
      needs: 'browser',
    })),
  )
  return { title, workloads }
}

const atlas = (name: string, description: string): Workload => ({
  name: `atlas/${name}`,
  description,
  size: 0,
  peers: [],
  needs: 'browser',
})

export const inBrowser: Group[] = [
  saving('indexeddb', 'Saving to IndexedDB in Chromium'),
  saving('local', 'Saving to localStorage in Chromium'),
  {
    title: 'Atlas in Chromium',
    workloads: [
      atlas('row', 'From Enter to paint, for an edit of one row'),
      atlas('bulk', 'From click to paint, for an edit of 1,000 rows'),
    ],
  },
]
