import { undrafted } from '../draft/undrafted'
import type { RowOptions } from '../store/row-id'
import { identityFor } from './identity'
import { publicConflict, type MergeConflict } from './merger'
import { mergeVersions } from './moves'

/** What `merge` gives. */
export interface MergeResult<T> {
  readonly value: T
  /** What could not be kept. Empty if both sides' changes are all in `value`. */
  readonly conflicts: readonly MergeConflict[]
}

/**
 * Gives a value with the changes that led from `base` to `mine` and those that led to `theirs`. An
 * edit follows its row. Where both changed one field, mine is kept and the conflict is listed. It
 * skips what the versions share, so k edits to collections cost O(k log n).
 *
 * @example
 * merge({ a: 0, b: 0 }, { a: 1, b: 0 }, { a: 0, b: 2 }) // { value: { a: 1, b: 2 }, conflicts: [] }
 */
export function merge<T>(base: T, mine: T, theirs: T, options?: RowOptions): MergeResult<T> {
  const versions = [undrafted(base), undrafted(mine), undrafted(theirs)] as const
  const { value, conflicts } = mergeVersions(identityFor('merge', options), 'overwrite', versions)
  return { value: value as T, conflicts: conflicts.map(publicConflict) }
}
