import { bind } from 'immer-yjs'
import { Array as SharedArray, Map as SharedMap, type Doc } from 'yjs'
import { nextScore, type Row } from '../scenarios/data'
import { sharingScenarios } from '../scenarios/sharing'

// The library takes JSON types, which an interface is not.
type State = { rows: Pick<Row, keyof Row>[] }

const binderOf = (doc: Doc) => bind<State>(doc.getMap('state'))

export const scenarios = sharingScenarios({
  create: (doc, rows) => binderOf(doc).update((draft) => void (draft.rows = rows)),
  // Through the binding each of these writes is O(n), so the same document is made without it.
  grow(doc, rows) {
    const list = doc.getMap('state').set('rows', new SharedArray<SharedMap<unknown>>())
    for (const row of rows) {
      const fields = new SharedMap<unknown>(Object.entries(row))
      list.insert(list.length, [fields])
      fields.set('score', nextScore(row.score))
    }
  },
  open(doc) {
    const { get, update } = binderOf(doc)
    return {
      rows: () => get().rows,
      rescore: (index) =>
        update(({ rows }) => void (rows[index]!.score = nextScore(rows[index]!.score))),
      move: (from, to) => update(({ rows }) => void rows.splice(to, 0, ...rows.splice(from, 1))),
    }
  },
})
