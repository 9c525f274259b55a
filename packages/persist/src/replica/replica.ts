import type { VarveError } from '@varve/core'
import type { SavedHistory } from '../saved-history'
import type { Arrival, LiveValue } from '../live-value'
import type { Settings } from '../settings'
import { readTexts } from '../storage/read-texts'
import { newAuthor } from '../stored/ids'
import type { Revision } from '../stored/revision'
import { isPromise, type Task } from '../task'
import { Faults } from './faults'
import { Outbox } from './outbox'
import { RecentWrites } from './recent-writes'
import { PlannedResets, type NoticedReset } from './reset'

/** How often a step that lost a race is tried before the storage counts as broken. */
export const MAX_ATTEMPTS = 20
/** How many of the latest heads are remembered. A closing tab is seldom further behind. */
const PAST_HEADS = 8

export interface ReplicaEvents {
  /** The storage has changed, by this many characters. */
  onWrite(length: number): void
  /** Stored data could not be used and was copied aside, or the browser has deleted it. */
  onDamage(error: VarveError): void
  /** This part of the stored data has been read. */
  onProgress(part: number): void
}

/**
 * What one tab knows of one key. The storage is the only authority: a tab reads what is new
 * (pull.ts), merges its own edits into that, and writes the difference (save.ts). Those tasks must
 * not overlap.
 *
 * Invariant: the live value is `base` plus this tab's unsaved edits.
 */
export class Replica {
  /** The state of a key that holds nothing. */
  readonly empty: Revision
  /** The newest stored state that this tab has taken in. */
  head: Revision
  /** The head's value, except before the first load and while lost writes wait to be made again. */
  base: unknown
  /** The id of the newest record in the storage; `null` if it is empty; `undefined` if unknown. */
  last: string | null | undefined
  loaded = false
  /** Whether the storage lacks `base`: it was migrated or imported, or has since lost it. */
  outdated = false
  /** Whether the storage has answered with a promise, or is expected to. */
  isAsync: boolean
  nextId = newAuthor()
  /** The values of the latest heads, by id. */
  readonly past = new Map<string, unknown>()
  readonly outbox: Outbox
  readonly faults = new Faults()
  readonly recent = new RecentWrites()
  readonly resets = new PlannedResets()
  /** The time of the oldest edit that is not saved. */
  unsavedSince: number | undefined
  noticedReset: NoticedReset | undefined

  constructor(
    readonly settings: Settings,
    readonly live: LiveValue,
    readonly history: SavedHistory | undefined,
    readonly events: ReplicaEvents,
  ) {
    this.head = this.empty = { id: '', value: settings.defaults, after: [], deleted: [], room: 0 }
    this.base = live.get()
    this.isAsync = this.keepsLog
    this.outbox = new Outbox(settings.storage, settings.key)
  }

  get keepsLog(): boolean {
    return !!this.settings.storage.append
  }

  get isSaved(): boolean {
    if (this.resets.plans.size > 0) return false
    // A record on its way may yet move the storage off the head, even if its edit was taken back.
    return !this.isBehind && this.outbox.sent.size === 0 && this.live.is(this.head.value)
  }

  /** Whether a record is due even if the value is that of the head. */
  get isBehind(): boolean {
    return this.outdated || this.history?.isSaved === false
  }

  /** Whether this storage keeps a log that has no checkpoint to start from yet. */
  get lacksCheckpoint(): boolean {
    return this.keepsLog && !this.head.id && !this.faults.isDamaged
  }

  canAppend(base: Revision): boolean {
    return this.keepsLog && !!base.id && !this.outdated && !this.faults.verdict
  }

  *read(after?: string): Task<readonly string[] | undefined> {
    const texts = this.settings.storage.read(this.settings.key, after)
    this.isAsync ||= isPromise(texts)
    return yield* readTexts(texts)
  }

  /** Takes a state that has this tab's edits up to its value for the head. */
  moveTo(head: Revision) {
    if (this.canAppend(this.head)) this.past.set(this.head.id, this.head.value)
    if (this.past.size > PAST_HEADS) this.past.delete(this.past.keys().next().value!)
    this.head = head
    this.base = head.value
  }

  /** Notes that a record of this tab's is in the storage. */
  confirm(own: Revision, length: number) {
    if (own.journal) this.history?.noteSaved(own.journal.moment.historyValue)
    this.events.onWrite(length)
  }

  /** After a reset, a new name keeps other tabs from taking our writes for a race with theirs. */
  startAfresh() {
    this.recent.clear()
    this.past.clear()
    this.history?.clear()
    this.nextId = newAuthor()
  }

  /** Moves the head, and makes the edits that led from `base` to the live value again on `theirs`. */
  adopt(base: unknown, head: Revision, theirs: unknown, isReset = false) {
    const { live, loaded, settings } = this
    const { value, conflicts } = settings.merging.merge('overwrite', base, live.get(), theirs)
    const usual = settings.tabs === false ? 'hidden' : 'shown'
    if (!loaded) this.show(head, value, 'Load saved state')
    else this.show(head, value, 'Change from another tab', isReset ? 'restart' : usual)
    live.onConflicts(conflicts)
  }

  /** Moves the head, and the live value to `value`, by a write that is not an edit. */
  show(head: Revision, value: unknown, label: string, arrival?: Arrival) {
    const { head: before, base, live } = this
    const mine = live.get()
    const carryResets = this.resets.across(mine, value, this.settings.merging)
    // Subscribers run inside `set`, and must find the head already moved.
    this.moveTo(head)
    try {
      if (arrival === 'restart' || !Object.is(value, mine)) live.set(value, label, arrival)
    } catch (error) {
      Object.assign(this, { head: before, base })
      throw error
    }
    carryResets()
  }
}
