import type { ImmutableMap, Readable, SerializeOptions, Snapshot, VarveError } from '@varve/core'
import type { Schema } from '@varve/core/internal'

// Declared as a method, so that a user's function may give its parameters any type.
type Check = { check(value: unknown, accepted: unknown): unknown }['check']

/**
 * The settings of `presence`.
 *
 * @example presence(provider.awareness, store.at('me'), { validate: User })
 */
export interface PresenceOptions extends Pick<SerializeOptions, 'types' | 'orders'> {
  /** Where the data goes in the document or the awareness state. The default is `'varve'`. */
  readonly name?: string
  /**
   * A Standard Schema, or a function that throws or returns `false`. It must answer at once. A
   * function also gets the last value that it accepted, so that it can check only what differs.
   */
  readonly validate?: Schema | Check
  /** Is told why something was not taken in or not sent. The default writes to the console. */
  readonly onError?: (error: VarveError) => void
}

/**
 * The settings of `syncYjs`. Give every client the same.
 *
 * @example syncYjs(store.at('board'), doc, { version: 2, text: [['cards', '*', 'notes']] })
 */
export interface YjsOptions extends PresenceOptions {
  /** The version of the state's shape, 1 by default. A client stops at a document with a higher one. */
  readonly version?: number
  /** The paths whose strings merge by character. `'*'` stands for any key or index. */
  readonly text?: readonly (readonly (string | number)[])[]
}

/**
 * Whether the cursor and the local document agree, which says nothing of the network. `'paused'`
 * is during a devtools jump, and after `dispose`.
 *
 * @example const isBroken = link.status.get() === 'error'
 */
export type YjsStatus = 'synced' | 'paused' | 'error'

/**
 * What `syncYjs` returns. Methods work when taken off the object.
 *
 * @example const { status, dispose } = syncYjs(store, doc)
 */
export interface YjsLink {
  /** Whether the cursor and the document agree. */
  readonly status: Readable<YjsStatus>
  /** Leaves the cursor and the document alone from now on. Destroying the document does so too. */
  dispose(): void
}

/**
 * What the other clients have published, by their Yjs client ids.
 *
 * @example const names = [...others.get().values()].map((user) => user.name)
 */
export interface Presence<T> extends Readable<ImmutableMap<number, Snapshot<T>>> {
  /** Withdraws this client's value, and stops listening. */
  dispose(): void
}
