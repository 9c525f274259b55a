// The page under test. The tests drive it through the globals that it sets.
import * as core from 'varve'
import * as saving from 'varve/persist'
import * as released from '../../golden/persist/release-0.1.0.js'
import { holdNextCheckpoint } from './hold-write'

const makeRows = (count: number) =>
  Array.from({ length: count }, (_, id) => ({ id, a: 0, b: 0, text: '' }))

/** Notes the size of each write. */
function observed(storage, sizes: number[]) {
  const observe = (method) =>
    new Proxy(storage[method], {
      apply(write, _, args) {
        sizes.push(JSON.stringify(args[1]).length)
        return write(...args)
      },
    })
  return { ...storage, write: observe('write'), append: observe('append') }
}

/** `isOld` runs release 0.1.0. A tab that `isDeaf` hears of no other tab's saves. */
async function start({ kind, rows = 100, isOld = false, isDeaf = false, ...options }) {
  const library = isOld ? released : { ...core, ...saving }
  const { createStore, ImmutableMap, ImmutableVector } = library
  const { indexedDbStorage, persist, webStorage } = library
  if (isDeaf) Object.defineProperty(BroadcastChannel.prototype, 'onmessage', { set() {} })
  const store = createStore({
    ...{ step: 0, x: 0, y: 0, extra: null },
    rows: ImmutableVector.from(makeRows(rows)),
    entries: ImmutableMap.empty(),
  })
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

Object.assign(globalThis, { start, holdNextCheckpoint, createHistory: core.createHistory })
