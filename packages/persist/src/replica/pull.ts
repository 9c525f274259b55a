// Brings in whatever the storage has that this tab has not seen.
import { codeOf, failure, notKept } from '../errors'
import { lossIn } from '../storage/loss'
import { isUnrelated } from '../stored/ids'
import { Log } from '../stored/log'
import { lastIdIn } from '../stored/records'
import type { Revision } from '../stored/revision'
import { wait, type Task } from '../task'
import { keepImported, setAside } from './aside'
import { open, upgrade } from './load'
import { takeNotes } from './parting-note'
import { MAX_ATTEMPTS, type Replica } from './replica'
import { reportLoss, rescue, type Rescue } from './rescue'
import { wasReset } from './reset'

/** How far a read has come. */
interface ReadProgress {
  /** The id of the newest record that it met. */
  last: Replica['last']
  /** The outbox's count when it began, or -1 before it. */
  sends: number
  /** The latest of this tab's own records that it found to count. */
  own?: Revision | undefined
}

/**
 * Follows a log until it has every record that this tab has sent, and no orphan. So the head never
 * moves past a change that may yet be rescued. Returns false if everything has to be read anew.
 */
function* catchUp(
  replica: Replica,
  log: Log,
  place: ReadProgress,
  isWhole: boolean,
): Task<boolean> {
  const { outbox, live, events } = replica
  for (let attempt = 0; attempt < MAX_ATTEMPTS * 2 && !log.damage; attempt++) {
    let rescued: Rescue | undefined | false
    if (place.sends === outbox.count) {
      try {
        rescued = yield* rescue(replica, log, isWhole)
      } catch (error) {
        if (replica.loaded) throw error
        // The data still loads. The next pull reads it all, and tries again.
        place.last = undefined
      }
      if (rescued === false) return false
      if (!rescued && place.sends === outbox.count) return true
    }
    place.sends = outbox.count
    yield* wait(outbox.arrived)
    const texts = place.last ? yield* replica.read(place.last) : undefined
    if (!texts) return false
    yield* log.follow(texts)
    if (texts.length > 0) place.last = lastIdIn(texts)
    if (rescued && log.has(rescued.id)) {
      live.onConflicts(rescued.conflicts)
      if (rescued.loss) reportLoss(replica, rescued.loss.id, rescued.loss.error)
      events.onWrite(0)
    }
  }
  return isWhole && !!log.damage
}

/** Reads just the end of the log. Gives `undefined` if that is not enough. */
function* pullChanges(replica: Replica): Task<ReadProgress | undefined> {
  const { head, last, settings, outbox } = replica
  if (!last || !replica.canAppend(head)) return undefined
  const log = new Log(head, settings.version, outbox.sent, settings)
  const place = { last, sends: -1 }
  try {
    if (!(yield* catchUp(replica, log, place, false))) return undefined
  } catch (error) {
    // Reading everything meets the same fault in a record, and reports it.
    if (codeOf(error) && codeOf(error) !== 'storage-failed') return undefined
    throw error
  }
  const { own } = log
  const finished = [...outbox.sent.keys()]
  if (log.revision !== head) {
    const base = (own ?? head).value
    let { value } = log.revision
    if (settings.codec.hasReadGaps) value = settings.merging.keepUnstorable(base, value)
    replica.adopt(base, { ...log.revision, value }, value)
  }
  for (const id of finished) outbox.sent.delete(id)
  return { ...place, own }
}

/** Takes in a state that was read whole. Without `revision`, the key holds nothing. */
function adoptWhole(
  replica: Replica,
  base: unknown,
  revision: Revision | undefined,
  value: unknown,
  isEvicted: boolean,
) {
  const { recent, settings, live, head, outdated } = replica
  // Writes that wait to be made again are not given up for their age.
  if (!outdated) recent.forgetOld()
  if (!revision || (replica.loaded && !head.id)) recent.noteEmpty()
  const repaired = revision && recent.repair(revision, value, settings.merging)
  const isReset = !!head.id && !isEvicted && !repaired && (!revision || isUnrelated(revision, head))
  const { unsavedSince } = replica
  replica.adopt(base, revision ?? replica.empty, repaired ? repaired.value : value, isReset)
  // Where nothing was stored yet, a reset leaves no trace, and word of it may be on its way.
  if (isReset || (!revision && unsavedSince)) {
    const time = Date.now()
    replica.noticedReset = {
      time,
      isRestarted: isReset,
      unsavedSince,
      stored: value,
      mine: live.get(),
    }
  }
  replica.outdated = !!repaired
  if (!revision && head.id) replica.startAfresh()
  if (!repaired) return
  replica.base = repaired.value
  live.onConflicts(repaired.conflicts)
}

