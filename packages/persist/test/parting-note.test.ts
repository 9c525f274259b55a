import { IDBFactory, IDBKeyRange } from 'fake-indexeddb'
import { readFileSync } from 'node:fs'
import { indexedDbStorage } from 'varve/persist'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { codes, loadTab, reload, seed } from './support'

/** Made on { rows: [{ id: 1, n: 0 }], zoom: 1, grid: true }: edits the row, adds one, deletes `grid`. */
const note = readFileSync(
  new URL('../../../test/golden/persist/v2-note.jsonl', import.meta.url),
  'utf8',
)
const NAME = 'varve.note["varve","app"]1:k3v9q0d1mb-1'
const edited = [
  { id: 1, n: 5 },
  { id: 2, n: 0 },
]

let items
beforeEach(() => {
  items = Object.create({
    getItem: (name) => items[name] ?? null,
    removeItem: (name) => delete items[name],
  })
  const globals = { indexedDB: new IDBFactory(), IDBKeyRange, document: {}, localStorage: items }
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value)
})
afterEach(() => vi.unstubAllGlobals())

it('stands for the stored state if there is none, whatever the defaults are now', async () => {
  items[NAME] = note
  const defaults = { rows: [{ id: 7, n: 0 }], zoom: 1, grid: true, added: 1 }
  const expected = { rows: edited, zoom: 1, added: 1 }
  expect(await reload(indexedDbStorage(), defaults)).toEqual(expected)
  expect(Object.keys(items)).toEqual([])
  expect(await reload(indexedDbStorage(), defaults)).toEqual(expected)
})

it("is not overridden by a store's own value that differs from `defaults`", async () => {
  items[NAME] = note
  const defaults = { rows: [], zoom: 0 }
  const tab = await loadTab(indexedDbStorage(), { rows: [], zoom: 3 }, { defaults })
  expect([tab.store.get(), tab.conflicts]).toEqual([{ rows: edited, zoom: 1 }, []])
})

it('is merged with what is stored, and reports what it overwrites', async () => {
  const storage = await seed(indexedDbStorage(), { rows: [{ id: 1, n: 9 }], zoom: 2, grid: true })
  items[NAME] = note
  const tab = await loadTab(storage, null)
  expect(tab.store.get()).toEqual({ rows: edited, zoom: 2 })
  expect(tab.conflicts).toEqual([{ path: ['rows', 0, 'n'], kept: 5, lost: 9 }])
})

it('is migrated by steps that change their argument', async () => {
  const options = { migrations: { 2: (old) => (old.rows.forEach((row) => (row.n += 1)), old) } }
  const storage = await seed(indexedDbStorage(), { rows: [{ id: 1, n: 0 }], zoom: 2, grid: true })
  items[NAME] = note
  const tab = await loadTab(storage, null, options)
  const rows = edited.map((row) => ({ ...row, n: row.n + 1 }))
  expect([tab.store.get(), tab.conflicts]).toEqual([{ rows, zoom: 2 }, []])
})

it('is left for the later release that wrote it', async () => {
  items[NAME] = note.replace('"version":1', '"version":2')
  expect(await reload(indexedDbStorage(), { zoom: 1 })).toEqual({ zoom: 1 })
  expect(Object.keys(items)).toEqual([NAME])
})

it('is kept aside and reported if it is damaged', async () => {
  const storage = await seed(indexedDbStorage(), { zoom: 2 })
  const damaged = (items[NAME] = note.slice(0, -20))
  const tab = await loadTab(storage, null)
  expect([tab.store.get(), codes(tab), Object.keys(items)]).toEqual([{ zoom: 2 }, ['conflict'], []])
  expect(await storage.read('app.unreadable.1')).toEqual([damaged])
})
