// The states that a storage holds, and the records that lead to them.
import type { VarveError } from '@varve/core'
import type { Settings } from '../settings'
import { takesParts } from '../storage/parts'
import type { Task } from '../task'
import type { Path } from '../values'
import type { Change } from './changes'
import { compareDefaults, deletedDefaults, stillMissing } from './defaults'
import { extend, type Lineage } from './ids'
import { extendJournal, type Journal, type Moment } from './journal'
import { writeLines } from './lines'
import { lengthOf, writeRecord, type ChangeHeader, type SplitRecord } from './records'

/** What a record costs besides its text, in characters' worth of reading. */
const RECORD_WEIGHT = 100
/** A log of this weight is quick to read, however small its checkpoint is. */
const SMALL_LOG = 32_000
/** A change is one text, which a storage takes and gives in one task. */
const LONGEST_CHANGE = 2 ** 22

/** One state that the storage holds or held. */
export interface Revision extends Lineage {
  readonly value: unknown
  /** The defaults that were deleted, including those that only another release of the app has. */
  readonly deleted: readonly Path[]
  /** The weight that the log may still gain before it is folded into a checkpoint. */
  readonly room: number
  /** This tab's history, if the log's last entries are its own. */
  readonly journal?: Journal | undefined
}

/** A record to write, and what the storage holds once it is in. */
export interface Prepared {
  readonly record: SplitRecord
  readonly revision: Revision
  readonly length: number
  /** The values that could not be stored, by their paths in the state. */
  readonly leftOut: readonly (readonly [Path, VarveError])[]
}

/** What is to be saved. */
export interface Content {
  readonly value: unknown
  readonly moment?: Moment | undefined
}

/** Folding at half of the checkpoint's size keeps loading linear, and saving amortised O(change). */
export const roomAfter = (checkpointLength: number) => Math.max(SMALL_LOG, checkpointLength / 2)

/** The length past which a checkpoint is the better record of a change. */
export const longestChange = ({ room }: Revision) =>
  Math.min(LONGEST_CHANGE, Math.max(SMALL_LOG, room))

/** The revision after a change of this length, still with the value of `base`. */
export function successor(base: Revision, { id, rescues }: ChangeHeader, length: number): Revision {
  const lineage = extend(rescues ? extend(base, rescues) : base, id)
  return { ...base, ...lineage, room: base.room - length - RECORD_WEIGHT }
}

function* writeBody(
  fields: { state: unknown } | { patches: readonly Change[] },
  deleted: readonly Path[],
  { value, moment }: Content,
  previous: Journal | undefined,
  limit: number,
  settings: Settings,
) {
  const [history, journal] = moment
    ? yield* extendJournal(previous, moment, value, settings)
    : [undefined, previous]
  const body = { ...fields, ...(deleted.length > 0 && { deleted }), ...(history && { history }) }
  const leftOut: [Path, VarveError][] = []
  const { codec } = settings
  const lines = yield* writeLines(body, codec, Math.min(limit, codec.maxLength), (path, error) => {
    if (path[0] === 'state') leftOut.push([path.slice(1), error])
    else if (path[0] === 'patches' && 'patches' in fields) {
      leftOut.push([[...fields.patches[path[1] as number]!.path, ...path.slice(3)], error])
    }
  })
  return { lines, journal, leftOut, length: lengthOf(lines) }
}

/** A record of a whole value, which follows `base`. */
export function* prepareCheckpoint(
  base: Revision,
  id: string,
  content: Content,
  settings: Settings,
) {
  const { missing } = yield* compareDefaults(settings.defaults, content.value)
  const deleted = [...base.deleted, ...missing]
  return yield* prepareFold({ ...base, ...extend(base, id), deleted }, content, settings)
}

/** A record of a whole value, under the id of `state`. */
export function* prepareFold(
  state: Revision,
  content: Content,
  settings: Settings,
): Task<Prepared> {
  const { id, after } = state
  const { value } = content
  const deleted = yield* stillMissing(value, state.deleted)
  const written = writeBody({ state: value }, deleted, content, undefined, Infinity, settings)
  const { lines, journal, leftOut, length } = yield* written
  const { version, storage } = settings
  const record = writeRecord({ id, version, after }, lines, takesParts(storage))
  const revision = { id, value, after, deleted, journal, room: roomAfter(length) }
  return { record, revision, length, leftOut }
}

/** A record of `patches`, which lead from `base` to the content. Throws `too-large` past `limit`. */
export function* prepareChange(
  base: Revision,
  header: Omit<ChangeHeader, 'base'>,
  patches: readonly Change[],
  content: Content,
  limit: number,
  settings: Settings,
): Task<Prepared> {
  const { value } = content
  const gone = deletedDefaults(settings.defaults, patches, value)
  const written = writeBody({ patches }, gone, content, base.journal, limit, settings)
  const { lines, journal, leftOut, length } = yield* written
  const full = { ...header, base: base.id }
  const record = writeRecord(full, lines)
  const deleted = gone.length > 0 ? base.deleted.concat(gone) : base.deleted
  const revision = { ...successor(base, full, record.text.length), value, deleted, journal }
  return { record, revision, length, leftOut }
}
