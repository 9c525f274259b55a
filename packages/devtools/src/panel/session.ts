import type { Commit, Cursor } from '@varve/core'
import type { OpenNodes } from '../inspect/outline'
import type { FileOptions } from '../recording/format'
import { Recorder, type Step } from '../recording/recorder'

const PLAY_INTERVAL = 250

export type Tab = 'Changes' | 'State' | 'Arguments'

interface SessionOptions extends FileOptions {
  readonly limit: number
  readonly isWanted: (commit: Commit<unknown>) => boolean
}

/** One mounted store: its recording, and what the user is looking at. */
export class Session {
  readonly recorder: Recorder
  readonly openNodes: Record<Tab, OpenNodes> = {
    Changes: new Map(),
    State: new Map(),
    Arguments: new Map(),
  }
  labelFilter = ''
  private pinned: Step | undefined
  private playTimer: ReturnType<typeof setTimeout> | undefined

  constructor(
    store: Cursor<unknown>,
    readonly options: SessionOptions,
    readonly onChange: () => void,
  ) {
    this.recorder = new Recorder(store, options.limit, onChange, options.isWanted)
  }

  /** The step that the inspector shows: the one that the user picked, or else the store's. */
  get selected(): Step {
    return this.pinned ?? this.recorder.current
  }

  get following(): boolean {
    return !this.pinned
  }

  get playing(): boolean {
    return this.playTimer !== undefined
  }

  /** Inspects a step without moving the store. With no step, follows the store again. */
  select(step?: Step) {
    this.pinned = step
    this.onChange()
  }

  jump(step: Step | undefined) {
    if (!step) return
    this.reset()
    this.recorder.jump(step)
  }

  /** The step that lies `distance` along the current branch. */
  neighbour(distance: number): Step | undefined {
    const { branch, current } = this.recorder
    return branch[branch.indexOf(current) + distance]
  }

  /** Replays the branch from the current step, or from its start if the store is at its end. */
  play(step = this.neighbour(1) ?? this.recorder.branch[0]) {
    this.jump(step)
    if (!this.neighbour(1)) return
    this.playTimer = setTimeout(() => {
      this.stop()
      // A recorded commit starts a branch with nothing ahead, so the user's edit ends the replay.
      const next = this.neighbour(1)
      if (next) this.play(next)
    }, PLAY_INTERVAL)
  }

  stop() {
    clearTimeout(this.playTimer)
    this.playTimer = undefined
    this.onChange()
  }

  /** Stops playing and follows the store. */
  reset() {
    this.stop()
    this.select()
  }

  dispose() {
    this.stop()
    this.recorder.dispose()
  }
}
