import type { Group, Workload } from '../types'
import { beats, count, short } from './notation'

const query = (name: string, description: string, lead?: number): Workload => ({
  name: `query/${name}`,
  description,
  size: 100_000,
  checks: name === 'load' ? 1 : 3,
  peers: ['tanstack', 'tinybase'],
  targets: lead ? [beats(lead, 'tanstack')] : [],
})

const firstUse = (size: number): Workload[] => [
  {
    name: `view/first-read/${short(size)}`,
    description: `The first read of a filtered, sorted view of ${count(size)} rows`,
    scenario: 'view/first-read',
    size,
    checks: 1,
    peers: ['recompute'],
    targets: [beats(1 / 2, 'recompute')],
  },
  {
    name: `view/first-edit/${short(size)}`,
    description: 'The first edit under that view',
    scenario: 'view/first-edit',
    size,
    peers: [],
    targets: [{ workload: `view/first-read/${short(size)}`, atMost: 0.05 }],
  },
]

export const queries: Group = {
  title: 'Live queries',
  workloads: [
    query('load', 'Load 100,000 rows; join them to 1,000 users, filter, sort and show 50', 3),
    query('edit', 'Edit a row that this query shows', 10),
    query('rename', 'Rename a user, sorted by that name', 10),
    query('search', 'A new search text', 20),
    query('user', 'Another user chosen', 500),
    query('no-match', 'The worst case: a search that matches nothing'),
    {
      ...query('memory', 'Memory of the tables and the query, less the rows themselves', 2),
      unit: 'bytes',
    },
    ...firstUse(100_000),
    ...firstUse(1_000_000),
  ],
}
