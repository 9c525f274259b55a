import { applyPatches, deserialize, serialize, VarveError, type Patch } from '@varve/core'
import { codeOf } from '../errors'
import type { StorageRecord } from '../storage/types'
import type { PersistOptions } from '../types'
import { isObject, type Path } from '../values'
import { storablePatches } from './changes'
import { deletedDefaults, missingDefaults, stillMissing } from './defaults'
import { extend, type Lineage } from './ids'
import { bodyOf, corrupt, readHeader, writeRecord, type CheckpointHeader } from './records'
import { versionOf } from './upgrade'

/** What a record costs besides its text, in characters' worth of reading. */
const RECORD_WEIGHT = 100
/** A log of this weight is quick to read, however small its checkpoint is. */
const SMALL_LOG = 32_000
/** About the fewest characters that a patch takes. */
const PATCH_WEIGHT = 20

/** One state that the storage holds or held. */
export interface Revision extends Lineage {
  readonly value: unknown
  /** The defaults that were deleted, including those that only another release of the app has. */
  readonly deleted: readonly Path[]
  /** The weight that the log may still gain before it is folded into a checkpoint. */
  readonly room: number
}

/** A record to write, and what the storage holds once it is in. */
export interface Prepared {
  readonly record: StorageRecord
  readonly revision: Revision
}

/** Folding at half of the checkpoint's size keeps loading linear, and saving amortised O(change). */
const roomAfter = (checkpoint: string) => Math.max(SMALL_LOG, checkpoint.length / 2)

/** Whether a change is so large that a checkpoint is the better record of it. */
export const overflows = (base: Revision, changes: readonly Patch[], written?: Prepared) =>
  (written?.record.text.length ?? changes.length * PATCH_WEIGHT) > Math.max(SMALL_LOG, base.room)

const successor = (base: Revision, id: string, value: unknown, text: string): Revision => ({
  ...extend(base, id),
  value,
  deleted: base.deleted,
  room: base.room - text.length - RECORD_WEIGHT,
})

/** A record of the whole of `value`, which follows `base`. */
export function prepareCheckpoint(
  base: Revision,
  id: string,
  value: unknown,
  defaults: unknown,
  options: PersistOptions,
): Prepared {
  const deleted = [...base.deleted, ...missingDefaults(defaults, value)]
  return prepareFold({ ...extend(base, id), value, deleted }, options)
}

/** A record of the whole of a stored state, under the same id. */
export function prepareFold(state: Omit<Revision, 'room'>, options: PersistOptions): Prepared {
  const { id, after, value } = state
  const deleted = stillMissing(value, state.deleted)
  const body = serialize({ state: value, ...(deleted.length > 0 && { deleted }) }, options)
  const record = writeRecord({ id, version: versionOf(options), after }, body)
  return { record, revision: { id, value, after, deleted, room: roomAfter(record.text) } }
}

/** A record of `changes`, which lead from `base` to `value`. */
export function prepareChange(
  base: Revision,
  id: string,
  value: unknown,
  changes: readonly Patch[],
  defaults: unknown,
  options: PersistOptions,
): Prepared {
  const patches = storablePatches(changes, value, options)
  const deleted = deletedDefaults(defaults, patches)
  const body = serialize({ patches, ...(deleted.length > 0 && { deleted }) }, options)
  const record = writeRecord({ id, base: base.id }, body)
  const revision = successor(base, id, value, record.text)
  if (deleted.length === 0) return { record, revision }
  return { record, revision: { ...revision, deleted: base.deleted.concat(deleted) } }
}

function readBody(text: string, field: 'state' | 'patches', options: PersistOptions) {
  const body = deserialize(bodyOf(text), options)
  if (isObject(body) && field in body) {
    const { deleted = [], [field]: content } = body as Record<string, unknown>
    const isPath = (path: unknown) => Array.isArray(path) && !path.some(isObject)
    if (Array.isArray(deleted) && [...deleted].every(isPath)) {
      if (field === 'state' || Array.isArray(content)) {
        return { content, deleted: deleted as Path[] }
      }
    }
  }
  throw corrupt(`a record has no ${field}, or a malformed list of deleted defaults.`)
}

/** Whether an error means that the bytes are bad, rather than that this app cannot read them. */
export const isDamage = (error: unknown): error is VarveError =>
  ['invalid-data', 'invalid-patch'].includes(codeOf(error)!) ||
  // With a cause, it is this engine's call stack that was too small.
  (codeOf(error) === 'too-deep' && !(error as Error).cause)

/** The state in a checkpoint. */
export function readCheckpoint(
  text: string,
  { id, after, version }: CheckpointHeader,
  options: PersistOptions,
): Revision {
  if (version > versionOf(options)) {
    const reason = `it has version ${version}, and this app knows up to ${versionOf(options)}.`
    throw new VarveError('newer-version', reason)
  }
  const { content, deleted } = readBody(text, 'state', options)
  return { id, value: content, after, deleted, room: roomAfter(text) }
}

/**
 * Follows a log from `start`, up to the first damaged record. A record that was written on another
 * state than the one it follows lost a race, and is passed over. `sent` holds this tab's records.
 */
export function followLog(
  start: Revision,
  texts: readonly string[],
  sent: ReadonlyMap<string, Revision>,
  options: PersistOptions,
) {
  let revision = start
  let own: Revision | undefined
  let damage: VarveError | undefined
  let pending: { patches: Patch[]; deleted: Path[]; revision: Revision }[] = []
  try {
    for (const text of texts) {
      const header = readHeader(text)
      if (!('base' in header)) throw corrupt('its log holds a second checkpoint.')
      if (header.base !== revision.id) continue
      if (sent.has(header.id)) {
        own = sent.get(header.id)!
        revision = { ...successor(revision, header.id, own.value, text), deleted: own.deleted }
        pending = []
        start = revision
      } else {
        const body = readBody(text, 'patches', options)
        revision = successor(revision, header.id, undefined, text)
        pending.push({ patches: body.content as Patch[], deleted: body.deleted, revision })
      }
    }
  } catch (error) {
    if (!isDamage(error)) throw error
    damage = error
  }

  // All at once, so that each array or object is copied once and not once for each record.
  const applyFirst = (count: number): Revision => {
    if (count === 0) return start
    const changes = pending.slice(0, count)
    const patches = changes.flatMap((change) => change.patches)
    const deleted = changes.flatMap((change) => change.deleted)
    return {
      ...changes.at(-1)!.revision,
      value: applyPatches(start.value, patches),
      deleted: deleted.length > 0 ? start.deleted.concat(deleted) : start.deleted,
    }
  }
  // If a patch does not fit, halving finds the last record that does.
  revision = start
  let [good, bad] = [0, pending.length + 1]
  for (let count = pending.length; count > good; count = (good + bad) >>> 1) {
    try {
      revision = applyFirst(count)
      good = count
    } catch (error) {
      damage = corrupt(`a change does not fit the state. ${(error as Error).message}`)
      bad = count
    }
  }
  return { revision, own, damage }
}
