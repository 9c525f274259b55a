import { fromJS, List, OrderedMap } from 'immutable'
import * as data from '../scenarios/data'
import { idsAndScores, makeRows, rescored, rowPicker, type Row } from '../scenarios/data'
import { operation } from '../scenarios/operation'
import type { Scenarios } from '../types'

// Rows stay plain objects, and are read and set directly: both beat Records and `updateIn`.
const rescore = (rows: List<Row>, index: number) => rows.set(index, rescored(rows.get(index)!))

function editRows(size: number, edit: (rows: List<Row>, nextIndex: () => number) => List<Row>) {
  let state = { rows: List(makeRows(size)) }
  const nextIndex = rowPicker(size)
  return operation(
    () => (state = { ...state, rows: edit(state.rows, nextIndex) }).rows,
    idsAndScores,
  )
}

export const scenarios: Scenarios = {
  'update/deep': () => {
    let state = fromJS(data.smallState())
    const path = ['user', 'settings', 'zoom']
    return operation(() => (state = state.updateIn(path, (zoom) => (zoom as number) + 1)))
  },
  'update/row': ({ size }) => editRows(size, (rows, nextIndex) => rescore(rows, nextIndex())),
  'update/cursor': ({ size }) => editRows(size, (rows, nextIndex) => rescore(rows, nextIndex())),
  'update/scattered': ({ size }) =>
    editRows(size, (rows, nextIndex) =>
      rows.withMutations((mutable) => {
        for (let i = 0; i < data.SCATTERED_EDITS; i++) rescore(mutable, nextIndex())
      }),
    ),
  'update/entity': ({ size }) => {
    let state = { byId: OrderedMap(data.makeEntities(size)) }
    const nextKey = data.cycle(data.shuffled([...state.byId.keys()]))
    return operation(
      () => {
        const key = nextKey()
        return (state = { ...state, byId: state.byId.set(key, rescored(state.byId.get(key)!)) })
      },
      ({ byId }) => idsAndScores(byId.values()),
    )
  },
}
