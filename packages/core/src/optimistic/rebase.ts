// Makes an edit again on other data. Its change is merged, so it stays on its row wherever that has
// gone. Only where a field that it wrote has another value now does its recipe run again, so that
// `likes++` counts from there; and then on the old rows, where an index still means what it meant.
import { isObject } from '@varve/collections/protocol'
import { applyPatches } from '../diff/apply'
import { diff } from '../diff/diff'
import type { Patch } from '../diff/patch'
import { current } from '../draft/produce'
import type { Identity } from '../merge/identity'
import type { Conflict } from '../merge/merger'
import { mergeVersions } from '../merge/moves'
import type { Cursor } from '../store/types'

/** A change of the cursor's value. One with no recipe was made by an ordinary write. */
export interface Change {
  before: unknown
  after: unknown
  readonly recipe?: (draft: never) => unknown
}

const writesField = (patch: Patch) => patch.op === 'replace' && !isObject(patch.value)

const ABORT = Symbol()

export class Rebaser {
  constructor(
    private readonly cursor: Cursor<unknown>,
    private readonly identity: Identity,
  ) {}

  /** The value that `change` makes of `base`, and the parts of it that found their row gone. */
  apply(change: Change, base: unknown): { value: unknown; lost: Conflict[] } {
    const mergeOnto = ({ before, after }: Change) =>
      mergeVersions(this.identity, 'overwrite', [before, after, base])
    let { value, conflicts } = mergeOnto(change)
    const fields = conflicts.filter(({ kept, lost }) =>
      [kept, lost].every((side) => side !== undefined && !isObject(side)),
    )
    if (change.recipe && fields.length) {
      const patches = fields.map(({ path, lost }): Patch => ({ op: 'replace', path, value: lost }))
      const versions = [value, applyPatches(value, patches), change.before] as const
      const before = mergeVersions(this.identity, 'overwrite', versions).value
      ;({ value, conflicts } = mergeOnto(this.rerun(change, before)))
    }
    return { value, lost: conflicts.filter(({ overruled }) => overruled) }
  }

  /** Rewrites later changes as if `refused` had never written its fields: one may have written the same. */
  forget(refused: Change, later: Change[]) {
    if (!this.diff(refused.after, refused.before).every(writesField)) return
    for (const change of later) {
      if (!change.recipe) continue
      const versions = [refused.after, refused.before, change.before] as const
      Object.assign(
        change,
        this.rerun(change, mergeVersions(this.identity, 'undo', versions).value),
      )
    }
  }

  /** Rewrites changes as if they had been made on `base` in this order, one after the other. */
  reorder(base: unknown, changes: Change[]) {
    for (const change of changes) {
      // A field that holds what this change wrote has that from another one.
      const without = mergeVersions(this.identity, 'yield', [change.after, change.before, base])
      this.forget({ before: base, after: without.value }, [change])
      base = this.apply(change, base).value
    }
  }

  /** The change that a recipe makes from `before`, or its original change if that cannot be told. */
  private rerun(change: Change, before: unknown): Change {
    const again = this.tryRecipe(change, change.before)
    const after = again && this.tryRecipe(change, before)
    if (!after) return change
    if (this.identity.equal(again, change.after)) return { before, after }
    // The recipe reads a clock or makes an id. What it wrote that way stays as it first was.
    const unsteady = this.diff(again, change.after).map(({ path }) => path)
    const patches = this.diff(again, after).filter(
      ({ path }) => !unsteady.some((other) => this.identity.equal(other, path)),
    )
    if (!patches.every(writesField)) return change
    return { before, after: applyPatches(change.after, patches) }
  }

  /** Runs a recipe in an update that never commits, so that the writes that join it come to nothing. */
  private tryRecipe({ recipe }: Change, base: unknown): unknown {
    const { cursor } = this
    let result: unknown
    try {
      cursor.root.update(() => {
        cursor.set(base)
        cursor.update((draft) => {
          recipe!(draft as never)
          result = current(draft)
        })
        throw ABORT
      })
    } catch {
      // That is the abort, or a recipe that cannot run on this value and so gives no result.
    }
    return result
  }

  private diff(a: unknown, b: unknown) {
    return diff(a, b, { rowId: this.cursor.root.rowId })
  }
}
