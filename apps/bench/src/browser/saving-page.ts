// Runs in the page.
import { idsAndScores, makeRows, rowPicker, type Row } from '../scenarios/data'
import { median } from '../statistics'
import type { Reading } from '../types'

export interface SavingJob {
  readonly storage: 'indexeddb' | 'local'
  readonly unit: 'time' | 'bytes'
  readonly size: number
}

/** Opens a store on what the storage holds. Its writes resolve once they are durable. */
export type OpenSaved = (storage: SavingJob['storage']) => Promise<{
  fill(rows: Row[]): Promise<unknown>
  edit(index: number): Promise<unknown>
  rows(): Iterable<Row>
}>

const WARM_UP = 5
const EDITS = 30

/** Counts the UTF-8 bytes of all that is handed to either storage from now on. */
export function countWrites() {
  const written = { bytes: 0 }
  const textOf = (value: unknown) => (typeof value === 'string' ? value : JSON.stringify(value))
  function spy<Name extends string>(prototype: Record<Name, CallableFunction>, name: Name) {
    prototype[name] = new Proxy(prototype[name], {
      apply(write, receiver, args: unknown[]) {
        written.bytes += new Blob(args.map(textOf)).size
        return Reflect.apply(write, receiver, args)
      },
    })
  }
  spy(IDBObjectStore.prototype, 'add')
  spy(IDBObjectStore.prototype, 'put')
  spy(Storage.prototype, 'setItem')
  return written
}

const isQuotaError = (error: unknown): boolean =>
  error instanceof Error && (error.name === 'QuotaExceededError' || isQuotaError(error.cause))

export async function measureSaving(open: OpenSaved, job: SavingJob): Promise<Reading> {
  const saved = await open(job.storage)
  try {
    await saved.fill(makeRows(job.size))
  } catch (error) {
    if (!isQuotaError(error)) throw error
    return { value: null, result: null, note: 'over the quota' }
  }
  const nextIndex = rowPicker(job.size)
  for (let i = 0; i < WARM_UP; i++) await saved.edit(nextIndex())
  const written = job.unit === 'bytes' ? countWrites() : undefined
  const samples: number[] = []
  for (let i = 0; i < EDITS; i++) {
    const start = performance.now()
    await saved.edit(nextIndex())
    samples.push((performance.now() - start) * 1e6)
  }
  const value = written ? written.bytes / EDITS : median(samples)
  // What is compared is what a second store loads, so an edit that was not saved shows.
  return { value, result: String(idsAndScores((await open(job.storage)).rows())) }
}
