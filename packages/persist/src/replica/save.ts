// Makes the live value durable, as a change if the storage keeps a log, or else as a checkpoint.
import { DEVELOPMENT } from '@varve/core/internal'
import { codeOf, failure, isFull, isTooLarge, notKept } from '../errors'
import { isLargeChange, storableChanges, type Change } from '../stored/changes'
import {
  longestChange,
  prepareChange,
  prepareCheckpoint,
  prepareFold,
  type Content,
  type Prepared,
} from '../stored/revision'
import { validate } from '../stored/upgrade'
import { BREAK, runNow, wait, type Task } from '../task'
import type { Tip } from './outbox'
import { holdNote } from './parting-note'
import { pull } from './pull'
import { MAX_ATTEMPTS, type Replica } from './replica'

/** After finding this many changes, the page has a turn before they are written. */
const MANY_CHANGES = 200
/** With no lock, a tab that saves without pause can win every race. That is no fault of the storage. */
const MAX_LOST_RACES = 1000

/** One try at saving. It is behind, and writes nothing, once the page has sent a change past it. */
interface Attempt {
  readonly content: Content
  /** The record that must still be the newest. */
  readonly last: Replica['last']
  isBehind(): boolean
}

const contentOf = ({ live, history }: Replica): Content => ({
  value: live.get(),
  moment: history?.moment(),
})

/** Throws if the next load would refuse the value. */
function* check({ settings }: Replica, value: unknown): Task<true> {
  try {
    yield* validate(value, settings)
    return true
  } catch (cause) {
    throw failure('validation-failed', `The state was not saved as "${settings.key}"`, cause)
  }
}

/** Writes a checkpoint, unless another tab has written meanwhile. */
function* replace(replica: Replica, prepared: Prepared, attempt: Attempt): Task<boolean> {
  const { settings, outbox, head, base } = replica
  const { record, revision } = prepared
  if (attempt.isBehind()) return false
  if (revision.id !== head.id) outbox.addCheckpoint(head, revision)
  if ((yield* wait(settings.storage.write(settings.key, record, attempt.last))) === false)
    return false
  outbox.sent.delete(record.id)
  if (!replica.keepsLog) replica.recent.add(record.id, head, base, revision.value)
  replica.moveTo(revision)
  replica.last = record.id
  replica.outdated = false
  replica.faults.verdict = undefined
  replica.faults.noteLeftOut(prepared)
  replica.confirm(revision, prepared.length)
  return true
}

function* writeWhole(replica: Replica, attempt: Attempt): Task<boolean> {
  const { head, settings, outbox } = replica
  const { value, moment } = attempt.content
  const id = replica.nextId()
  let prepared
  try {
    prepared = yield* prepareCheckpoint(head, id, attempt.content, settings)
    return yield* replace(replica, prepared, attempt)
  } catch (error) {
    if (!isTooLarge(error) || !moment?.steps.length) throw error
    // The state matters more than its history, which may be what does not fit.
    const count = outbox.count
    const content = { value, moment: { ...moment, steps: [] } }
    const isWritten = yield* writeWhole(replica, {
      ...attempt,
      content,
      isBehind: () => outbox.count !== count,
    })
    if (isWritten) outbox.sent.delete(id)
    return isWritten
  }
}

/** The checkpoint keeps the id of the head, so tabs that have that state need not read it. */
function* fold(replica: Replica, attempt: Attempt): Task {
  const { head, settings } = replica
  const content = { ...attempt.content, value: head.value }
  yield* replace(replica, yield* prepareFold(head, content, settings), attempt)
}

/** The changes since the head, or `undefined` if there are too many to look for. */
function changesTo(replica: Replica, value: unknown): Change[] | undefined {
  const { head, settings } = replica
  if (isLargeChange(head.value, value)) return undefined
  return replica.canAppend(head)
    ? storableChanges(head.value, value, settings)
    : settings.merging.diff(head.value, value)
}

function* tryChange(replica: Replica, changes: Change[] | undefined, content: Content) {
  const { head, settings } = replica
  if (!changes || !replica.canAppend(head)) return undefined
  if (changes.length > MANY_CHANGES) yield BREAK
  try {
    const header = { id: replica.nextId() }
    return yield* prepareChange(head, header, changes, content, longestChange(head), settings)
  } catch (error) {
    if (codeOf(error) !== 'too-large') throw error
  }
}

