import type {
  History,
  MergeConflict,
  Readable,
  SerializeOptions,
  Snapshot,
  VarveError,
} from '@varve/core'
import type { KeyOf, Schema, ValueAt } from '@varve/core/internal'
import type { PersistStorage } from './storage/types'

// Declared as methods, so that a user's function may give its parameter any type.
type Migration = { step(stored: unknown): unknown }['step']
type Check = { check(value: unknown): unknown }['check']

/** The keys of an object or a map. What a sequence or a set holds has no name. */
type NameIn<T> = T extends { readonly '~shape': { readonly kind: infer Kind } }
  ? Kind extends 'map'
    ? KeyOf<T>
    : never
  : T extends ReadonlyMap<infer Key, unknown>
    ? Key
    : T extends readonly unknown[] | ReadonlySet<unknown>
      ? never
      : KeyOf<T>

/** The paths through objects and maps. Keys below the fourth are not checked. */
type PathIn<T, Above extends unknown[] = []> = unknown extends T
  ? readonly unknown[]
  : Above['length'] extends 4
    ? readonly unknown[]
    : NameIn<T> extends infer Key
      ? Key extends unknown
        ? readonly [Key] | readonly [Key, ...PathIn<ValueAt<T, Key>, [...Above, Key]>]
        : never
      : never

type KeysOrPaths<T> = readonly (unknown extends T ? T : NameIn<T> | PathIn<T>)[]

/** Where and how `persist` saves a `T`. Without a type, the options suit any store. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- untyped options must fit a store of any type
export interface PersistOptions<T = any> extends SerializeOptions {
  /** The name of the data in the storage. Tabs that use the same key stay in step. */
  readonly key: string
  /** `webStorage(...)`, `indexedDbStorage()` or your own. `undefined` counts as unavailable. */
  readonly storage: PersistStorage | undefined
  /** Saves only these keys or paths. Loading leaves the rest alone. */
  readonly pick?: KeysOrPaths<T>
  /** Never saves these keys or paths, and loading leaves them alone. */
  readonly omit?: KeysOrPaths<T>
  /** What fills in missing keys, and what `reset` puts back. The default is the present value. */
  readonly defaults?: unknown extends T ? T : T | Snapshot<T>
  /** With `false`, stored data loads as it is, with no keys filled in from the defaults. */
  readonly fillDefaults?: boolean
  /** Turns another library's text under the key into a state, once. The text is kept aside. */
  readonly importFrom?: (text: string) => unknown
  /** With `false`, this tab shows no changes from others. Its saves still keep them. */
  readonly tabs?: boolean
  /** A history of the same store, whose steps are saved too, so that undo works after a reload. */
  readonly history?: Pick<History<unknown>, 'clear'> & Readable<unknown>
  /** The version of the state's shape. The default is the highest migration, or 1. */
  readonly version?: number
  /** `migrations[n]` is given the state of version `n - 1` and returns that of version `n`. */
  readonly migrations?: { readonly [version: number]: Migration }
  /** Checks data as it is loaded and saved: a Standard Schema, or a function that throws or returns `false`. */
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
  /** How much of the stored data has been loaded, from 0 to 1. */
  readonly progress: Readable<number>
  /** Saves now. Resolves when every earlier edit is durable, and rejects if it cannot be. */
  flush(): Promise<void>
  /** Deletes the stored data, readable or not, and puts the defaults back: here at once, then in every tab. */
  reset(): Promise<void>
  /**
   * Puts the defaults back at once and loads another key. Earlier edits are saved under the old
   * one. Resolves when both are done, and rejects if those edits could not be saved.
   *
   * @example await saved.switchKey(`user-${id}`)
   */
  switchKey(key: string): Promise<void>
  /** Saves what is waiting, then leaves the store and the storage alone. */
  dispose(): void
}
