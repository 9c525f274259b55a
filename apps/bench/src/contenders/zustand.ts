import { enableArrayMethods, setAutoFreeze } from 'immer'
import { temporal } from 'zundo'
import { immer } from 'zustand/middleware/immer'
import { createStore, type StoreApi } from 'zustand/vanilla'
import { savingScenarios } from '../browser/saving'
import * as data from '../scenarios/data'
import { makeRows, rowPicker, type Row } from '../scenarios/data'
import { operation } from '../scenarios/operation'
import { rescore } from '../scenarios/recipes'
import type { Scenarios } from '../types'

setAutoFreeze(false)
enableArrayMethods()

interface State {
  rows: Row[]
}

/** The least that a selector for each row can do. */
function watchRows(store: Pick<StoreApi<State>, 'subscribe'>, size: number, stride: number) {
  const seen = { calls: 0, score: 0 }
  for (let index = 0; index < size; index += stride) {
    store.subscribe(({ rows }, previous) => {
      if (rows[index] === previous.rows[index]) return
      seen.calls++
      seen.score = rows[index]!.score
    })
  }
  return seen
}

export const scenarios: Scenarios = {
  subscribers: ({ size }) => {
    const store = createStore<State>()(immer(() => ({ rows: makeRows(size) })))
    const seen = watchRows(store, size, 1)
    const nextIndex = rowPicker(size)
    return operation(() => (store.setState(({ rows }) => rescore(rows[nextIndex()]!)), seen))
  },
  path: ({ size }) => {
    const stride = size / data.WATCHED_ROWS
    const store = createStore<State>()(
      temporal(
        immer(() => ({ rows: makeRows(size) })),
        { limit: data.UNDO_LIMIT },
      ),
    )
    const seen = watchRows(store, size, stride)
    let shown: Row[] = []
    store.subscribe(({ rows }) => (shown = rows.toSorted(data.byScore)))
    const nextIndex = rowPicker(size, stride)
    return operation(
      () => store.setState(({ rows }) => rescore(rows[nextIndex()]!)),
      () => [seen, store.temporal.getState().pastStates.length, data.idsAndScores(shown)],
    )
  },
  ...savingScenarios('zustand'),
}
