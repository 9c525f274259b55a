import { Conflict, rebase } from './rebase'
import type { Crossing, Step } from './tree'

/** What crossing some steps would give. Working it out changes nothing. */
export interface Replay<T> {
  readonly state: unknown
  /** The states on either side of each step that applied. The next crossing starts from these. */
  readonly crossed: [step: Step<T>, states: unknown[]][]
  /** The steps that turned out not to apply, and were not known for it. */
  readonly conflicts: [step: Step<T>, conflict: Conflict][]
}

/** Whether a step is known not to apply. It still does from the very state that it left off at. */
export const isPassedOver = <T>(step: Step<T>, forward: boolean, state: unknown): boolean =>
  step.stale && !Object.is(state, step.states.at(forward ? 0 : -1))

function cross(states: readonly unknown[], forward: boolean, state: unknown): unknown {
  const ordered = forward ? states : [...states].reverse()
  for (let index = 0; index < ordered.length; index += 2) {
    state = rebase(ordered[index], ordered[index + 1], state)
  }
  return state
}

/** Crosses each step of a route in turn, starting from `state`. */
export function replay<T>(route: readonly Crossing<T>[], state: unknown): Replay<T> {
  const crossed: Replay<T>['crossed'] = []
  const conflicts: Replay<T>['conflicts'] = []
  for (const [step, forward] of route) {
    if (isPassedOver(step, forward, state)) continue
    const from = state
    try {
      state = cross(step.states, forward, from)
    } catch (error) {
      if (!(error instanceof Conflict)) throw error
      conflicts.push([step, error])
      continue
    }
    // A step whose work was already done must not be remembered as one that does nothing.
    if (!Object.is(state, from)) crossed.push([step, forward ? [from, state] : [state, from]])
  }
  return { state, crossed, conflicts }
}
