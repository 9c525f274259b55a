// Runs in the page, with this build of Varve or with the last release.
import type * as core from 'varve'
import type * as saving from 'varve/persist'
import { entityKey, makeEntities, makeRows, type Row } from '../scenarios/data'
import { countWrites } from './saving-page'

type Library = typeof core & typeof saving

export interface LargeStateJob {
  readonly phase: 'first' | 'load' | 'load-map' | 'compact' | 'move'
  readonly size: number
}

const COLUMNS = 4
/** This many notes, each with a character for every row, outgrow half of the checkpoint. */
const NOTES = 30

/** The nanoseconds that `work` takes. It starts in a task of its own, after the mark `name`. */
async function time(name: string, work: () => Promise<unknown>) {
  performance.mark(name)
  await new Promise((resolve) => setTimeout(resolve))
  const start = performance.now()
  await work()
  return (performance.now() - start) * 1e6
}

/** The page is reloaded after `saveRows`. The steps give nanoseconds, or bytes for a move. */
export function largeStateSteps(library: Library, { phase, size }: LargeStateJob) {
  const { createStore, ImmutableMap, ImmutableVector, indexedDbStorage, persist } = library
  const column = (id: number, rows: Row[]) => ({ id: `c${id}`, rows: ImmutableVector.from(rows) })
  const store = createStore({
    columns: ImmutableVector.of(column(0, [])),
    byKey: ImmutableMap.empty<string, Row>(),
    note: '',
  })
  const open = () => persist(store, { key: 'bench', storage: indexedDbStorage() })

  async function saveRows() {
    const { ready, flush } = open()
    await ready
    if (phase === 'load-map') {
      store.at('byKey').set(ImmutableMap.from(makeEntities(size)))
      return time('first', flush)
    }
    const [rows, count] = [makeRows(size), phase === 'move' ? COLUMNS : 1]
    const columns = Array.from({ length: count }, (_, at) =>
      column(at, rows.slice((at * size) / count, ((at + 1) * size) / count)),
    )
    store.at('columns').set(ImmutableVector.from(columns))
    return time('first', flush)
  }

  async function reopen() {
    let saved!: saving.Persistence
    const load = await time('load', () => (saved = open()).ready)
    if (phase !== 'move' && phase !== 'compact') return load
    if (phase === 'move') {
      const written = countWrites()
      store.update(({ columns }) => void columns.move(0, 2))
      await saved.flush()
      return written.bytes
    }
    let worst = 0
    for (let count = 0; count < NOTES; count++) {
      store.at('note').set(`${count}`.padEnd(size, '.'))
      worst = Math.max(worst, await time(phase, saved.flush))
    }
    return worst
  }

  return {
    saveRows,
    reopen,
    summary() {
      const sums = Array.from(store.get().columns, ({ id, rows }) => [
        id,
        rows.reduce((sum, row) => sum + row.score, 0),
      ])
      const { byKey } = store.get()
      return [sums, byKey.size, byKey.get(entityKey(size - 1))?.score ?? null]
    },
  }
}
