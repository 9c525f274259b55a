import type { Commit, Cursor, WriteInfo } from '@varve/core'
import { countOf } from '../inspect/preview'

/** One recorded state, and the write that led to it. */
export interface Step extends WriteInfo {
  readonly id: number
  /** An id and not a reference, so that a dropped step can be collected. */
  readonly parent?: number
  /** Milliseconds since 1970. */
  readonly time: number
  readonly state: unknown
  /**
   * The state before the write, on every step that has a parent. It is the parent's state, unless
   * commits between the two were filtered out.
   */
  readonly previous?: unknown
}

/** Steps with consecutive ids, oldest first, and the one that the store is at. */
export interface Recording {
  readonly steps: readonly Step[]
  readonly current: Step
}

type Change = WriteInfo & Pick<Step, 'state' | 'previous'>

/** Why commits are being counted and not recorded. */
export type Suspension = 'paused' | 'scrubbing'

/** Keeps the latest states of a store as a tree of steps, and moves the store among them. */
export class Recorder {
  /** The step that the store is at, apart from `missed` and `filteredOut` commits. */
  current!: Step
  /** Commits since `current` that would have been steps, had recording not been suspended. */
  missed = 0
  /** Commits that the filter has left out, since the last one that it let through. */
  filteredOut = 0
  readonly dispose: () => void

  private readonly byId = new Map<number, Step>()
  private nextId = 0
  /** The newest step of the branch that `current` is on. */
  private tip!: Step
  private capacity = 0
  /** The missed commits as one: from the state before the first to the state after the last. */
  private missedChange: Change | undefined
  private readonly suspensions = new Set<Suspension>()

  constructor(
    private readonly store: Cursor<unknown>,
    private readonly limit: number,
    private readonly onChange: () => void,
    private readonly isWanted: (commit: Commit<unknown>) => boolean = () => true,
  ) {
    this.restart('Initial state')
    this.dispose = store.onCommit((commit) => {
      this.observe(commit)
      onChange()
    })
  }

  get paused(): boolean {
    return this.suspensions.has('paused')
  }

  /** Whether the store has moved on from `current`, by commits that are in no step. */
  get isBehind(): boolean {
    return this.missed + this.filteredOut > 0
  }

  /** Every kept step, oldest first. O(steps). */
  get steps(): Step[] {
    return [...this.byId.values()]
  }

  /** The steps from the oldest kept ancestor of `current` to the end of its branch. O(steps). */
  get branch(): Step[] {
    const steps: Step[] = []
    for (let step: Step | undefined = this.tip; step; step = this.parentOf(step)) steps.push(step)
    return steps.reverse()
  }

  has(step: Step): boolean {
    return this.byId.get(step.id) === step
  }

  /** Puts the store in the state of a step. */
  jump(step: Step) {
    // Leaving the end of a branch would otherwise lose the live state for good.
    if (this.current === this.tip) this.recordLiveState()
    this.moveTo(this.has(step) ? step : this.steps[0]!)
    this.publish(`Jump to #${this.current.id}`)
  }

  /** Stops or resumes recording for one reason. What was missed meanwhile becomes one step. */
  suspend(reason: Suspension, suspended: boolean) {
    if (suspended) this.suspensions.add(reason)
    else if (this.suspensions.delete(reason) && this.suspensions.size === 0) this.recordMissed()
    this.onChange()
  }

  /** Drops every step, and starts again from the store's present state. */
  clear() {
    this.restart('Cleared')
    this.onChange()
  }

  /** The recording up to the store's present state. */
  save(): Recording {
    this.recordLiveState()
    return { steps: this.steps, current: this.current }
  }

  /**
   * Replaces the recording, and puts the store in the state of its current step. If the store or a
   * listener throws at that state, both are put back.
   */
  load(recording: Recording) {
    const [before, liveState] = [this.save(), this.store.get()]
    this.replace(recording)
    try {
      this.publish('Import recording')
    } catch (error) {
      this.replace(before)
      this.publish('Undo import', liveState)
      throw error
    }
  }

  private observe(commit: Commit<unknown>) {
    if (commit.origin === 'travel') {
      // Another tool's jump, if not our own: follow it when it lands on a state that we know.
      if (Object.is(commit.state, this.current.state)) return this.moveTo(this.current)
      const step = this.steps.findLast(({ state }) => Object.is(state, commit.state))
      if (step) this.moveTo(step)
    } else if (this.isWanted(commit)) {
      this.filteredOut = 0
      if (this.suspensions.size > 0) this.miss(commit)
      else this.append(commit)
    } else {
      this.filteredOut++
    }
  }

  private miss(commit: Commit<unknown>) {
    const earlier = this.missedChange
    const label = `${++this.missed} commits`
    this.missedChange = earlier
      ? { label, previous: earlier.previous, state: commit.state }
      : commit
  }

  private append({ label, args, origin, state, previous }: Change) {
    const id = this.nextId++
    const step = { id, parent: this.current.id, time: Date.now(), label, args, origin }
    this.byId.set(id, (this.current = this.tip = { ...step, state, previous }))
    // Ids are consecutive, so this one is the oldest whenever the recording is over capacity.
    this.byId.delete(id - this.capacity)
  }

  private recordMissed() {
    if (this.missedChange) this.append(this.missedChange)
    this.missed = 0
    this.missedChange = undefined
  }

  private recordLiveState() {
    this.recordMissed()
    if (this.filteredOut === 0) return
    const label = countOf(this.filteredOut, 'filtered commit')
    this.filteredOut = 0
    this.append({ label, previous: this.current.state, state: this.store.get() })
  }

  private forgetUnrecorded() {
    this.missed = this.filteredOut = 0
    this.missedChange = undefined
  }

  private moveTo(step: Step) {
    this.forgetUnrecorded()
    if (step === this.current) return
    this.current = step
    if (!this.branch.includes(step)) this.tip = this.newestDescendantOf(step)
  }

  private publish(label: string, state = this.current.state) {
    this.onChange()
    this.store.set(state, { label, origin: 'travel' })
  }

  private restart(label: string) {
    const first = { id: 0, time: Date.now(), label, state: this.store.get() }
    this.replace({ steps: [first], current: first })
  }

  private replace({ steps, current }: Recording) {
    this.byId.clear()
    for (const step of steps) this.byId.set(step.id, step)
    this.nextId = steps.at(-1)!.id + 1
    // One more than the limit, for the state that the oldest step starts from.
    this.capacity = Math.max(this.limit + 1, steps.length)
    this.current = current
    this.tip = this.newestDescendantOf(current)
    this.forgetUnrecorded()
  }

  private parentOf({ parent }: Step): Step | undefined {
    return parent === undefined ? undefined : this.byId.get(parent)
  }

  private newestDescendantOf(ancestor: Step): Step {
    const family = new Set<number | undefined>([ancestor.id])
    let newest = ancestor
    for (const step of this.byId.values()) {
      if (family.has(step.parent)) family.add((newest = step).id)
    }
    return newest
  }
}
