import type { Group, Workload } from '../types'
import { beats, count, short } from './notation'

/** A workload at 1,000 and at 100,000 rows, with what is required of each size. */
const atBothSizes = (
  row: string,
  description: string,
  small: Partial<Workload>,
  large = small,
): Workload[] =>
  [1000, 100_000].map((size, isLarge) => ({
    name: `yjs/${row}-${short(size)}`,
    description: `${description} ${count(size)} rows`,
    scenario: `yjs/${row}`,
    size,
    peers: ['immer-yjs'],
    checks: 1,
    ...(isLarge ? large : small),
  }))

const edit = (row: string, description: string) =>
  atBothSizes(
    row,
    description,
    {},
    { targets: [beats(30, 'immer-yjs'), { workload: `yjs/${row}-1k`, atMost: 2 }] },
  )

const message: Partial<Workload> = { unit: 'bytes', targets: [{ under: 150 }] }

export const sharing: Group = {
  title: 'Sharing through Yjs',
  workloads: [
    ...edit('local', 'Edit a field and encode the update, in'),
    ...edit('remote', "Take in another client's edit of a field, in"),
    ...atBothSizes('edit-bytes', 'The update for an edit of a field, in', message),
    ...atBothSizes('move-bytes', 'The update for moving a row by ten places, in', message),
    ...atBothSizes('load', 'Decode and bind a document of', { targets: [beats(1, 'immer-yjs')] }),
    ...atBothSizes('load-used', 'The same, with each row added and then edited on its own:', {}),
  ],
}
