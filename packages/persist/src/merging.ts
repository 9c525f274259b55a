import type { RowId, SerializeOptions } from '@varve/core'
import {
  identityOf,
  mergeVersions,
  publicConflict,
  Reconciler,
  type Stance,
} from '@varve/core/internal'
import { equal } from './values'

/** Core's merging, for values that come back from a storage as copies, class instances included. */
export function mergingFor(rowId: RowId, options: SerializeOptions) {
  const identity = identityOf({ rowId }, (a, b) => equal(a, b, options))
  return {
    merge(stance: Stance, ...versions: [base: unknown, mine: unknown, theirs: unknown]) {
      const { value, conflicts } = mergeVersions(identity, stance, versions)
      return { value, conflicts: conflicts.map(publicConflict) }
    },
    /** `fresh`, made of the parts of `old`, so that it wakes only those whose data it changes. */
    reuse: (old: unknown, fresh: unknown) => new Reconciler(identity, false).value(old, fresh),
  }
}

export type Merging = ReturnType<typeof mergingFor>
