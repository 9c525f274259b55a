import { action, computed, extendObservable, reaction } from 'mobx'
import * as data from '../scenarios/data'
import { idsAndScores, makeRows, rowPicker, type Row } from '../scenarios/data'
import { operation } from '../scenarios/operation'
import { rescore } from '../scenarios/recipes'
import type { Scenarios } from '../types'

// Objects without a proxy, in a plain array, are the fastest that MobX can observe.
const observableRows = (size: number) =>
  makeRows(size).map((row) =>
    extendObservable({ id: row.id, name: row.name }, { score: row.score, active: row.active }),
  )

function watchRows(rows: Row[], stride: number) {
  const seen = { calls: 0, score: 0 }
  for (let index = 0; index < rows.length; index += stride) {
    const row = rows[index]!
    reaction(
      () => row.score,
      (score) => {
        seen.calls++
        seen.score = score
      },
    )
  }
  return seen
}

/** The reaction keeps the computed alive. Each score is read once, and not in each comparison. */
function watchRanking(source: () => Row[]) {
  const ranking = computed(() =>
    source()
      .map(({ id, score }) => ({ id, score }))
      .sort(data.byScore),
  )
  let shown: { id: number; score: number }[] = []
  reaction(
    () => ranking.get(),
    (value) => (shown = value),
  )
  return () => shown
}

const edit = action(rescore)

export const scenarios: Scenarios = {
  subscribers: ({ size }) => {
    const rows = observableRows(size)
    const seen = watchRows(rows, 1)
    const nextIndex = rowPicker(size)
    return operation(() => (edit(rows[nextIndex()]!), seen))
  },
  view: ({ size }) => {
    const rows = observableRows(size)
    const active = computed(() => rows.filter((row) => row.active))
    const shown = watchRanking(() => active.get())
    const nextIndex = rowPicker(size, 2)
    return operation(() => (edit(rows[nextIndex()]!), shown()), idsAndScores)
  },
  path: ({ size }) => {
    const stride = size / data.WATCHED_ROWS
    const rows = observableRows(size)
    const seen = watchRows(rows, stride)
    const shown = watchRanking(() => rows)
    const nextIndex = rowPicker(size, stride)
    // MobX has no history. A list of old values is the cheapest that can undo.
    const undo: [Row, number][] = []
    return operation(
      () => {
        const row = rows[nextIndex()]!
        if (undo.push([row, row.score]) > data.UNDO_LIMIT) undo.shift()
        edit(row)
      },
      () => [seen, undo.length, idsAndScores(shown())],
    )
  },
}
