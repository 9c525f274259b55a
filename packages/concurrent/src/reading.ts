import type { Store } from '@varve/core'
import {
  haveSameInputs,
  isCursor,
  readAsOf,
  versionOf,
  type Input,
  type Place,
  type StateOf,
  type Version,
} from '@varve/core/internal'
import * as React from 'react'
import type { Frame, Ticket } from './frame'
import type { Inbox, StoreReader } from './reader'
import type { CachedSelection } from './selection'
import type { Timeline } from './timeline'

export type Timelines = ReadonlyMap<Store<unknown>, Timeline>

const NONE: readonly never[] = []

/** What one render of a reader reads of the provided stores. */
export class Reading {
  readonly reader: StoreReader
  /** The timelines that the value depends on. */
  timelines: readonly Timeline[] = NONE
  /** What else it depends on. */
  #others: readonly Input[] = NONE
  /** The timelines whose context it has read. React renders it again when their signal changes. */
  #followed: readonly Timeline[] = NONE
  /** Until the commit: the state of this render, for each timeline that is not at rest. */
  #states: Map<Timeline, unknown> | undefined
  /** Until the commit: what a view or a derivation has given. */
  #version: Version | undefined
  #isCommitted = false
  /** What the component was given, until its next commit. A hydrating one has the initial value. */
  #given: [selected: unknown] | undefined

  constructor(
    private readonly place: Place,
    private readonly selection: CachedSelection,
    private readonly provided: Timelines,
    inbox: Inbox,
  ) {
    this.reader = inbox.reader
    // With `flatten`, the state of one store can decide which other stores are read.
    for (let isSettled = false; !isSettled;) {
      this.#findInputs()
      isSettled = true
      for (const timeline of this.timelines) {
        if (timeline.isAtRest || this.#states?.has(timeline)) continue
        const state = this.#stateOfThisRender(timeline, inbox)
        ;(this.#states ??= new Map()).set(timeline, state)
        isSettled = !place.link
      }
    }
  }

  #findInputs() {
    const { place, provided } = this
    if (!place.link) {
      const timeline = provided.get(place.root)
      if (timeline) this.timelines = timeline.alone
      return
    }
    this.#version = versionOf(place.link, (store) => {
      const timeline = provided.get(store)
      // Until the frame is known, the last one is the best guess, and spares a needless computation.
      const guess = timeline && !this.#states?.has(timeline) && timeline.rendered
      return guess ? guess.state : this.#stateOf(store)
    })
    const inputs = [...this.#version.inputs.keys()]
    const timelineOf = (input: Input) => (isCursor(input) && provided.get(input.root)) || NONE
    this.timelines = [...new Set(inputs.flatMap(timelineOf))]
    this.#others = inputs.filter((input) => timelineOf(input) === NONE)
  }

  #stateOfThisRender(timeline: Timeline, inbox: Inbox): unknown {
    const frame = this.#frameOfThisRender(timeline, inbox)
    if (this.#lacksTicket(timeline, frame)) this.#follow(timeline)
    return frame ? frame.state : timeline.shown
  }

  /** Whether writes after a frame will change the value, and none of them has woken the reader. */
  #lacksTicket(timeline: Timeline, frame: Frame | undefined): boolean {
    return (
      !this.reader.canRelyOn(
        (ticket) => ticket.timeline === timeline && !frame?.steps.has(ticket),
      ) && this.differs(timeline, frame ? frame.state : timeline.shown, timeline.store.get())
    )
  }

  /** The provider's last frame if that is of this render, and `undefined` if the screen's will do. */
  #frameOfThisRender(timeline: Timeline, { tickets }: Inbox): Frame | undefined {
    const frame = timeline.rendered
    if (!frame || frame.isUrgent) return frame
    // React has given us this ticket now, so it has given the provider the same write.
    const isInBoth = (ticket: Ticket) => tickets.includes(ticket) && frame.steps.has(ticket)
    if (this.reader.canRelyOn(isInBoth)) return frame
    if (!this.differs(timeline, timeline.shown, frame.state)) return undefined
    return this.#follow(timeline) === timeline.signal ? undefined : frame
  }

  #follow(timeline: Timeline): number {
    this.#followed = [...this.#followed, timeline]
    return React.use(timeline.context)
  }

  #stateOf(store: Store<unknown>): unknown {
    const timeline = this.provided.get(store)
    if (!timeline) return store.get()
    return this.#states?.has(timeline) ? this.#states.get(timeline) : timeline.shown
  }

  #pick(): unknown {
    return this.selection.pick(readAsOf(this.place, (store) => this.#stateOf(store)))
  }

  /** Whether the component needs a render to go from one state of a timeline to another. */
  differs(timeline: Timeline, a: unknown, b: unknown): boolean {
    if (Object.is(a, b)) return false
    const { place, selection } = this
    const [inA, inB] = [a, b].map(
      (state): StateOf =>
        (store) =>
          store === timeline.store ? state : this.#stateOf(store),
    ) as [StateOf, StateOf]
    try {
      if (place.link) {
        const [before, after] = [versionOf(place.link, inA), versionOf(place.link, inB)]
        if (before === after) return false
        // Changes of two stores may matter only together. Other inputs have to be watched anew.
        if (this.timelines.length > 1 || !haveSameInputs(before, after)) return true
      }
      const [before, after] = [readAsOf(place, inA), readAsOf(place, inB)]
      if (Object.is(before, after)) return false
      return !selection.isSame(selection.pick(before), selection.pick(after))
    } catch {
      // The render throws it again, unless the parent drops this component first.
      return true
    }
  }

  /** Whether React is bound to render the component along with a frame. */
  rendersWith(timeline: Timeline, frame: Frame): boolean {
    if (!frame.isUrgent && this.#followed.includes(timeline)) return true
    return this.reader.awaits((ticket) => frame.steps.has(ticket))
  }

  /** Starts to watch. Returns the function that stops that. */
  commit(): () => void {
    const stops = this.timelines.map((timeline) => timeline.watch(this.place, this.#version, this))
    this.#isCommitted = true
    this.#states = this.#version = undefined
    if (this.#others.length) stops.push(...this.#watchOthers())
    return () => {
      this.#given = undefined
      for (const stop of stops) stop()
    }
  }

  /** Renders the component again, before the browser paints, if it does not show what it should. */
  repair() {
    if (!this.#given) return
    try {
      if (this.selection.isSame(this.#given[0], this.#pick())) return
    } catch {
      // The render throws it again.
    }
    this.reader.send(undefined)
  }

  /** The selected value: as of this render, and after the commit as of the screen. */
  get(): unknown {
    if (this.#isCommitted) return this.#pick()
    if (!this.#given || this.#others.length || this.timelines.some((each) => !each.isConnected)) {
      this.#given = [this.#pick()]
    }
    return this.#given[0]
  }

  #watchOthers(): (() => void)[] {
    const read = () => versionOf(this.place.link!, (store) => this.#stateOf(store))
    let last = read()
    const check = () => {
      const before = last
      last = read()
      // Pending writes that did not concern this reader may do so now.
      for (const timeline of this.timelines) timeline.distrustTickets()
      const mustFollow = this.timelines.some(
        (each) => !this.#followed.includes(each) && this.#lacksTicket(each, undefined),
      )
      if (mustFollow || !haveSameInputs(before, last)) this.reader.send(undefined)
      this.reader.check()
    }
    return this.#others.map((input) => input.subscribe(check))
  }
}
