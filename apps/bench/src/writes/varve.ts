import { createStore, ImmutableMap, ImmutableVector, produce } from 'varve'
import * as data from '../scenarios/data'
import { idsAndScores, makeRows, rowPicker } from '../scenarios/data'
import { operation } from '../scenarios/operation'
import { plainScenarios, rescore, rescoreInLoop, type Produce } from '../scenarios/recipes'
import type { Scenarios } from '../types'

/** A store of rows, and an update of one among every `stride`th. */
export function table(size: number, stride = 1) {
  const store = createStore({ rows: ImmutableVector.from(makeRows(size)) })
  const nextIndex = rowPicker(size, stride)
  const edit = () => store.update((draft) => rescore(draft.rows.get(nextIndex())!))
  return { store, rows: store.at('rows'), nextIndex, edit }
}

export type Rows = ReturnType<typeof table>['rows']

export function watchRows(rows: Rows, stride: number) {
  const seen = { calls: 0, score: 0 }
  for (let index = 0; index < rows.get().size; index += stride) {
    rows.at(index).subscribe((row) => {
      seen.calls++
      seen.score = row!.score
    })
  }
  return seen
}

export const scenarios: Scenarios = {
  'update/deep': () => {
    const store = createStore(data.smallState())
    return operation(() => {
      store.update((draft) => void draft.user.settings.zoom++)
      return store.get()
    })
  },
  'update/row': ({ size }) => {
    const { store, edit } = table(size)
    return operation(() => (edit(), store.get().rows), idsAndScores)
  },
  'update/cursor': ({ size }) => {
    const { store, nextIndex } = table(size)
    return operation(() => {
      const index = nextIndex()
      const { score } = store.get().rows.get(index)!
      store.at('rows', index, 'score').set(data.nextScore(score))
      return store.get().rows
    }, idsAndScores)
  },
  'update/loop': ({ size }) => {
    const { store, nextIndex } = table(size)
    return operation(() => {
      store.update(({ rows }) => rescoreInLoop(rows, nextIndex()))
      return store.get().rows
    }, idsAndScores)
  },
  'update/scattered': ({ size }) => {
    const { store, nextIndex } = table(size)
    return operation(() => {
      store.update(({ rows }) => {
        for (let i = 0; i < data.SCATTERED_EDITS; i++) rescore(rows.get(nextIndex())!)
      })
      return store.get().rows
    }, idsAndScores)
  },
  'update/entity': ({ size }) => {
    const store = createStore({ byId: ImmutableMap.from(data.makeEntities(size)) })
    const nextKey = data.cycle(data.shuffled([...store.get().byId.keys()]))
    return operation(
      () => (store.update(({ byId }) => rescore(byId.get(nextKey())!)), store.get()),
      ({ byId }) => idsAndScores(byId.values()),
    )
  },
  subscribers: ({ size }) => {
    const { rows, edit } = table(size)
    const seen = watchRows(rows, 1)
    return operation(() => (edit(), seen))
  },
  ...plainScenarios(produce as Produce),
}
