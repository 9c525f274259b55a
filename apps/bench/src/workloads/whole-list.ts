import type { Contender, Group, Workload } from '../types'

const timeAndBytes = (name: string, description: string, ...peers: Contender[]): Workload[] => [
  { name: `whole-list/${name}`, description, size: 100_000, peers, checks: 1 },
  {
    name: `whole-list/${name}-undo`,
    description: 'The memory of its undo step',
    unit: 'bytes',
    size: 100_000,
    peers,
    targets: [{ under: 20_000 }],
  },
]

export const wholeList: Group = {
  title: 'Changing one of 100,000 rows with a method that visits all',
  workloads: [
    ...timeAndBytes('map', 'Change a row with `map`', 'immutable'),
    ...timeAndBytes('filter', 'Remove a row with `filter`, and push one', 'immutable'),
    ...timeAndBytes('sort', 'Change a row of a sorted list, and `sort` again', 'immutable'),
    ...timeAndBytes(
      'draft',
      'Change a row with `map`, then `filter`, on a draft',
      'immer',
      'mutative',
    ),
  ],
}
