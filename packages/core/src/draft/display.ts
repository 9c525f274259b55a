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

function currentOfDraft(this: object) {
  return latest(accessOf(this) as DraftState)
}

/** Gives a collection's draft the two properties that a proxy's target has, hidden from test tools. */
export function labelCollectionDraft(draft: object, state: DraftState) {
  Object.defineProperty(draft, 'original', { value: state.base })
  // One getter for all, or each draft would get a hidden class of its own.
  Object.defineProperty(draft, 'current', { get: currentOfDraft })
}

/**
 * A browser's console and Node's assert print a proxy's target, not what its traps give. This makes
 * a function that gives targets worth printing: `Draft {original, current}`.
 */
export function createDisplayTargets() {
  const current = {
    configurable: true,
    enumerable: true,
    get(this: { state: DraftState }) {
      return latest(this.state)
    },
  }

  function targetClass(Base: new () => object) {
    class Target extends Base {
      // Not a WeakMap, whose entries would keep every draft alive through a minor collection.
      readonly #state: DraftState
      readonly original: object

      constructor(state: DraftState) {
        super()
        this.#state = state
        this.original = state.base
        Object.defineProperty(this, 'current', current)
      }

      get state() {
        return this.#state
      }
    }
    Object.defineProperty(Target.prototype, INSPECT, { value: showDraft })
    return Target
  }
  // Chromium shows the name in the source, and Node the property, which outlasts bundling.
  const named = <T>(type: T, value: string) => Object.defineProperty(type, 'name', { value })
  const RecordTarget = named(class Draft extends targetClass(class {}) {}, 'Draft')
  const ArrayTarget = named(class ArrayDraft extends targetClass(Array) {}, 'ArrayDraft')

  return (state: DraftState) => new (Array.isArray(state.base) ? ArrayTarget : RecordTarget)(state)
}
