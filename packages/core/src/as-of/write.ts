import { deepEqual } from '@varve/collections/protocol'
import { identityOf } from '../merge/identity'
import { mergeVersions } from '../merge/moves'
import type { Store } from '../store/types'
import { readPath, type Path } from '../value/path'

/** What a write asked for. With no recipe, it is a `set`. */
export interface Intent {
  readonly path: Path
  readonly recipe?: (draft: never) => unknown
  /** The value that was set matters only for how it differs from the one before. */
  readonly isChange?: boolean
}

/** Gives the state that a write makes of `base`, and commits nothing. `value` is that of a `set`. */
export type Rehearsal = (base: unknown, intent: Intent, value: unknown) => unknown

const FAILED = Symbol()

let rehearsals = 0

export const isReplaying = () => rehearsals > 0

function attempt<T>(run: () => T): T | typeof FAILED {
  rehearsals++
  try {
    return run()
  } catch {
    // A write that succeeds in one state may, in another, lack a row that another write added.
    return FAILED
  } finally {
    rehearsals--
  }
}

export const canRehearse = (run: () => unknown) => attempt(run) !== FAILED

/** One write to a store, which can be made again on another state. */
export class Write {
  /** Set once its recipe has given two results for one state, as one that reads a clock does. */
  isUnsteady = false
  #results: Map<unknown, unknown> | undefined

  constructor(
    readonly store: Store<unknown>,
    readonly intent: Intent,
    readonly previous: unknown,
    readonly state: unknown,
    private readonly rehearse: Rehearsal,
  ) {}

  /**
   * The state that this write makes of `base`: the same object each time. It never throws.
   * `recent` lists writes in order, this one among them. It may take back one that came before it.
   */
  replay(base: unknown, recent: readonly Write[] = []): unknown {
    if (Object.is(base, this.previous)) return this.state
    const results = (this.#results ??= new Map())
    if (!results.has(base)) {
      const reverted = this.intent.isChange ? attempt(() => this.#takeBack(base, recent)) : FAILED
      results.set(base, reverted === FAILED ? this.#redo(base) : reverted)
    }
    return results.get(base)
  }

  /**
   * An undo or a refused optimistic edit brings back values of the store, which may stem from writes
   * that `base` lacks. So it has to take back what the earlier write did to `base`, if anything.
   */
  #takeBack(base: unknown, recent: readonly Write[]): unknown {
    if (Object.is(this.previous, this.state)) return base
    let after = base
    for (let index = recent.indexOf(this) - 1; index >= 0; index--) {
      const earlier = recent[index]!
      const before = earlier.#baseOf(after)
      // It takes back all writes from that one on, or else that one alone.
      if (deepEqual(earlier.previous, this.state)) return before
      if (deepEqual(this.#merge(earlier.state, earlier.previous, this.previous), this.state)) {
        return this.#merge(after, before, base)
      }
      after = before
    }
    return FAILED
  }

  /** The state that this write made `result` of. If it made no such state, it was skipped. */
  #baseOf(result: unknown): unknown {
    for (const [base, each] of this.#results ?? []) if (Object.is(each, result)) return base
    return Object.is(result, this.state) ? this.previous : result
  }

  #redo(base: unknown): unknown {
    const { recipe, isChange } = this.intent
    const again = isChange || this.isUnsteady ? FAILED : attempt(() => this.#run(base))
    if (again !== FAILED && !recipe) return again
    // Where merging will do, it is better: its new rows are the very objects that the store has.
    const merged = attempt(() => this.#merge(this.previous, this.state, base))
    if (again === FAILED) return merged === FAILED ? base : merged
    if (attempt(() => deepEqual(again, merged)) !== false) return merged
    // The other state may be why they differ. If the recipe is, a new row would show a wrong id.
    this.isUnsteady = attempt(() => deepEqual(this.#run(this.previous), this.state)) !== true
    return this.isUnsteady && merged !== FAILED ? merged : again
  }

  #run(base: unknown): unknown {
    return this.rehearse(base, this.intent, readPath(this.state, this.intent.path))
  }

  /** Makes the change between two states in a third. */
  #merge(from: unknown, to: unknown, base: unknown): unknown {
    const identity = identityOf({ rowId: this.store.rowId })
    return mergeVersions(identity, 'overwrite', [from, to, base]).value
  }
}
