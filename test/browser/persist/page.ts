// The page under test. The tests drive it through the globals that it sets.
import { createStore, ImmutableVector } from 'varve'
import { indexedDbStorage, persist, webStorage } from 'varve/persist'

const makeRows = (count: number) =>
  ImmutableVector.from(Array.from({ length: count }, (_, id) => ({ id, a: 0, b: 0, text: '' })))

/** Reports each write as it starts and ends, so that a test can act in the middle of one. */
function observed(storage, log: (event: string) => void, sizes: number[]) {
  const observe = (method) => async (key, record, last) => {
    sizes.push(record.text.length)
    const writing = storage[method](key, record, last)
    log(`${method} started`)
    const result = await writing
    log(`${method} ended`)
    return result
  }
  return { ...storage, write: observe('write'), append: observe('append') }
}

async function start({ kind, rows = 100, log = false, ...options }) {
  const store = createStore({ step: 0, x: 0, y: 0, rows: makeRows(rows) })
  const app = { store, errors: [], conflicts: [], sizes: [], migrated: 0 }
  const storage =
    kind === 'IndexedDB'
      ? observed(indexedDbStorage(), log ? console.log : () => {}, app.sizes)
      : webStorage(() => globalThis[kind])
  const saved = persist(store, {
    key: 'app',
    storage,
    migrations:
      options.version === 2 ? { 2: (old) => (app.migrated++, { ...old, x: old.x + 1 }) } : {},
    onError: (error) => app.errors.push(error.code),
    onConflict: (conflict) => app.conflicts.push(conflict),
    ...options,
  })
  Object.assign(globalThis, { app, store, saved })
  await saved.ready
}

/** One commit, which touches the counter and a row. The whole state follows from the counter. */
function advance(draft) {
  const step = ++draft.step
  const row = draft.rows.get((step * 7919) % draft.rows.size)
  row.a++
  row.text = String(step).padEnd(1000, '.')
}

/** Whether the state is exactly what its count of steps leads to. */
function isCommittedState(): boolean {
  const state = globalThis.store.get()
  const expected = createStore({ step: 0, x: 0, y: 0, rows: makeRows(state.rows.size) })
  expected.update((draft) => {
    while (draft.step < state.step) advance(draft)
  })
  return expected.get().rows.equals(state.rows)
}

/** Commits and flushes without end, and says which step is durable. */
async function churn() {
  for (;;) {
    for (let count = 0; count < 8; count++) globalThis.store.update(advance)
    const { step } = globalThis.store.get()
    const flushed = globalThis.saved.flush()
    globalThis.store.update(advance)
    await flushed
    console.log(`flushed ${step}`)
  }
}

Object.assign(globalThis, { start, churn, isCommittedState })
