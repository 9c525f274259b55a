import type { Identity } from '../merge/identity'
import type { MergeConflict } from '../merge/merger'
import { mergeVersions } from '../merge/moves'
import type { Restorer } from './restore'
import type { Crossing, Step } from './tree'

/** What crossing some steps would give. Working it out changes nothing. */
export interface Replay<T> {
  state: unknown
  /** The value for the `restore` cursor, if a step gave one. */
  restored?: [value: unknown]
  /** The states on either side of each step that applied. The next crossing starts from these. */
  readonly crossed: [step: Step<T>, states: unknown[]][]
  /** The steps that turned out not to apply, and were not known for it. */
  readonly conflicts: [step: Step<T>, conflict: MergeConflict][]
}

/** Whether a step is known not to apply. It still does from the very state that it left off at. */
export const isPassedOver = <T>(step: Step<T>, forward: boolean, state: unknown): boolean =>
  step.stale && !Object.is(state, step.states.at(forward ? 0 : -1))

/** Crosses each step of a route in turn, starting from `state`. */
export function replay<T>(
  route: readonly Crossing<T>[],
  state: unknown,
  identity: Identity,
  restorer: Restorer | undefined,
): Replay<T> {
  const replay: Replay<T> = { state, crossed: [], conflicts: [] }
  steps: for (const [step, forward] of route) {
    const from = replay.state
    if (isPassedOver(step, forward, from)) continue
    const states = (forward ? step.states : [...step.states].reverse()).map((side) =>
      restorer ? restorer.align(side, from) : side,
    )
    let to = from
    for (let index = 0; index < states.length; index += 2) {
      const merged = mergeVersions(identity, 'undo', [states[index], states[index + 1], to])
      if (merged.conflicts[0]) {
        replay.conflicts.push([step, merged.conflicts[0]])
        continue steps
      }
      to = merged.value
    }
    // Only what this crossing did is remembered, so the next one leaves alone what others took back.
    replay.crossed.push([step, forward ? [from, to] : [to, from]])
    replay.state = to
    if (step.restored) replay.restored = [step.restored[+forward]]
  }
  return replay
}
