import type { Group } from '../types'
import { beats, count, short } from './notation'

const merge = (size: number) => ({
  name: `merge/${short(size)}`,
  description: `Merge two single edits of ${count(size)} rows`,
  scenario: 'merge',
  size,
  peers: [],
  checks: 1,
})

const refetch = (name: string, description: string) => ({
  name: `reconcile/${name}`,
  description: `Reconcile 100,000 fresh rows ${description}`,
  size: 100_000,
  peers: ['tanstack-query'] as const,
  checks: 1,
})

export const merging: Group = {
  title: 'Merging and refetching',
  workloads: [
    merge(1000),
    { ...merge(1_000_000), targets: [{ workload: 'merge/1k', atMost: 3 }] },
    { ...refetch('equal', 'that are all equal'), targets: [beats(1, 'tanstack-query')] },
    { ...refetch('edited', 'of which 1 in 100 differs'), targets: [beats(1, 'tanstack-query')] },
    refetch('reordered', 'in another order; Varve keeps every row, the peer none'),
  ],
}
