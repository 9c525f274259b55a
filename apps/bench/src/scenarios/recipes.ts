import type { Scenarios } from '../types'
import * as data from './data'
import { byScore, makeRows, nextScore, rowPicker, type Row } from './data'
import { operation } from './operation'

export type Produce = <T>(base: T, recipe: (draft: T) => void) => T

/** Recipes on plain data, the same for every library that has drafts. */
export function plainScenarios(produce: Produce): Scenarios {
  /** Each recipe starts from the same state, so the size is steady. */
  const onRows =
    (recipe: (draft: { rows: Row[] }, index: number) => void) =>
    ({ size }: { size: number }) => {
      const base = produce({ rows: [] as Row[] }, (draft) => void (draft.rows = makeRows(size)))
      const nextIndex = rowPicker(size)
      return operation(() => produce(base, (draft) => recipe(draft, nextIndex())))
    }

  return {
    'plain/add': onRows(({ rows }, score) => {
      rows.push({ id: -1, name: 'New', score, active: true })
    }),
    'plain/remove': onRows(({ rows }, index) => void rows.splice(index, 1)),
    'plain/filter': onRows((draft, id) => {
      draft.rows = draft.rows.filter((row) => row.id !== id)
    }),
    'plain/update': onRows(({ rows }, index) => void rows[index]!.score++),
    'plain/find': onRows(({ rows }, id) => void rows.find((row) => row.id === id)!.score++),
    'plain/sort': onRows(({ rows }) => void rows.sort(byScore)),
    'plain/object': ({ size }) => {
      let state = { byId: Object.fromEntries(data.makeEntities(size)) }
      const nextKey = data.cycle(data.shuffled(Object.keys(state.byId)))
      return operation(() => (state = produce(state, ({ byId }) => void byId[nextKey()]!.score++)))
    },
    'plain/load': ({ size }) => {
      const base = { rows: [] as Row[] }
      return operation(() => produce(base, (draft) => void (draft.rows = makeRows(size))))
    },
  }
}

export function rescore(row: Row) {
  row.score = nextScore(row.score)
}

export function rescoreInLoop(rows: Iterable<Row>, id: number) {
  for (const row of rows) if (row.id === id) rescore(row)
}

/** What Varve does with a store and its collections, done with `produce` on arrays and objects. */
export function updateScenarios(produce: Produce): Scenarios {
  const editRows = (size: number, edits: number) => {
    let state = { rows: makeRows(size) }
    const nextIndex = rowPicker(size)
    const recipe = ({ rows }: typeof state) => {
      for (let i = 0; i < edits; i++) rescore(rows[nextIndex()]!)
    }
    return operation(() => (state = produce(state, recipe)).rows, data.idsAndScores)
  }

  return {
    'update/deep': () => {
      let state = data.smallState()
      return operation(() => (state = produce(state, (draft) => void draft.user.settings.zoom++)))
    },
    'update/row': ({ size }) => editRows(size, 1),
    'update/loop': ({ size }) => {
      let state = { rows: makeRows(size) }
      const nextIndex = rowPicker(size)
      const recipe = ({ rows }: typeof state) => rescoreInLoop(rows, nextIndex())
      return operation(() => (state = produce(state, recipe)).rows, data.idsAndScores)
    },
    'update/scattered': ({ size }) => editRows(size, data.SCATTERED_EDITS),
    'update/entity': ({ size }) => {
      let state = { byId: Object.fromEntries(data.makeEntities(size)) }
      const nextKey = data.cycle(data.shuffled(Object.keys(state.byId)))
      return operation(
        () => (state = produce(state, ({ byId }) => rescore(byId[nextKey()]!))),
        ({ byId }) => data.idsAndScores(Object.values(byId)),
      )
    },
  }
}
