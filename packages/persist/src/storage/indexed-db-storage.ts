// Rows are numbered as they are added, which keeps the texts of each key in order. A record in
// parts takes several rows, and its id is on the last.
import { isFull, unavailable } from '../errors'
import { lengthOf, type SplitRecord } from '../stored/records'
import { TAKE_LOSS, type KnowsOfLoss } from './loss'
import { NOTE_BOX, type LeftRecord } from './note-box'
import { TAKES_PARTS } from './parts'
import { spareCopiesFor } from './spare-copies'
import type { PersistStorage, StorageRecord } from './types'

/** About this many characters are asked for at a time, judging by the rows that came before. */
const CHARACTERS_AT_ONCE = 4_000_000
const FIRST_ROWS = 8
const MAX_ROWS = 1024
/** Rows are numbered from one. */
const NO_ROW = 0

/** What Chromium adds to the event when it has deleted a corrupt database. */
interface DataLoss {
  readonly dataLoss?: 'none' | 'total'
  readonly dataLossMessage?: string
}

const answerOf = <T>(request: IDBRequest<T>) =>
  new Promise<T>((resolve, reject) => {
    request.onsuccess = () => resolve(request.result)
    request.onerror = () => reject(request.error)
  })

const rowsOf = (records: IDBObjectStore, key: string) =>
  answerOf(records.index('key').getAllKeys(key)) as Promise<number[]>

const rowWithId = (records: IDBObjectStore, key: string, id: string) =>
  answerOf(records.index('id').getKey([key, id])) as Promise<number | undefined>

/** The numbers of a key's rows that follow row `after`, found without loading any text. */
async function rowsAfter(records: IDBObjectStore, key: string, after: number) {
  const rows: number[] = []
  const request = records.index('key').openKeyCursor(key, 'prev')
  for (let cursor; (cursor = await answerOf(request)); cursor.continue()) {
    if ((cursor.primaryKey as number) <= after) break
    rows.push(cursor.primaryKey as number)
  }
  return rows.reverse()
}

/** Ranges that cover these rows and no others. */
function rangesOf(rows: readonly number[]): IDBKeyRange[] {
  const ranges: IDBKeyRange[] = []
  for (let start = 0, end = 1; start < rows.length; end++) {
    if (rows[end] === rows[end - 1]! + 1) continue
    ranges.push(IDBKeyRange.bound(rows[start], rows[end - 1]))
    start = end
  }
  return ranges
}

/** Reads a little at a time, because Chromium may hand over all open answers in one task. */
async function textsOf(records: IDBObjectStore, rows: readonly number[]) {
  const texts: string[] = []
  for (let start = 0, count = FIRST_ROWS; start < rows.length;) {
    const ranges = rangesOf(rows.slice(start, (start += count)))
    const answers = await Promise.all(ranges.map((range) => answerOf(records.getAll(range))))
    const found = answers.flat().map((row) => (row as SplitRecord).text)
    texts.push(...found)
    const growth = Math.min(2, CHARACTERS_AT_ONCE / lengthOf(found))
    count = Math.min(MAX_ROWS, Math.ceil(count * growth) || 1)
  }
  return texts
}

function deleteRows(records: IDBObjectStore, rows: readonly number[]) {
  for (const range of rangesOf(rows)) records.delete(range)
}

/** Resolves once a transaction has ended, with whether it was committed. */
const endOf = (transaction: IDBTransaction) =>
  new Promise<boolean>((resolve) => {
    transaction.oncomplete = () => resolve(true)
    transaction.onabort = () => resolve(false)
  })

/**
 * Firefox counts the journal of a failed write against the quota, so that not even a deletion fits.
 * It frees that in the connection's next writing transaction, which may only delete.
 */
async function reclaimSpace(database: IDBDatabase) {
  const transaction = database.transaction('records', 'readwrite')
  transaction.objectStore('records').delete(NO_ROW)
  await endOf(transaction)
}

/**
 * Saves to the IndexedDB database `name`, as a checkpoint and a log of changes, so that a save
 * costs what was changed. Loading is asynchronous: wait for `ready`.
 *
 * @example
 * await persist(store, { key: 'app', storage: indexedDbStorage('my-app') }).ready
 */