function* saveValue(replica: Replica, prepares: boolean): Task {
  const { outbox, keepsLog } = replica
  let appended: Prepared | undefined
  let stalls = 0
  /** Set when the log has no room to grow, or the head none to be folded. The new state may be smaller. */
  let isOverfull = false
  let lostRaces = 0
  for (let count = 0; count < MAX_ATTEMPTS + lostRaces; count++) {
    const { last, head } = replica
    const own = yield* pull(replica)
    if (appended && own === appended.revision) return
    if (keepsLog && replica.head.id !== head.id && lostRaces < MAX_LOST_RACES) lostRaces++
    // If writes are refused with nothing new to read, the id in the last text is damaged.
    stalls = replica.last === last ? stalls + 1 : 0
    const [content, sends] = [contentOf(replica), outbox.count]
    const attempt: Attempt = {
      content,
      last: stalls < MAX_ATTEMPTS / 2 ? replica.last : undefined,
      isBehind: () => outbox.count !== sends,
    }
    // A subscriber may have had a change sent as the pull ended.
    if (outbox.sent.size > 0) continue
    const changes = changesTo(replica, content.value)
    const isUnchanged = changes?.length === 0 && !replica.isBehind
    if (isUnchanged) {
      replica.moveTo({ ...replica.head, value: content.value })
      if (!prepares || !needsPreparing(replica)) return
    }
    // Only a log checks `last`, and another tab may have written while a check of the data waited.
    if (!keepsLog && replica.last !== last && count < MAX_ATTEMPTS / 4) continue

    const change =
      isUnchanged || isOverfull ? undefined : yield* tryChange(replica, changes, content)
    const folds = (change || isUnchanged) && replica.head.room < 0 && !isOverfull
    try {
      if (DEVELOPMENT || !change || folds) yield* check(replica, content.value)
    } catch (error) {
      // Defaults need not be valid, as long as they are not saved.
      if (isUnchanged) return
      throw error
    }
    try {
      if (folds) yield* fold(replica, attempt)
      else if (!change) {
        if (yield* writeWhole(replica, attempt)) return
      } else if (!attempt.isBehind()) {
        yield* wait(outbox.append(replica.head, (appended = change)))
        replica.faults.noteLeftOut(change)
      }
    } catch (error) {
      if (!(folds ? isTooLarge(error) : change && isFull(error))) throw error
      isOverfull = true
    }
  }
  throw notKept(replica.settings.key)
}

/** Whether a checkpoint now would make the next edit or load cheap. */
export const needsPreparing = (replica: Replica) =>
  replica.lacksCheckpoint || (replica.canAppend(replica.head) && replica.head.room < 0)

/** Pulls, then saves. With `prepares`, it starts or folds a log even if nothing has changed. */
export function* save(replica: Replica, prepares = false): Task {
  yield* saveValue(replica, prepares)
  replica.faults.complain()
}

/**
 * Hands unsaved edits to a log at once, without a lock or a read, for a page that may have no later
 * turn. That is safe at any time: a change counts only on the state that it was made for, and is
 * otherwise rescued. With `mayLeaveNote`, what no change can carry goes in a parting note. Returns
 * whether it sent anything.
 */
export function sendNow(replica: Replica, mayLeaveNote: boolean): boolean {
  const { outbox, settings, head, history } = replica
  const { count } = outbox
  const content = contentOf(replica)
  const id = replica.nextId()
  /** A reset that is under way may delete the log that takes the change. */
  let needsNote = replica.resets.plans.size > 0

  function sendOn(tip: Tip, index: number): Tip {
    const { revision: base, unless } = tip
    const hasSteps =
      history?.isSaved === false &&
      base.journal?.moment.historyValue !== content.moment!.historyValue
    const stay = () => ((needsNote = true), tip)
    if (!replica.canAppend(base)) return stay()
    const changes = storableChanges(base.value, content.value, settings)
    // Even an empty change serves: a reader that rescues it rescues those that it was made on.
    if (!changes.length && !hasSteps && !tip.needsThisTab) return tip
    // Twins have one count, so that a state with either is known to have the edits of both.
    const header = { id: index ? `${id}-${index}` : id, closing: settings.version, unless }
    const change = runNow(prepareChange(base, header, changes, content, Infinity, settings))
    if (!change) return stay()
    outbox.append(base, change, true).catch(() => {})
    replica.faults.noteLeftOut(change)
    return { revision: change.revision }
  }

  outbox.dropNote()
  try {
    if (DEVELOPMENT && !runNow(check(replica, content.value))) return false
    // A closing page may not finish a checkpoint, so the edits may go on two states. One will count.
    const tips = outbox.tipsAfter(head).map(sendOn)
    if (tips.length > 1) outbox.tips = tips
    const { revision: newest } = tips.at(-1)!
    const hasAll = outbox.sent.has(newest.id) && Object.is(newest.value, content.value)
    if (needsNote && mayLeaveNote) holdNote(replica, hasAll ? newest.id : id)
  } catch {
    // The save that follows meets the same fault, and reports it.
  }
  return outbox.count > count
}
