import { openDB, type DBSchema, type IDBPDatabase, type IDBPObjectStore } from 'idb'
import { unavailable } from '../errors'
import type { PersistStorage, StorageRecord } from './types'

/** Rows are numbered as they are added, which keeps the records of each key in order. */
interface Schema extends DBSchema {
  records: {
    key: number
    value: StorageRecord & { readonly key: string }
    indexes: { key: string; id: [key: string, id: string] }
  }
}

type Records<Mode extends IDBTransactionMode> = IDBPObjectStore<
  Schema,
  ['records'],
  'records',
  Mode
>

/** The numbers of a key's rows that follow row `after`, found without loading any text. */
async function rowsAfter(records: Records<'readonly'>, key: string, after: number) {
  const rows: number[] = []
  let cursor = await records.index('key').openKeyCursor(key, 'prev')
  for (; cursor && cursor.primaryKey > after; cursor = await cursor.continue()) {
    rows.push(cursor.primaryKey)
  }
  return rows.reverse()
}

/**
 * Saves to the IndexedDB database `name`, as a checkpoint and a log of changes, so that a save
 * costs what was changed. Loading is asynchronous: wait for `ready`.
 */
export function indexedDbStorage(name = 'varve'): PersistStorage {
  let database: IDBPDatabase<Schema> | undefined
  let opening: Promise<IDBPDatabase<Schema>> | undefined

  function close() {
    database?.close()
    database = opening = undefined
  }

  async function open() {
    if (typeof indexedDB === 'undefined') throw unavailable('IndexedDB')
    opening ??= openDB<Schema>(name, 1, {
      upgrade(created) {
        const records = created.createObjectStore('records', { autoIncrement: true })
        records.createIndex('key', 'key')
        records.createIndex('id', ['key', 'id'])
      },
      blocking: close,
      terminated: close,
    })
    return (database = await opening)
  }

  /** Resolves once the transaction is on disk. */
  async function transact<Mode extends IDBTransactionMode, T>(
    mode: Mode,
    work: (records: Records<Mode>) => Promise<T>,
  ): Promise<T> {
    try {
      // With the database open there is no await before the work: a closing page has no later turn.
      const opened = database ?? (await open())
      const transaction = opened.transaction('records', mode, { durability: 'strict' })
      return (await Promise.all([work(transaction.store), transaction.done]))[0]
    } catch (error) {
      // Browsers drop connections without notice. The next attempt opens a new one.
      close()
      throw error
    }
  }

  return {
    read: (key, after) =>
      transact('readonly', async (records) => {
        if (after === undefined) {
          const all = await records.index('key').getAll(key)
          return all.length > 0 ? all.map((row) => row.text) : undefined
        }
        const known = await records.index('id').getKey([key, after])
        if (known === undefined) return undefined
        const rows = await rowsAfter(records, key, known)
        return Promise.all(rows.map(async (row) => (await records.get(row))!.text))
      }),

    write: (key, record, last) =>
      transact('readwrite', async (records) => {
        const rows = await records.index('key').getAllKeys(key)
        if (last !== undefined) {
          const expected = last === null ? undefined : await records.index('id').getKey([key, last])
          if (rows.at(-1) !== expected || (last !== null && expected === undefined)) return false
        }
        // The new record goes first: should `add` throw, nothing has been deleted.
        await Promise.all([
          records.add({ key, ...record }),
          ...rows.map((row) => records.delete(row)),
        ])
        return true
      }),

    append: (key, record) =>
      transact('readwrite', async (records) => {
        const added = records.add({ key, ...record })
        // Without this, the browser waits to hear from the page again, which may be gone.
        records.transaction.commit()
        await added
      }),

    remove: (key) =>
      transact('readwrite', async (records) => {
        const rows = await records.index('key').getAllKeys(key)
        await Promise.all(rows.map((row) => records.delete(row)))
      }),
  }
}
