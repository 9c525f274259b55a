import { contentsOf, diff, type RowId } from '@varve/core'
import {
  bytesOf,
  diffWith,
  hasTag,
  identityOf,
  isObject,
  mergeVersions,
  openContainer,
  publicConflict,
  Reconciler,
  type Stance,
} from '@varve/core/internal'
import type { Codec } from './stored/codec'

/** Whether two values would be stored alike. Skips what they share. */
function equal(a: unknown, b: unknown, codec: Codec): boolean {
  if (Object.is(a, b)) return true
  if (!isObject(a) || !isObject(b)) return false
  const patches = diff(a, b)
  // `diff` goes by identity for class instances and object keys, which storage does not keep.
  const mayBeCopies = patches.every(
    (patch) =>
      patch.path.some(isObject) ||
      (patch.op === 'replace' && isObject(patch.value) && !contentsOf(patch.value)),
  )
  return !patches.length || (mayBeCopies && codec.fingerprint(a) === codec.fingerprint(b))
}

/**
 * Nothing can freeze these. One that was changed in place and then copied equals its copy, though
 * the storage has neither.
 */
const isWritable = (value: unknown) =>
  isObject(value) && (!!bytesOf(value) || hasTag(value, 'URL', 'URLSearchParams'))

/** Core's merging, for values that come back from a storage as copies, class instances included. */
export function mergingFor(rowId: RowId, codec: Codec) {
  const identity = { ...identityOf({ rowId }, (a, b) => equal(a, b, codec)), isWritable }
  const liveIdentity = { ...identityOf({ rowId }), isWritable }

  /** `fresh`, with what `own` has wherever the storage could not hold that. Skips what they share. */
  function keepUnstorable(own: unknown, fresh: unknown): unknown {
    if (own === fresh) return fresh
    if (fresh === undefined) return codec.leavesOut(own) ? own : fresh
    const [mine, theirs] = [contentsOf(own), contentsOf(fresh)]
    if (!mine || mine.kind !== theirs?.kind || mine.kind === 'set' || !mine.size) return fresh
    let copy: ReturnType<typeof openContainer>
    let byId: Map<unknown, unknown> | undefined
    for (const [key, item] of theirs.entries()) {
      let before = mine.get(key)
      const id = mine.kind === 'sequence' && before !== item ? identity.idOf(item) : undefined
      if (id !== undefined && id !== identity.idOf(before)) {
        byId ??= new Map(Array.from(mine.entries(), ([, row]) => [identity.idOf(row), row]))
        before = byId.get(id)
      }
      const kept = keepUnstorable(before, item)
      if (!Object.is(kept, item)) (copy ??= openContainer(fresh)!).set(key, kept)
    }
    return copy ? copy.finish() : fresh
  }

  return {
    /** The changes between two versions of this tab's value. */
    diff: (before: unknown, after: unknown, withMoves?: boolean) =>
      diffWith(liveIdentity, before, after, withMoves),
    merge(stance: Stance, ...versions: [base: unknown, mine: unknown, theirs: unknown]) {
      const { value, conflicts } = mergeVersions(identity, stance, versions)
      return { value, conflicts: conflicts.map(publicConflict) }
    },
    /** `fresh`, made of the parts of `old`, so that it wakes only those whose data it changes. */
    reuse: (old: unknown, fresh: unknown) => new Reconciler(identity, false).value(old, fresh),
    keepUnstorable,
  }
}

export type Merging = ReturnType<typeof mergingFor>
