import { createStore, ImmutableVector } from 'varve'
import { syncYjs } from 'varve/yjs'
import type { Doc } from 'yjs'
import { nextScore, type Row } from './data'
import { sharingScenarios } from './sharing'

function bind(doc: Doc, rows: Row[] = []) {
  const store = createStore({ rows: ImmutableVector.from(rows) })
  syncYjs(store, doc)
  const rescore = (index: number) =>
    store.update((draft) => {
      const row = draft.rows.get(index)!
      row.score = nextScore(row.score)
    })
  return { store, rescore }
}

export const varveSharing = sharingScenarios({
  create: bind,
  grow(doc, rows) {
    const { store, rescore } = bind(doc)
    for (const row of rows) {
      store.update((draft) => void draft.rows.push(row))
      rescore(row.id)
    }
  },
  open(doc) {
    const { store, rescore } = bind(doc)
    const rows = store.at('rows')
    return {
      rows: rows.get,
      rescore,
      move: (from, to) => rows.set(rows.get().remove(from).insert(to, rows.get().get(from)!)),
    }
  },
})
