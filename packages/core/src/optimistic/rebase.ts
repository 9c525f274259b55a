// Makes an edit again on other data. Its change is merged, so it stays on its row wherever that has
// gone. Only where a field that it wrote has another value now does its recipe run again, so that
// `likes++` counts from there; and then on the old rows, where an index still means what it meant.
import { isObject } from '@varve/collections/protocol'
import { applyPatches } from '../diff/apply'
import { diff } from '../diff/diff'
import type { MovePatch, Patch } from '../diff/patch'
import { current } from '../draft/produce'
import type { Identity } from '../merge/identity'
import type { Conflict } from '../merge/merger'
import { mergeVersions } from '../merge/moves'
import type { Cursor } from '../store/types'

/** A change of the cursor's value. One with no recipe was made by an ordinary write. */
export interface Change {
  before: unknown
  after: unknown
  recipe?: ((draft: never) => unknown) | undefined
}

const writesField = (patch: Patch | MovePatch) => patch.op === 'replace' && !isObject(patch.value)

const ABORT = Symbol()

export class Rebaser {
  constructor(
    private readonly cursor: Cursor<unknown>,
    private readonly identity: Identity,
  ) {}

  /** The value that `change` makes of `base`. An `overruled` conflict is a part whose row was gone. */
  apply(change: Change, base: unknown): { value: unknown; conflicts: Conflict[] } {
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
    return { value, conflicts }
  }

  /** Whether `value` is as if `change` had never been made. */
  lacks(value: unknown, { before, after }: Change): boolean {
    const reversed = mergeVersions(this.identity, 'yield', [after, before, value])
    return !reversed.conflicts.length && this.identity.equal(reversed.value, value)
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

  /** Rewrites the `waiting` ones among `all` changes to `base`, so that they go on top of the others. */
  lift(base: unknown, all: Change[], waiting: Change[]) {
    const intended = all.reduce((value, change) => this.apply(change, value).value, base)
    for (const change of [...all.filter((change) => !waiting.includes(change)), ...waiting]) {
      // A field that holds what this change wrote has that from another one.
      const without = mergeVersions(this.identity, 'yield', [change.after, change.before, base])
      this.forget({ before: base, after: without.value }, [change])
      base = this.apply(change, base).value
    }
    // Where the order matters, an accepted change was the later one, and the waiting one writes nothing.
    const reshapes = this.diff(base, intended, true).filter((patch) => !writesField(patch))
    const outdated = applyPatches(base, reshapes)
    for (const change of waiting) {
      const after = mergeVersions(this.identity, 'yield', [outdated, intended, change.after]).value
      const versions = [change.after, after, change.before] as const
      change.before = mergeVersions(this.identity, 'overwrite', versions).value
      change.after = after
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

  private diff(a: unknown, b: unknown, moves = false) {
    return diff(a, b, { rowId: this.cursor.root.rowId, moves })
  }
}
