import { setImmediate } from 'node:timers/promises'
import { createHistory, createStore, ImmutableMap, ImmutableVector, view } from 'varve'
import { growth } from '../statistics'
import type { Reading } from '../types'
import { byScore, cycle, idsAndScores, makeRows, random, times, type Row } from './data'
import { liveBytes } from './memory'
import { rescore } from './recipes'

const ROWS = 2000
const SAMPLES = 20

/** Keeps `count` things open. Each call of the result closes the oldest and opens a new one. */
function rotating(count: number, open: () => () => void) {
  const nextSlot = cycle(times(count, () => ({ close: open() })))
  return () => {
    const slot = nextSlot()
    slot.close()
    slot.close = open()
  }
}

/** The growth of the heap over many updates, while everything that watches them comes and goes. */
export async function soak(updates: number): Promise<Reading> {
  const pick = random()
  const store = createStore({
    rows: ImmutableVector.from(makeRows(ROWS)),
    sessions: ImmutableMap.empty<number, number>(),
  })
  const rows = store.at('rows')
  const ranked = () =>
    view(rows)
      .filter((row) => row.active)
      .sortBy((row) => row.score)
  let step = 0
  let calls = 0
  const listener = () => void calls++

  // These two stay for the whole run, where a leak inside them would add up.
  const lasting = ranked()
  lasting.subscribe(listener)
  const history = createHistory(store, { limit: 100 })

  const rotateRow = rotating(200, () => rows.at(pick(ROWS)).subscribe(listener))
  const rotateKey = rotating(50, () => store.at('sessions', step + 10).subscribe(listener))
  const nextView = cycle([
    () => ranked().subscribe(listener),
    () =>
      view(rows)
        .groupBy((row) => row.score % 16)
        .subscribe(listener),
    () =>
      view(rows)
        .sum((row) => row.score)
        .subscribe(listener),
  ])
  const rotateView = rotating(3, () => nextView()())
  const rotateHistory = rotating(1, () => createHistory(rows, { limit: 50 }).dispose)

  function update() {
    store.update((draft) => {
      if (step % 10 !== 0) return rescore(draft.rows.get(pick(ROWS))!)
      const row: Row = { id: step, name: 'New', score: pick(1e6), active: step % 20 === 0 }
      draft.rows.remove(pick(ROWS)).insert(pick(ROWS), row)
      draft.sessions.set(step, step).delete(step - 1000)
    })
    if (step % 10 === 0) for (const rotate of [rotateRow, rotateKey]) rotate()
    if (step % 100 === 5) history.undo()
    if (step % 2500 === 0) for (const rotate of [rotateView, rotateHistory]) rotate()
  }

  const samples: number[] = []
  while (samples.length < SAMPLES) {
    for (; step < ((samples.length + 1) * updates) / SAMPLES; step++) update()
    // Each history queues a microtask, which keeps it alive until the program yields.
    await setImmediate()
    samples.push(liveBytes())
  }
  const expected = [...rows.get()].filter((row) => row.active).sort(byScore)
  if (String(idsAndScores(lasting.get())) !== String(idsAndScores(expected))) {
    throw new Error('After the soak, the view differs from a recompute.')
  }
  const note = `heap in MB: ${samples.map((bytes) => (bytes / 1e6).toFixed(2)).join(', ')}`
  return { value: growth(samples), result: calls, note }
}
