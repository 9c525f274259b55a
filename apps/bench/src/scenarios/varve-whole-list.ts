import { createHistory, createStore, ImmutableVector } from 'varve'
import type { Scenarios } from '../types'
import type { Row } from './data'
import { mapThenFilter, snapshotScenarios, timeAndBytes, type Rows } from './whole-list'

function storeOf(rows: Row[], undoable: boolean) {
  const store = createStore({ rows: ImmutableVector.from(rows) })
  if (undoable) createHistory(store)
  return store
}

export const varveWholeList: Scenarios = {
  ...snapshotScenarios((rows, undoable) => {
    const cursor = storeOf(rows, undoable).at('rows')
    return (change) => {
      cursor.set(change(cursor.get() as unknown as Rows) as never)
      return cursor.get() as unknown as Rows
    }
  }),
  ...timeAndBytes('draft', (rows, undoable) => {
    const store = storeOf(rows, undoable)
    return (id) => (store.update((draft) => mapThenFilter(draft as never, id)), store.get().rows)
  }),
}
