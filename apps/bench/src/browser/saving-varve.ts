import { createStore, ImmutableVector } from 'varve'
import { indexedDbStorage, persist, webStorage } from 'varve/persist'
import { nextScore, type Row } from '../scenarios/data'
import type { OpenSaved } from './saving-page'

export const open: OpenSaved = async (storage) => {
  const store = createStore({ rows: ImmutableVector.empty<Row>() })
  const { ready, flush } = persist(store, {
    key: 'bench',
    storage: storage === 'local' ? webStorage(localStorage) : indexedDbStorage(),
  })
  await ready
  return {
    fill(rows) {
      store.set({ rows: ImmutableVector.from(rows) })
      return flush()
    },
    edit(index) {
      store.update(({ rows }) => {
        const row = rows.get(index)!
        row.score = nextScore(row.score)
      })
      return flush()
    },
    rows: () => store.get().rows,
  }
}
