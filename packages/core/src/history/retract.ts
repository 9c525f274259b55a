// A write can be taken back for good, as an optimistic edit is when the server refuses it. Such a
// write carries a set, in which each history that records it leaves a way to forget it.
import type { Identity } from '../merge/identity'
import { mergeVersions } from '../merge/moves'
import type { WriteInfo } from '../store/types'
import type { Step, StepTree } from './tree'

export const RETRACTIONS: unique symbol = Symbol.for('varve.retractions')

/** Is given the store's whole state just before and just after the write was taken out of it. */
export type Retraction = (from: unknown, to: unknown) => void

export type RetractableInfo = WriteInfo & { readonly [RETRACTIONS]?: Set<Retraction> }

/**
 * Takes one write, a pair of states, out of its step and out of every later step, so that no move
 * brings it back. `rollback` is the pair of the source's values around the write that took it back.
 */
export function retract<T>(
  tree: StepTree<T>,
  identity: Identity,
  step: Step<T>,
  [before, after]: unknown[],
  rollback: [from: unknown, to: unknown],
) {
  const results = new Map<unknown, unknown>([rollback, [after, before]])
  const without = (state: unknown) => {
    if (!results.has(state)) {
      results.set(state, mergeVersions(identity, 'undo', [after, before, state]).value)
    }
    return results.get(state)
  }
  for (const later = [step]; later.length;) {
    const next = later.pop()!
    for (const states of [next.states, ...(next.retractable ?? [])]) {
      states.forEach((state, index) => (states[index] = without(state)))
    }
    tree.setState(next, without(next.entry.state))
    later.push(...(next.children ?? []))
  }
  const { states } = step
  if (states.every((state, index) => index % 2 || identity.equal(state, states[index + 1]))) {
    tree.remove(step)
  }
}
