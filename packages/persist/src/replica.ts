import { diff, VarveError, type Patch } from '@varve/core'
import { codeOf, failure } from './errors'
import type { LiveValue } from './live-value'
import { RecentWrites } from './recent-writes'
import { readTexts } from './storage/read-texts'
import type { PersistStorage } from './storage/types'
import { removeAside, setAside } from './stored/aside'
import { covers, idsOf, newWriter } from './stored/ids'
import { load, type Loaded } from './stored/load'
import { idIn } from './stored/records'
import {
  followLog,
  overflows,
  prepareChange,
  prepareCheckpoint,
  prepareFold,
  type Prepared,
  type Revision,
} from './stored/revision'
import { isPromise, wait, type Task } from './task'
import type { PersistOptions } from './types'

const MAX_ATTEMPTS = 20

export interface ReplicaEvents {
  /** The storage has changed, by this many characters. */
  onWrite(length: number): void
  /** Unreadable data was found and copied aside. */
  onDamage(error: VarveError): void
}

/** A reset that waits for its turn. What it leaves is `kept`, plus the edits since `from`. */
interface PlannedReset {
  from: unknown
  kept: unknown
}

/**
 * Keeps one tab and the storage in step. The storage is the only authority: a tab reads what is
 * new, merges its own edits into that, and writes the difference. Its tasks must not overlap.
 *
 * Invariant: the live value is `head.value` plus this tab's unsaved edits.
 */
export class Replica {
  head: Revision
  loaded = false
  /** Whether the storage has answered with a promise, or is expected to. */
  isAsync: boolean
  /** Whether the storage holds unreadable records, which have been copied aside. */
  damaged = false
  /** Whether the storage lacks `head` itself: it was migrated, or damaged since it was read. */
  private outdated = false
  /** The id of the newest record in the storage; `null` if it is empty; `undefined` if unknown. */
  private last: string | null | undefined
  private nextId = newWriter()
  /** Records on their way, which a read has yet to show counted or not, and the newest of them. */
  private readonly sent = new Map<string, Revision>()
  private tip: Revision | undefined
  private tipIsCheckpoint = false
  private sending: Promise<unknown> | undefined
  private confirmed: Revision | undefined
  /** Records that need not be decoded again, and why they were refused, if they were. */
  private judged: { count: number; text: string | undefined; error?: VarveError } | undefined
  private readonly recent = new RecentWrites()
  private readonly resets = new Set<PlannedReset>()
  private readonly empty: Revision

  constructor(
    private readonly storage: PersistStorage,
    private readonly live: LiveValue,
    private readonly options: PersistOptions,
    private readonly events: ReplicaEvents,
  ) {
    this.head = this.empty = { id: '', value: live.get(), after: [], deleted: [], room: 0 }
    this.isAsync = !!storage.append
  }

  get isSaved(): boolean {
    // A record on its way may yet move the storage off the head, even if its edit was taken back.
    return !this.outdated && this.sent.size === 0 && this.live.is(this.head.value)
  }

  /** Whether this storage keeps a log that has no checkpoint to start from yet. */
  get lacksCheckpoint(): boolean {
    return !!this.storage.append && !this.head.id && !this.damaged
  }

  /** Brings in whatever the storage has that this tab has not seen. */
  *pull(): Task {
    const finished = [...this.sent.keys()]
    yield* wait(this.sending)
    if (!(yield* this.pullChanges())) yield* this.pullAll()
    for (const id of finished) this.sent.delete(id)
    this.loaded = true
  }

