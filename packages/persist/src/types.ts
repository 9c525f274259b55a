import type { MergeConflict, Readable, SerializeOptions, VarveError } from '@varve/core'
import type { PersistStorage } from './storage/types'

// Declared as methods, so that a user's function may give its parameter any type.
type Migration = { step(stored: unknown): unknown }['step']
type Check = { check(value: unknown): unknown }['check']

/** The part of a Standard Schema (Zod, Valibot, ArkType and others) that is used. */
interface Schema {
  readonly '~standard': { validate(value: unknown): Verdict | Promise<Verdict> }
}

export interface Verdict {
  readonly value?: unknown
  readonly issues?: readonly {
    readonly message: string
    readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[]
  }[]
}

/** Where and how `persist` saves. */
export interface PersistOptions extends SerializeOptions {
  /** The name of the data in the storage. Tabs that use the same key stay in step. */
  readonly key: string
  /** `webStorage(...)`, `indexedDbStorage()` or your own. `undefined` counts as unavailable. */
  readonly storage: PersistStorage | undefined
  /** The version of the state's shape. The default is the highest migration, or 1. */
  readonly version?: number
  /** `migrations[n]` is given the state of version `n - 1` and returns that of version `n`. */
  readonly migrations?: { readonly [version: number]: Migration }
  /** Checks loaded data: a Standard Schema, or a function that throws or returns `false`. */
  readonly validate?: Schema | Check
  /** Is told why data was not loaded or not saved. The default writes to the console. */
  readonly onError?: (error: VarveError) => void
  /** Is given the version that lost, where two changes to one value could not both be kept. The default logs a warning. */
  readonly onConflict?: (conflict: MergeConflict) => void
}

/** `'saving'` lasts from an edit until it is durable, and `'error'` until a save succeeds. */
export type PersistStatus = 'loading' | 'saved' | 'saving' | 'error'

/** What `persist` returns. Methods work when taken off the object. */
export interface Persistence {
  /** Resolves once stored data is in the store, or has failed to load. Never rejects. */
  readonly ready: Promise<void>
  /** Whether the storage has everything that the store has. */
  readonly status: Readable<PersistStatus>
  /** Saves now. Resolves when every earlier edit is durable, and rejects if it cannot be. */
  flush(): Promise<void>
  /** Deletes the stored data, readable or not, and puts the defaults back, in every tab. */
  reset(): Promise<void>
  /** Saves what is waiting, then leaves the store and the storage alone. */
  dispose(): void
}
