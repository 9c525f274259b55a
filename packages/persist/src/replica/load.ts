// From all the texts under a key to a state that this app can take.
import { VarveError } from '@varve/core'
import { failure } from '../errors'
import type { Settings } from '../settings'
import { withNewDefaults } from '../stored/defaults'
import { isDamage, Log } from '../stored/log'
import { isForeign, lengthOf, readHeader } from '../stored/records'
import type { Revision } from '../stored/revision'
import { migrate, validate } from '../stored/upgrade'
import { wait, type Task } from '../task'
import type { Replica } from './replica'

/** What the texts are. With none of these, the key holds nothing. */
export interface Opened {
  readonly log?: Log
  readonly imported?: Revision
  /** Why nothing could be read. */
  readonly damage?: VarveError
}

/** Whether a text is whole JSON that holds something. A damaged record never is. */
function isWellFormed(text: string): boolean {
  try {
    return JSON.parse(text) !== null
  } catch {
    return false
  }
}

function* importText(text: string, { importFrom, selection }: Settings): Task<unknown> {
  if (!importFrom) {
    const reason =
      'another program wrote it. Take it over with the option importFrom, or use another key.'
    throw new VarveError('invalid-data', reason)
  }
  let value
  try {
    value = yield* wait(importFrom(text))
  } catch (cause) {
    throw failure('migration-failed', 'importFrom threw', cause)
  }
  if (value !== undefined) return selection.take(value)
  throw new VarveError('migration-failed', 'importFrom returned nothing. Return the state.')
}

/** Decodes the texts. Throws if they are sound but this app cannot take them. */
export function* open(replica: Replica, texts: readonly string[]): Task<Opened> {
  const { settings, head, empty, outbox, events } = replica
  const [first] = texts
  if (first === undefined) return {}
  // A tab that is already running has a better state than a foreign text, so that counts as damage.
  if (!head.id && texts.length === 1 && typeof first === 'string' && first && isForeign(first)) {
    if (isWellFormed(first) || (settings.importFrom && !first.startsWith('{"varve'))) {
      return { imported: { ...empty, value: yield* importText(first, settings) } }
    }
  }
  const total = lengthOf(texts)
  let read = 0
  const onRead = (length: number) => events.onProgress((read += length) / total)
  try {
    // A closing tab can add a change just after a reset. It applies to nothing.
    if (replica.keepsLog && texts.every((text) => 'base' in readHeader(text))) return {}
    return { log: yield* Log.open(texts, outbox.sent, settings, onRead) }
  } catch (error) {
    if (!isDamage(error)) throw error
    return { damage: error }
  }
}

/** Migrates a stored state, and gives it with the value that has the defaults and is valid. */
export function* upgrade(replica: Replica, stored: Revision, version: number) {
  const { settings, base } = replica
  const { codec, merging, defaults, fillDefaults } = settings
  let value = yield* migrate(stored.value, version, settings)
  if (replica.loaded) value = merging.reuse(base, value)
  if (codec.hasReadGaps) value = merging.keepUnstorable(base, value)
  const revision = { ...stored, value }
  if (fillDefaults !== false) value = yield* withNewDefaults(defaults, value, stored.deleted)
  yield* validate(settings.selection.take(value, value), settings)
  return { revision, value }
}
