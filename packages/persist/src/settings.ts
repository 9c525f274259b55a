import { serialize, type Cursor } from '@varve/core'
import {
  insideOf,
  isValidator,
  levelOf,
  refuse,
  settle,
  inDevelopment,
  warnOfUnknownOptions,
  type Settled,
} from '@varve/core/internal'
import { unavailable } from './errors'
import { mergingFor, type Merging } from './merging'
import { selectionOf, type Selection } from './selection'
import type { PersistStorage } from './storage/types'
import { Codec } from './stored/codec'
import { versionOf } from './stored/upgrade'
import type { PersistOptions } from './types'

/** The options, checked and filled in, and what follows from them and from the store. */
export interface Settings extends PersistOptions {
  readonly storage: PersistStorage
  readonly version: number
  /** The saved part of the defaults. */
  readonly defaults: unknown
  readonly level: Settled
  readonly selection: Selection
  readonly codec: Codec
  readonly merging: Merging
}

function noStorage(): never {
  throw unavailable('The storage')
}

const NO_STORAGE: PersistStorage = { read: noStorage, write: noStorage, remove: noStorage }

function check(isSound: unknown, fault: string) {
  if (!isSound) refuse(`persist: ${fault}`)
}

export const checkKey = (key: unknown) =>
  check(typeof key === 'string' && key, 'key must be a string that is not empty.')

export function settingsFor(cursor: Cursor<unknown>, options: PersistOptions): Settings {
  const { key, storage = NO_STORAGE, validate, importFrom, history, pick, omit } = options ?? {}
  check(typeof cursor?.onCommit === 'function', 'the first argument must be a store or a cursor.')
  checkKey(key)
  check(
    [storage?.read, storage?.write, storage?.remove].every((f) => typeof f === 'function'),
    'storage needs read, write and remove. Pass webStorage(localStorage) or keyValueStorage(area).',
  )
  check(!validate || isValidator(validate), 'validate must be a Standard Schema or a function.')
  check(!importFrom || typeof importFrom === 'function', 'importFrom must be a function.')
  check(
    !history || insideOf(history)?.source.root === cursor.root,
    'history must come from createHistory, for the same store.',
  )
  warnOfUnknownOptions('persist', options, [
    ...(['key', 'storage', 'pick', 'omit', 'defaults', 'fillDefaults', 'importFrom'] as const),
    ...(['tabs', 'history', 'version', 'migrations', 'validate', 'onError', 'onConflict'] as const),
    ...(['types', 'orders', 'maxLength'] as const),
  ])
  const version = versionOf(options)
  inDevelopment((warn) => {
    if (version !== 1 || !options.migrations?.[1] || options.version || importFrom) return
    warn(
      'persist: a state that was saved with no version is version 1 already, so migration 1 will not run on it. Number your first migration 2, or pass version: 1.',
    )
  })
  // Checks `types`, `orders` and `maxLength` now, and not at the first save.
  serialize(null, options)

  const { rowId } = cursor.root
  const level = levelOf(cursor)
  const selection = selectionOf(pick, omit)
  const whole = options.defaults === undefined ? cursor.get() : settle(options.defaults, level)
  const codec = new Codec(options)
  const merging = mergingFor(rowId, codec)
  const defaults = selection.take(whole)
  return { ...options, storage, version, defaults, level, selection, codec, merging }
}
