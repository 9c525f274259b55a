import { openDB } from 'idb'
import { createJSONStorage, persist, type StateStorage } from 'zustand/middleware'
import { createStore } from 'zustand/vanilla'
import { rescored, type Row } from '../scenarios/data'
import type { OpenSaved } from './saving-page'

/** Zustand has no IndexedDB storage of its own. This one is as durable as Varve's. */
async function indexedDb(): Promise<StateStorage> {
  const database = await openDB('zustand', 1, { upgrade: (db) => db.createObjectStore('states') })
  return {
    getItem: async (key) => (await database.get('states', key)) ?? null,
    removeItem: (key) => database.delete('states', key),
    setItem(key, text) {
      const transaction = database.transaction('states', 'readwrite', { durability: 'strict' })
      const put = transaction.store.put(text, key)
      transaction.commit()
      return Promise.all([put, transaction.done])
    },
  }
}

export const open: OpenSaved = async (storage) => {
  const area = storage === 'local' ? localStorage : await indexedDb()
  const store = createStore(
    persist(() => ({ rows: [] as Row[] }), {
      name: 'bench',
      storage: createJSONStorage(() => area),
      skipHydration: true,
    }),
  )
  await store.persist.rehydrate()
  // Under `persist`, `setState` returns what the storage's `setItem` does.
  return {
    fill: async (rows) => store.setState({ rows }),
    edit: async (index) =>
      store.setState(({ rows }) => ({ rows: rows.with(index, rescored(rows[index]!)) })),
    rows: () => store.getState().rows,
  }
}
