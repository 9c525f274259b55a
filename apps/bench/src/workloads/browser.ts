import type { Group, Workload } from '../types'
import { beats, count, short } from './notation'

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

const PHASES = {
  first: 'the first save of',
  load: 'loading',
  'load-map': 'loading a map of',
  compact: 'compaction of',
}
const LONG_TASK = 50e6

const largeState: Group = {
  title: 'A large state in IndexedDB in Chromium',
  workloads: [
    ...Object.entries(PHASES).flatMap(([phase, name]) =>
      (['task', 'total'] as const).map((figure): Workload => ({
        name: `save/${phase}-${figure}-1m`,
        description: `${figure === 'task' ? 'The longest task in' : 'All of'} ${name} 1,000,000 rows`,
        scenario: `save/${phase}-${figure}`,
        size: 1_000_000,
        peers: ['released'],
        targets: [figure === 'task' ? { under: LONG_TASK } : beats(1, 'released')],
        needs: 'browser',
      })),
    ),
    {
      name: 'save/move',
      description: 'Bytes to save a move of one of four columns, with 100,000 rows in all',
      unit: 'bytes',
      size: 100_000,
      peers: ['released'],
      targets: [{ under: 1000 }],
      needs: 'browser',
    },
  ],
}

const atlas = (name: string, description: string): Workload => ({
  name: `atlas/${name}`,
  description,
  size: 0,
  peers: [],
  needs: 'browser',
})

const ATLAS_ACTIONS = {
  'sort-population': 'sorting by population, up and down',
  'sort-name': 'sorting by name with a collator, up, down and off',
  search: 'typing three letters of a search, and deleting them',
  'sort-found': 'sorting a search result by name and by country, with the feed on',
  edit: 'the first edit, and moving a place to another country',
  bulk: 'an edit of 1,000 sorted rows',
  undo: 'undoing that edit',
  'delete-all': 'deleting all places, and undoing that',
  'delete-found': 'deleting the places that match "san", and undoing that',
  'delete-most': 'deleting the places that match "a", and undoing that',
  reload: 'a reload, once the rows show',
}

function bothHooks(task: 'edit' | 'mount', description: string): Workload[] {
  const common = { size: 5000, peers: [], needs: 'browser' } as const
  const plain = `hooks/${task}-plain`
  return [
    { ...common, name: plain, description: `${description}, with varve/react` },
    {
      ...common,
      name: `hooks/${task}-context`,
      description: `${description}, with varve/react and any context in each row`,
    },
    {
      ...common,
      name: `hooks/${task}-concurrent`,
      description: `${description}, with varve/concurrent`,
      targets: [{ workload: plain, atMost: 1.5 }],
    },
  ]
}

export const inBrowser: Group[] = [
  saving('indexeddb', 'Saving to IndexedDB in Chromium'),
  largeState,
  saving('local', 'Saving to localStorage in Chromium'),
  {
    title: 'React hooks in Chromium',
    workloads: [
      ...bothHooks('edit', 'Edit and render one of 5,000 mounted rows'),
      ...bothHooks('mount', 'Mount 5,000 rows'),
    ],
  },
  {
    title: 'Atlas in Chromium',
    workloads: [
      atlas('row', 'From Enter to paint, for an edit of one row'),
      atlas('bulk', 'From click to paint, for an edit of 1,000 rows'),
      ...Object.entries(ATLAS_ACTIONS).map(([name, action]) => ({
        ...atlas(`task-${name}`, `The longest task in ${action}`),
        targets: [{ under: LONG_TASK }],
      })),
      atlas('task-splash', 'The longest task in all of a reload, the splash screen included'),
    ],
  },
]
