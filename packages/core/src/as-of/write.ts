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

  /** The state that this write makes of `base`: the same object each time. It never throws. */
  replay(base: unknown): unknown {
    if (Object.is(base, this.previous)) return this.state
    const results = (this.#results ??= new Map())
    if (!results.has(base)) results.set(base, this.#redo(base))
    return results.get(base)
  }

  #redo(base: unknown): unknown {
    const { recipe, isChange } = this.intent
    const again = isChange || this.isUnsteady ? FAILED : this.#attempt(() => this.#run(base))
    if (again !== FAILED && !recipe) return again
    // Where merging will do, it is better: its new rows are the very objects that the store has.
    const merged = this.#attempt(() => this.#merge(base))
    if (again === FAILED) return merged === FAILED ? base : merged
    if (this.#attempt(() => deepEqual(again, merged)) !== false) return merged
    // The other state may be why they differ. If the recipe is, a new row would show a wrong id.
    this.isUnsteady = this.#attempt(() => deepEqual(this.#run(this.previous), this.state)) !== true
    return this.isUnsteady && merged !== FAILED ? merged : again
  }

  #run(base: unknown): unknown {
    return this.rehearse(base, this.intent, readPath(this.state, this.intent.path))
  }

  #merge(base: unknown): unknown {
    const identity = identityOf({ rowId: this.store.rowId })
    return mergeVersions(identity, 'overwrite', [this.previous, this.state, base]).value
  }

  #attempt<T>(run: () => T): T | typeof FAILED {
    rehearsals++
    try {
      return run()
    } catch {
      // The write has succeeded in the store. Here it may lack a row that another write added.
      return FAILED
    } finally {
      rehearsals--
    }
  }
}
