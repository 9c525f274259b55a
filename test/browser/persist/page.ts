// The page under test. The tests drive it through the globals that it sets.
import { createStore, ImmutableVector } from 'varve'
import { indexedDbStorage, persist, webStorage } from 'varve/persist'

const makeRows = (count: number) =>
  ImmutableVector.from(Array.from({ length: count }, (_, id) => ({ id, a: 0, b: 0, text: '' })))

/** Notes the size of each write. */
function observed(storage, sizes: number[]) {
  const observe = (method) => (key, record, last) => {
    sizes.push(record.text.length)
    return storage[method](key, record, last)
  }
  return { ...storage, write: observe('write'), append: observe('append') }
}

async function start({ kind, rows = 100, ...options }) {
  const store = createStore({ step: 0, x: 0, y: 0, rows: makeRows(rows) })
  const app = { store, errors: [], conflicts: [], sizes: [], migrated: 0 }
  const storage =
    kind === 'IndexedDB'
      ? observed(indexedDbStorage(), app.sizes)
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

Object.assign(globalThis, { start })