/** Reads every record. Gives `undefined` if the storage moved on meanwhile. */
function* pullAll(replica: Replica): Task<ReadProgress | undefined> {
  const { settings, outbox, faults, head, empty, loaded } = replica
  const { key, storage } = settings
  const place: ReadProgress = { last: replica.last, sends: outbox.count }
  yield* wait(outbox.arrived)
  const finished = [...outbox.sent.keys()]
  const finish = (own?: Revision) => {
    for (const id of finished) outbox.sent.delete(id)
    return { ...place, own }
  }
  const texts = (yield* replica.read()) ?? []
  const loss = lossIn(storage, key)
  // A running tab has lost nothing: it writes its state again.
  if (loss && !head.id && !texts.length) replica.events.onDamage(loss)
  if (faults.hasJudged(texts)) return finish()
  place.last = texts.length > 0 ? lastIdIn(texts) : null
  if (!faults.verdict && replica.last && replica.last === place.last) return finish()

  function* orJudge<T>(task: Task<T>): Task<T> {
    try {
      return yield* task
    } catch (cause) {
      const what = `The data saved as "${key}" was not loaded, and nothing is saved over it`
      const error = failure(codeOf(cause) ?? 'invalid-data', what, cause)
      faults.judge(texts, error)
      throw error
    }
  }
  const { log, imported, damage: unreadable } = yield* orJudge(open(replica, texts))
  if (log && replica.keepsLog && !(yield* catchUp(replica, log, place, true))) return undefined
  const damage = unreadable ?? log?.damage
  const version = log?.version ?? settings.version
  const stored = log?.revision ?? imported
  const found = stored && (yield* orJudge(upgrade(replica, stored, version)))
  const steps =
    log && !loaded && version === settings.version && (yield* replica.history?.read(log) ?? [])
  if (imported) yield* keepImported(storage, key, texts)
  const aside = damage && (yield* setAside(storage, key, texts))
  const hasLostHead = replica.keepsLog && !!head.id && (!stored || isUnrelated(stored, head))
  const isEvicted = hasLostHead && !damage && !log?.own && !(yield* wasReset(replica))
  if (place.sends !== outbox.count) return undefined

  // A tab that is already running has a better copy than a damaged or an evicted one.
  const keepsOwn = !!head.id && (!!damage || (isEvicted && !found))
  if (keepsOwn) replica.outdated = true
  else {
    const base = isEvicted ? empty.value : log?.own ? log.own.value : replica.base
    const value = found ? found.value : head.id ? empty.value : base
    adoptWhole(replica, base, found?.revision, value, isEvicted)
    // What `pick` or `omit` now leaves out may be a secret, which a checkpoint takes off the log.
    const hasExtra =
      !!found && !Object.is(settings.selection.take(found.value, found.value), found.value)
    replica.outdated ||= hasExtra || !!imported || version < settings.version
    if (steps) replica.history!.restore(steps)
  }
  faults.verdict = undefined
  if (damage) {
    faults.judge(texts)
    const what = `The data saved as "${key}" is damaged, and is kept as "${aside}"`
    replica.events.onDamage(failure('invalid-data', what, damage))
  }
  if (damage || imported) place.last = undefined
  return finish(keepsOwn ? undefined : log?.own)
}

/** Gives the latest of this tab's own records that it found to count. */
export function* pull(replica: Replica): Task<Revision | undefined> {
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const { base, loaded } = replica
    const place = (yield* pullChanges(replica)) ?? (yield* pullAll(replica))
    if (!place) continue
    replica.last = place.last
    if (place.own) replica.confirm(place.own, 0)
    // Where a first load finds nothing, the store keeps its own value, which is no edit.
    yield* takeNotes(replica, loaded || replica.head.id ? replica.base : base)
    replica.loaded = true
    return place.own
  }
  throw notKept(replica.settings.key)
}