  /** Pulls, then makes the live value durable. `begin` starts a log even if nothing has changed. */
  *save(begin = false): Task {
    let appended: Revision | undefined
    let stalls = 0
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const { last } = this
      yield* this.pull()
      // If writes are refused with nothing new to read, the id in the last text is damaged.
      stalls = this.last === last ? stalls + 1 : 0
      const expected = stalls < MAX_ATTEMPTS / 2 ? this.last : undefined
      if (appended && this.confirmed === appended) return
      const { head, options, empty } = this
      const value = this.live.get()
      const changes = diff(head.value, value)
      if (changes.length === 0 && !this.outdated && !(begin && this.lacksCheckpoint)) {
        this.head = { ...head, value }
        return
      }
      // Only a log checks `last`, and another tab may have written while a check of the data waited.
      if (!this.storage.append && this.last !== last && attempt < MAX_ATTEMPTS / 4) continue
      const change = overflows(head, changes) ? undefined : this.tryChange(head, value, changes)
      if (!change || overflows(head, changes, change)) {
        const whole = prepareCheckpoint(head, this.nextId(), value, empty.value, options)
        if (yield* this.replace(whole, expected)) return
      } else if (head.room < 0) {
        // The checkpoint keeps the id of the state, so tabs that have that state need not read it.
        yield* this.replace(prepareFold(head, options), expected)
      } else {
        appended = change.revision
        yield* wait(this.append(change))
      }
    }
    throw new VarveError(
      'storage-failed',
      `The storage of "${this.options.key}" did not keep any of ${MAX_ATTEMPTS} writes in a row.`,
    )
  }

  /**
   * Hands unsaved edits to a log at once, without a lock or a read, for a page that may have no
   * later turn. That is safe at any time: a change counts only on the state that it was made for.
   */
  sendNow() {
    const { tip, head } = this
    const isAhead = tip && this.sent.has(tip.id) && idsOf(head).every((id) => covers(tip, id))
    // A closing page may not finish a checkpoint, so the edits go on both states. One will count.
    const bases = !isAhead ? [head] : this.tipIsCheckpoint ? [head, tip] : [tip]
    for (const base of bases.filter((state) => this.canAppend(state))) {
      const value = this.live.get()
      const change = this.tryChange(base, value, diff(base.value, value))
      if (change) this.sending = Promise.allSettled([this.sending, this.append(change)])
    }
  }

  /** Gives the task that empties the storage. It keeps this tab's edits from now on, and no more. */
  planReset(): () => Task {
    const plan = { from: this.live.get(), kept: this.empty.value }
    this.resets.add(plan)
    return () => this.reset(plan)
  }

  private *reset(plan: PlannedReset): Task {
    try {
      yield* wait(this.sending)
      yield* wait(this.storage.remove(this.options.key))
    } finally {
      this.resets.delete(plan)
    }
    this.sent.clear()
    this.startAfresh()
    this.judged = undefined
    this.last = null
    this.damaged = this.outdated = false
    this.loaded = true
    const mine = this.live.get()
    this.show(this.empty, mine, this.leftBy(plan, mine), 'Reset saved state')
    this.live.resume()
    this.events.onWrite(0)
    yield* removeAside(this.storage, this.options.key)
  }

  private leftBy({ from, kept }: PlannedReset, mine: unknown) {
    return this.live.merging.merge('overwrite', from, mine, kept).value
  }

  /** After a reset, a new name keeps other tabs from taking our writes for a race with theirs. */
  private startAfresh() {
    this.recent.clear()
    this.nextId = newWriter()
  }

  private canAppend(base: Revision): boolean {
    return !!this.storage.append && !!base.id && !this.outdated && !this.judged
  }

  private tryChange(base: Revision, value: unknown, changes: Patch[]): Prepared | undefined {
    if (changes.length === 0 || !this.canAppend(base)) return undefined
    try {
      return prepareChange(base, this.nextId(), value, changes, this.empty.value, this.options)
    } catch {
      // A checkpoint is tried instead. If that fails too, its error has the path in the state.
      return undefined
    }
  }

  private send(revision: Revision, isCheckpoint: boolean) {
    this.sent.set(revision.id, revision)
    this.tip = revision
    this.tipIsCheckpoint = isCheckpoint
  }

  private async append({ record, revision }: Prepared) {
    this.send(revision, false)
    try {
      await this.storage.append!(this.options.key, record)
    } catch (error) {
      this.tip = undefined
      throw error
    }
  }

  /** Writes a checkpoint, unless another tab has written since the record `last`. */
  private *replace({ record, revision }: Prepared, last: Replica['last']): Task<boolean> {
    if (revision.id !== this.head.id) this.send(revision, true)
    if ((yield* wait(this.storage.write(this.options.key, record, last))) === false) return false
    this.sent.delete(record.id)
    if (!this.storage.append) this.recent.add(record.id, this.head)
    this.head = revision
    this.last = record.id
    this.damaged = this.outdated = false
    this.judged = undefined
    this.events.onWrite(record.text.length)
    return true
  }

  private *read(after?: string): Task<readonly string[] | undefined> {
    const texts = this.storage.read(this.options.key, after)
    this.isAsync ||= isPromise(texts)
    return yield* readTexts(texts)
  }

  /** Reads just the end of the log. Returns false if that is not enough. */
  private *pullChanges(): Task<boolean> {
    if (!this.last || !this.canAppend(this.head)) return false
    const texts = yield* this.read(this.last)
    if (!texts?.length) return !!texts
    let log
    try {
      log = followLog(this.head, texts, this.sent, this.options)
    } catch {
      // Reading everything meets the same fault, and reports it.
      return false
    }
    if (log.damage) return false
    this.adopt((log.own ?? this.head).value, log.revision, log.revision.value)
    this.last = idIn(texts.at(-1))
    if (log.own) this.confirm(log.own, texts.at(-1)!.length)
    return true
  }

  private confirm(own: Revision, length: number) {
    this.confirmed = own
    this.events.onWrite(length)
  }

  private *pullAll(): Task {
    const { key } = this.options
    const texts = (yield* this.read()) ?? []
    const [count, text] = [texts.length, texts.at(-1)]
    if (this.judged?.count === count && this.judged.text === text) {
      if (this.judged.error) throw this.judged.error
      return
    }
    if (!this.judged && this.last && this.last === idIn(text)) return

    let found: Loaded
    try {
      found = yield* load(texts, this.empty.value, this.sent, this.options)
    } catch (cause) {
      const what = `The data saved as "${key}" was not loaded, and nothing is saved over it`
      const error = failure(codeOf(cause) ?? 'invalid-data', what, cause)
      this.judged = { count, text, error }
      throw error
    }
    const aside = found.damage && (yield* setAside(this.storage, key, texts))
    // A tab that is already running has a better copy than the damaged one.
    if (found.damage && this.head.id) this.outdated = true
    else this.adoptLoaded(found)
    this.damaged = !!found.damage
    this.judged = found.damage && { count, text }
    this.last = found.damage ? undefined : count > 0 ? idIn(text) : null
    if (found.damage) {
      const what = `The data saved as "${key}" is damaged, and is kept as "${aside}"`
      this.events.onDamage(failure('invalid-data', what, found.damage))
    }
  }

  private adoptLoaded({ revision, value, migrated, own }: Loaded) {
    if (!revision && this.head.id) this.startAfresh()
    const base = (revision && this.recent.rewind(revision)) ?? own ?? this.head
    if (revision && this.loaded) {
      const reused = this.live.merging.reuse(base.value, value)
      if (Object.is(value, revision.value)) revision = { ...revision, value: reused }
      value = reused
    }
    this.adopt(base.value, revision ?? this.empty, value)
    this.outdated = !!migrated
    if (own) this.confirm(own, 0)
  }

  /** Moves the head, and makes the edits that led from `base` to the live value again on `theirs`. */
  private adopt(base: unknown, head: Revision, theirs: unknown) {
    const { live, loaded } = this
    const mine = live.get()
    const { value: merged, conflicts } = live.merging.merge('overwrite', base, mine, theirs)
    this.show(head, mine, merged, loaded ? 'Change from another tab' : 'Load saved state')
    live.onConflicts(conflicts)
  }

  /** Moves the head, and the live value from `mine` to `value`, by a write that is not an edit. */
  private show(head: Revision, mine: unknown, value: unknown, label: string) {
    const before = this.head
    const plans = [...this.resets].map((plan) => [plan, this.leftBy(plan, mine)] as const)
    // Subscribers run inside `set`, and must find the head already moved.
    this.head = head
    try {
      if (!Object.is(value, mine)) this.live.set(value, label)
    } catch (error) {
      this.head = before
      throw error
    }
    for (const [plan, kept] of plans) Object.assign(plan, { from: value, kept })
  }
}
