import { accessOf, INSPECT, UNCHECKED } from '@varve/collections/protocol'
import { settle } from './settle'
import type { DraftState } from './state'

/** Node's console.log reads this from a proxy's target, past the traps, and calls it on the proxy. */
export function showDraft(this: unknown) {
  const state = accessOf(this) as DraftState | undefined
  return state?.scope.ended ? '[ended draft]' : settle(this, UNCHECKED)
}

/** A console is mostly opened after the recipe has ended, and then shows what the commit made. */
const latest = (state: DraftState) =>
  state.scope.ended ? (state.result ?? '[ended draft]') : settle(state.draft, UNCHECKED)

/** Gives a collection's draft the two properties that a proxy's target has, hidden from test tools. */
export function labelCollectionDraft(draft: object, state: DraftState) {
  Object.defineProperties(draft, {
    original: { value: state.base },
    current: { get: () => latest(state) },
  })
}

/**
 * A browser's console and Node's assert print a proxy's target, not what its traps give. This makes
 * a function that gives targets worth printing: `Draft {original, current}`.
 */
export function createDisplayTargets() {
  const states = new WeakMap<object, DraftState>()
  const current = {
    configurable: true,
    enumerable: true,
    get(this: object) {
      return latest(states.get(this)!)
    },
  }

  function named<T extends { prototype: object }>(type: T, name: string) {
    Object.defineProperty(type, 'name', { value: name })
    Object.defineProperties(type.prototype, {
      [INSPECT]: { value: showDraft },
      state: {
        get(this: object) {
          return states.get(this)
        },
      },
    })
    return type
  }
  const RecordTarget = named(class Draft {}, 'Draft')
  const ArrayTarget = named(class ArrayDraft extends Array {}, 'ArrayDraft')

  return (state: DraftState) => {
    const { base } = state
    const target = Array.isArray(base) ? new ArrayTarget() : new RecordTarget()
    states.set(Object.assign(target, { original: base }), state)
    return Object.defineProperty(target, 'current', current) as { state: DraftState }
  }
}
