import type { Commit, Cursor, MergeConflict } from '@varve/core'
import { shielded } from '@varve/core/internal'
import { restart } from './restart'
import type { Settings } from './settings'
import { soon } from './task'

/** How a value from storage reaches the store: as a write, not at all, or as a restart. */
export type Arrival = 'shown' | 'hidden' | 'restart'

/** A time in which the store does not show the saved value. */
interface Visit {
  /** What the store held before the first devtools jump. Missing if there has been none. */
  readonly departure?: [unknown]
  /** The edits since the last jump that have yet to be carried over lead from here to `shown`. */
  from: unknown
  shown: unknown
}

/**
 * The value that ought to be in storage. It is the saved part of the cursor's value, with two
 * exceptions. After a devtools jump it stays as it was, and takes only those later edits that
 * overwrite nothing the jump hid. With `tabs: false` it has other tabs' changes too.
 */
export class LiveValue {
  private value: unknown
  private visit: Visit | undefined
  private stop: (() => void) | undefined
  /** The cursor's value as of the last commit that was reported. */
  private heard: unknown
  private onCaughtUp: (() => void) | undefined

  constructor(
    private readonly cursor: Cursor<unknown>,
    private readonly settings: Settings,
    private readonly onEdit: () => void,
    readonly onConflicts: (conflicts: MergeConflict[]) => void,
  ) {
    this.heard = cursor.get()
    this.value = settings.selection.take(this.heard, settings.defaults)
    this.stop = cursor.onCommit((commit) => {
      this.heard = commit.state
      this.follow(commit)
      if (this.onCaughtUp) this.detach(this.onCaughtUp)
    })
  }

  get(): unknown {
    const { visit } = this
    if (visit && !Object.is(visit.from, visit.shown)) {
      const stance = visit.departure ? 'yield' : 'overwrite'
      const { merge } = this.settings.merging
      const { value, conflicts } = merge(stance, visit.from, visit.shown, this.value)
      this.value = value
      visit.from = visit.shown
      this.onConflicts(conflicts)
    }
    return this.value
  }

  get isDetached(): boolean {
    return !this.stop
  }

  /** Whether this is the value, with nothing left to carry over. O(1). */
  is(value: unknown): boolean {
    const { visit } = this
    return Object.is(this.value, value) && (!visit || Object.is(visit.from, visit.shown))
  }

  /** Takes a value from storage. Throws, having changed nothing, if the store refuses it. */
  set(value: unknown, label: string, arrival: Arrival = 'shown') {
    const [before, shown] = [this.value, this.cursor.get()]
    const { selection } = this.settings
    this.value = selection.take(value, value)
    if (arrival === 'hidden') this.visit ??= { from: before, shown: before }
    if (arrival === 'restart') this.visit = undefined
    if (this.visit || this.isDetached) return
    try {
      if (arrival === 'restart') restart(this.cursor, this.settings, this.value, label)
      else this.cursor.set(selection.put(shown, this.value), { label, origin: 'external' })
    } catch (error) {
      // If the store has the value, it is a subscriber that threw.
      if (!Object.is(this.cursor.get(), shown)) return console.error(error)
      this.value = before
      throw error
    }
  }

  /** Ends a visit, and shows in the store what was saved in the meantime. */
  resume() {
    if (!this.visit) return
    const value = this.get()
    this.visit = undefined
    this.set(value, 'Load saved state')
  }

  /** Stops following the store and writing to it, then calls `done`. */
  detach(done: () => void) {
    // Inside a commit listener, there may be commits that have yet to be reported.
    if (!Object.is(this.heard, this.cursor.get())) return void (this.onCaughtUp = done)
    this.stop?.()
    this.stop = undefined
    done()
  }

  private follow({ state, previous, origin }: Commit<unknown>) {
    const part = this.settings.selection.take(state, this.visit ? this.visit.shown : this.value)
    if (origin === 'travel') {
      this.get()
      const departure = this.visit?.departure ?? [previous]
      const visit = (this.visit = { departure, from: part, shown: part })
      // Later, so that whoever jumped has finished before the store changes again.
      if (Object.is(state, departure[0])) {
        soon(() => this.visit === visit && shielded(() => this.resume()))
      }
      return
    }
    if (this.visit) this.visit.shown = part
    else this.value = part
    this.onEdit()
  }
}
