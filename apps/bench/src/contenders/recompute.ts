// What an app does with immutable arrays and no library.
import * as data from '../scenarios/data'
import { idsAndScores, makeRows, rescored, rowPicker, type Row } from '../scenarios/data'
import { operation } from '../scenarios/operation'
import type { Scenarios } from '../types'

const ranking = (rows: Row[]) => rows.filter((row) => row.active).sort(data.byScore)
const edit = (rows: Row[], index: number) => rows.with(index, rescored(rows[index]!))

function changedScores(before: Row[], after: Row[]) {
  const changes = []
  for (let i = 0; i < after.length; i++) {
    if (before[i] !== after[i]) changes.push([[i, 'score'], after[i]!.score])
  }
  return changes
}

export const scenarios: Scenarios = {
  view: ({ size }) => {
    let rows = makeRows(size)
    const nextIndex = rowPicker(size, 2)
    return operation(() => ranking((rows = edit(rows, nextIndex()))), idsAndScores)
  },
  'view/first-read': ({ size }) => {
    const rows = makeRows(size)
    return operation(() => ranking(rows), idsAndScores)
  },
  'view/rebuild': ({ size }) => {
    const nextVersion = data.cycle(data.twoVersions(size))
    return operation(() => ranking(nextVersion()), idsAndScores)
  },
  diff: ({ size }) => {
    const base = makeRows(size)
    const nextIndex = rowPicker(size)
    const nextVersion = data.cycle(data.times(data.DIFFED_VERSIONS, () => edit(base, nextIndex())))
    return operation(() => changedScores(base, nextVersion()))
  },
}