export function indexedDbStorage(name = 'varve'): PersistStorage {
  let database: IDBDatabase | undefined
  let opening: Promise<IDBDatabase> | undefined
  let loss: { reason: string; toldKeys: Set<string> } | undefined

  const spares = spareCopiesFor(name)

  function close() {
    database?.close()
    database = opening = undefined
  }

  async function open() {
    if (typeof indexedDB === 'undefined') throw unavailable('IndexedDB')
    if (!opening) {
      const request = indexedDB.open(name, 1)
      request.onupgradeneeded = (event) => {
        const { dataLoss, dataLossMessage = '' } = event as DataLoss
        if (dataLoss === 'total') loss = { reason: dataLossMessage, toldKeys: new Set() }
        const records = request.result.createObjectStore('records', { autoIncrement: true })
        records.createIndex('key', 'key')
        records.createIndex('id', ['key', 'id'])
      }
      opening = answerOf(request)
    }
    database = await opening
    database.onversionchange = database.onclose = close
    return database
  }

  /** Resolves once the transaction is on disk. */
  async function transact<T>(
    mode: IDBTransactionMode,
    work: (records: IDBObjectStore) => Promise<T>,
  ): Promise<T> {
    const begin = (opened: IDBDatabase) =>
      opened.transaction('records', mode, { durability: 'strict' })
    let transaction: IDBTransaction | undefined
    try {
      // With the database open there is no await before the work: a closing page has no later turn.
      transaction = database && begin(database)
    } catch {
      // Browsers drop connections without notice.
      close()
    }
    let ended: Promise<boolean> | undefined
    try {
      const started = (transaction ??= begin(await open()))
      const done = (ended = endOf(started)).then((isCommitted) => {
        if (!isCommitted) throw started.error ?? new Error('The transaction was aborted.')
      })
      return (await Promise.all([work(started.objectStore('records')), done]))[0]
    } catch (error) {
      // A failed request says only that it was aborted. Its transaction says why.
      const cause = transaction?.error ?? error
      try {
        transaction?.abort()
      } catch {
        // It has ended already.
      }
      if (transaction && isFull(cause)) {
        await ended
        await reclaimSpace(transaction.db).catch(() => {})
      }
      close()
      throw cause
    }
  }

  const write = (key: string, { id, text, parts = [] }: SplitRecord, last?: string | null) =>
    transact('readwrite', async (records) => {
      const rows = await rowsOf(records, key)
      if (last !== undefined) {
        const expected = last === null ? undefined : await rowWithId(records, key, last)
        if (rows.at(-1) !== expected || (last !== null && expected === undefined)) return false
      }
      deleteRows(records, rows)
      // One part in each task, and all in one transaction.
      const texts = [text, ...parts]
      for (const part of texts.slice(0, -1)) await answerOf(records.add({ key, text: part }))
      records.add({ key, id, text: texts.at(-1) })
      records.transaction.commit()
      return true
    })

  function append(key: string, { id, text }: StorageRecord) {
    const adding = transact('readwrite', async (records) => {
      records.add({ key, id, text })
      // Without this, the browser waits to hear from the page again, which may be gone.
      records.transaction.commit()
    })
    return spares.cover(key, { id, text }, adding)
  }

  /** Adds those that have not arrived. If there is no room, they wait for a later read. */
  async function addSpares(key: string, copies: readonly LeftRecord[]) {
    try {
      await transact('readwrite', async (records) => {
        // With no checkpoint, the data has been deleted since.
        if ((await answerOf(records.index('key').getKey(key))) === undefined) return
        for (const { id, text } of copies) {
          if ((await rowWithId(records, key, id)) === undefined) records.add({ key, id, text })
        }
      })
    } catch (error) {
      if (isFull(error)) return
      throw error
    }
    for (const copy of copies) copy.discard()
  }

  const storage: PersistStorage & KnowsOfLoss = {
    async read(key, after) {
      const copies = spares.find(key)
      if (copies.length > 0) await addSpares(key, copies)
      return transact('readonly', async (records) => {
        if (after === undefined) {
          const rows = await rowsOf(records, key)
          return rows.length > 0 ? textsOf(records, rows) : undefined
        }
        const known = await rowWithId(records, key, after)
        return known === undefined ? known : textsOf(records, await rowsAfter(records, key, known))
      })
    },

    write: Object.assign(write, { [TAKES_PARTS]: true }),

    append: Object.assign(append, { [NOTE_BOX]: spares.notes }),

    remove(key) {
      for (const left of [...spares.find(key), ...spares.notes.find(key)]) left.discard()
      return transact('readwrite', async (records) =>
        deleteRows(records, await rowsOf(records, key)),
      )
    },

    watch: spares.watch,

    [TAKE_LOSS](key) {
      if (!loss || loss.toldKeys.has(key)) return undefined
      loss.toldKeys.add(key)
      return loss.reason
    },
  }
  return storage
}
