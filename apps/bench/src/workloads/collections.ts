import type { Contender, Group, Workload } from '../types'
import { beats } from './notation'

const SIZE = 100_000
const MILLION = 1_000_000
/** A read gives little to compare, so many are compared. */
const READS = 1000

const vector = (name: string, description: string, rest?: Partial<Workload>): Workload => ({
  name: `vector/${name}`,
  description,
  size: SIZE,
  peers: ['immutable', 'list', 'array'],
  ...rest,
})

export const vectors: Group = {
  title: 'ImmutableVector of 100,000 numbers',
  workloads: [
    vector('get', 'Get at a random index', { checks: READS, targets: [beats(0.9, 'immutable')] }),
    vector('insert', 'Insert at a random index, keeping the original', {
      targets: [beats(1, 'list'), beats(1000, 'immutable')],
    }),
    vector('churn', 'Insert and remove at random, each on the last result'),
    vector('from', 'Build from an array'),
    vector('to-array', 'Convert to an array'),
    vector('iterate', 'Iterate with for...of'),
    vector('reduce', 'Reduce'),
    vector('map', 'Map'),
    vector('filter', 'Filter'),
    vector('push', 'Push all, one version each', { peers: ['immutable', 'list'] }),
    vector('push-handle', 'Push all through a handle'),
    vector('range', 'Take a random range'),
    vector('join', 'Join two halves'),
  ],
}

function keyed(prefix: string, title: string, peer: Contender): Group {
  const isMap = prefix.endsWith('map')
  const rows = {
    get: isMap ? 'Get a value' : 'Test a member',
    ...(isMap && { set: 'Replace a value' }),
    add: isMap ? 'Set a new key' : 'Add a member',
    delete: 'Delete',
    build: 'Build from shuffled input',
    ...(prefix.startsWith('sorted') && { 'build-sorted': 'Build from sorted input' }),
    iterate: 'Iterate with forEach',
  }
  const common = { size: SIZE, peers: [peer] }
  const timed = Object.entries(rows).map(([name, description]) => ({
    ...common,
    name: `${prefix}/${name}`,
    description,
    checks: name === 'get' ? READS : 2,
    targets: [beats(1, peer)],
  }))
  const bytes = { ...common, name: `${prefix}/bytes`, description: 'Memory for an entry' }
  return { title, workloads: [...timed, { ...bytes, unit: 'bytes' }] }
}

export const mapsAndSets: Group[] = [
  keyed('map', 'ImmutableMap of 100,000 strings, beside OrderedMap', 'immutable'),
  keyed('set', 'ImmutableSet of 100,000 strings, beside OrderedSet', 'immutable'),
  keyed('sorted-map', 'SortedMap of 100,000 numbers', 'btree'),
  keyed('sorted-set', 'SortedSet of 100,000 numbers', 'btree'),
]

const rotatedSet = (name: string, work: string, rest: Partial<Workload>): Workload => ({
  name: `buffers/set-${name}`,
  description: `RotatedArraySet of a million: ${work}`,
  size: MILLION,
  peers: ['array', 'sorted-set'],
  ...rest,
})

export const buffers: Group = {
  title: 'Buffers',
  workloads: [
    {
      name: 'buffers/rotated-vec',
      description: 'RotatedVec of a million: insert and remove at random',
      size: MILLION,
      peers: ['array'],
      targets: [beats(20, 'array')],
    },
    rotatedSet('add', 'add a member and delete it', { checks: 50, targets: [beats(10, 'array')] }),
    rotatedSet('has', 'has', { checks: READS }),
    rotatedSet('select', 'select', { checks: READS }),
    rotatedSet('bytes', 'memory for a member', { unit: 'bytes' }),
    {
      name: 'buffers/seg-vec',
      description: 'SegVec: the longest push on the way to 10 million',
      size: 10 * MILLION,
      peers: ['array'],
    },
    {
      name: 'buffers/tiny-vec',
      description: 'TinyVec: memory for each of a million three-item vectors',
      unit: 'bytes',
      size: MILLION,
      peers: ['array'],
    },
  ],
}
