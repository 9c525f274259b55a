// Runs in the page, with this build of Varve or with the last release.
import type * as core from 'varve'
import type * as saving from 'varve/persist'
import { entityKey, makeEntities, makeRows, type Row } from '../scenarios/data'
import type { Reading } from '../types'
import { countWrites } from './saving-page'

type Library = typeof core & typeof saving

export interface LargeStateJob {
  readonly phase: 'first' | 'load' | 'load-map' | 'compact' | 'move'
  /** For a move, the figure is bytes. */
  readonly figure: 'total' | 'task'
  readonly size: number
}

const COLUMNS = 4
/** This many notes, each with a character for every row, outgrow half of the checkpoint. */
const NOTES = 30

/** The nanoseconds that `work` takes, or the most for which it keeps a message waiting. */
async function time(figure: LargeStateJob['figure'], work: () => Promise<unknown>) {
  const start = performance.now()
  let [last, longest] = [start, 0]
  const { port1, port2 } = new MessageChannel()
  function tick() {
    const now = performance.now()
    longest = Math.max(longest, now - last)
    last = now
    if (figure === 'task') port2.postMessage(0)
  }
  port1.onmessage = tick
  tick()
  await work()
  tick()
  port1.close()
  return (figure === 'task' ? longest : last - start) * 1e6
}

/** The page is reloaded between the two steps. */
export function largeStateSteps(library: Library, { phase, figure, size }: LargeStateJob) {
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
      return time(figure, flush)
    }
    const [rows, count] = [makeRows(size), phase === 'move' ? COLUMNS : 1]
    const columns = Array.from({ length: count }, (_, at) =>
      column(at, rows.slice((at * size) / count, ((at + 1) * size) / count)),
    )
    store.at('columns').set(ImmutableVector.from(columns))
    return time(figure, flush)
  }

  async function measure(firstSave: number) {
    let saved!: saving.Persistence
    const load = await time(figure, () => (saved = open()).ready)
    if (phase === 'first') return firstSave
    if (phase === 'load' || phase === 'load-map') return load
    if (phase === 'move') {
      const written = countWrites()
      store.update(({ columns }) => void columns.move(0, 2))
      await saved.flush()
      return written.bytes
    }
    let worst = 0
    for (let count = 0; count < NOTES; count++) {
      store.at('note').set(`${count}`.padEnd(size, '.'))
      worst = Math.max(worst, await time(figure, saved.flush))
    }
    return worst
  }

  return {
    saveRows,
    async read(firstSave: number): Promise<Reading> {
      const value = await measure(firstSave)
      const sums = Array.from(store.get().columns, ({ id, rows }) => [
        id,
        rows.reduce((sum, row) => sum + row.score, 0),
      ])
      const { byKey } = store.get()
      return { value, result: [sums, byKey.size, byKey.get(entityKey(size - 1))?.score ?? null] }
    },
  }
}
