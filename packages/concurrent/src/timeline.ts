// The algorithm, with a diagram, is in docs/concurrent.md under "How it works".
import type { Store } from '@varve/core'
import {
  keepVersions,
  observeWrites,
  surprises,
  Watchers,
  type Place,
  type Version,
  type Write,
} from '@varve/core/internal'
import type { Context } from 'react'
import { pendingSteps, type Frame, type Outcome, type Ticket, type Update } from './frame'
import type { Reading } from './reading'

/** How many writes back an undo is matched with the write that it takes back. */
const MAX_RECENT = 100

let frames = 0

/** One store as one provider shows it: the state on screen, and the writes on their way there. */
export class Timeline {
  /** The list of timelines that most readings have, made once. */
  readonly alone: readonly Timeline[] = [this]
  /** The state that the provider's queue starts from, for as long as the queue may ask. */
  first: unknown
  /** The provider's last render, until that is committed. It may have been dropped. */
  rendered: Frame | undefined
  #committed = { signal: 0, sweep: 0 }
  #shown: unknown
  #send: ((update: Update) => void) | undefined
  readonly #pending = new Map<Ticket, Write>()
  /** The last writes since it was at rest, pending or not. */
  #recent: Write[] = []
  readonly #readings: Watchers<Reading>
  /** The pending writes that are known to be in a transition. */
  readonly #deferred = new Set<Ticket>()
  /** What the next urgent render will show, if all other pending writes are urgent. */
  #expected: [state: unknown] | undefined
  /** Until a reader or the screen changes while a write is pending. */
  #areTicketsExact = true

  constructor(
    readonly store: Store<unknown>,
    /** Gives the `signal` of the render that asks. */
    readonly context: Context<number>,
  ) {
    this.#readings = new Watchers(store)
  }

  /** The state on screen. Before the provider's first commit, readers follow the store itself. */
  get shown(): unknown {
    return this.isConnected ? this.#shown : this.store.get()
  }

  get isConnected(): boolean {
    return !!this.#send
  }

  get isAtRest(): boolean {
    return !this.#pending.size
  }

  get signal(): number {
    return this.#committed.signal
  }

  connect(send: (update: Update) => void): () => void {
    const { store } = this
    this.first = this.#shown = store.get()
    this.#send = send
    const stopKeeping = keepVersions(store, () => [
      this.#shown,
      ...(this.rendered ? [this.rendered.state] : []),
      ...(this.#expected ?? []),
    ])
    const stopObserving = observeWrites(store, (write) => this.#announce(write))
    return () => {
      stopKeeping()
      stopObserving()
      this.#send = undefined
    }
  }

  watch(place: Place, version: Version | undefined, reading: Reading): () => void {
    this.distrustTickets()
    return this.#readings.add(place, version, reading)
  }

  /** The pending writes may no longer have woken every reader that they change. */
  distrustTickets() {
    this.#areTicketsExact = this.isAtRest
  }

  replay(write: Write, base: unknown): unknown {
    return write.replay(base, this.#recent)
  }

  /** Runs in the call stack of the write, so React gives each update that caller's priority. */
  #announce(write: Write) {
    if (this.isAtRest && Object.is(write.previous, write.state)) return
    const ticket = { timeline: this, isPending: true }
    const expected = this.#deferred.size ? this.#expect() : undefined
    this.#pending.set(ticket, write)
    if (this.#recent.push(write) > MAX_RECENT) this.#recent.shift()
    this.#send!({ ticket, write })
    this.#wake(ticket, write.previous, write.state)
    if (!expected) return
    // If this write is urgent, it shows without the transitions, where it may change other readers.
    const replayed = this.replay(write, expected[0])
    this.#wake(ticket, expected[0], replayed)
    this.#expected = [replayed]
  }

  #expect(): [state: unknown] {
    if (this.#expected) return this.#expected
    let state = this.#shown
    for (const [ticket, write] of this.#pending) {
      if (!this.#deferred.has(ticket)) state = this.replay(write, state)
    }
    return [state]
  }

  #wake(ticket: Ticket, before: unknown, after: unknown) {
    for (const reading of this.#readings.between(before, after)) {
      if (!reading.reader.holds(ticket) && reading.differs(this, before, after)) {
        reading.reader.wake(ticket)
      }
    }
  }

  /** The provider is rendering. Gives the frame of this render. */
  render(outcome: Outcome | undefined, isUrgent: boolean): Frame {
    const steps = outcome?.timeline === this ? pendingSteps(outcome) : new Map<never, never>()
    const frame = { ...this.#committed, state: this.shown, steps, isUrgent }
    this.rendered = undefined
    if (!steps.size) return frame
    frame.state = outcome!.state
    this.rendered = frame
    if (!isUrgent) {
      frame.signal = ++frames
      this.#defer(steps.keys())
    }
    if (!this.#isInOrder(frame) && this.#leavesReaderBehind(frame)) frame.sweep = ++frames
    return frame
  }

  #defer(tickets: Iterable<Ticket>) {
    for (const ticket of tickets) this.#deferred.add(ticket)
    this.#expected = undefined
  }

  /** The common case, in which the writes have already woken just the right readers. */
  #isInOrder({ steps, isUrgent }: Frame): boolean {
    return isUrgent && this.#areTicketsExact && steps.size === this.#pending.size
  }

  #leavesReaderBehind(frame: Frame): boolean {
    const { shown } = this
    return this.#readings
      .between(shown, frame.state)
      .some(
        (reading) => !reading.rendersWith(this, frame) && reading.differs(this, shown, frame.state),
      )
  }

  /** The frame is on screen. Gives the readings that are worth checking against it. */
  commit(frame: Frame): Reading[] {
    if (!frame.steps.size) return []
    const { state, steps, signal, sweep } = frame
    const doubtful = this.#isInOrder(frame) ? [] : this.#readings.between(this.#shown, state)
    for (const { ticket, write, base } of steps.values()) {
      ticket.isPending = false
      this.#pending.delete(ticket)
      this.#deferred.delete(ticket)
      surprises?.warnOfReplay(write, base)
    }
    this.#committed = { signal, sweep }
    this.#shown = state
    this.rendered = undefined
    this.distrustTickets()
    if (this.isAtRest) {
      this.first = undefined
      this.#recent = []
    }
    // An urgent render takes every urgent write. What a transition leaves may be of either kind.
    this.#defer(frame.isUrgent ? this.#pending.keys() : [])
    return doubtful
  }
}
