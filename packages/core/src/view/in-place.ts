import { protocolOf, type Chunk } from '@varve/collections/protocol'
import type { Run } from '../align/runs'
import { isKeyed, type Source } from './source'

/**
 * The runs between two versions of one type that differ only in the values of up to `few` rows, or
 * else `undefined`. That is the usual edit. Both trees then have one shape, and need no aligning.
 */
export function changesInPlace(
  before: NonNullable<Source>,
  after: NonNullable<Source>,
  few: number,
): Run[] | undefined {
  const { chunks, entryAt } = protocolOf(after)!
  const keyed = isKeyed(after)
  const runs: Run[] = []
  const note = (index: number, old: unknown, row: unknown) =>
    runs.push({ aStart: index, bStart: index, removed: [old], added: [row] }) <= few

  function compareLeaves(a: Chunk, b: Chunk, start: number): boolean {
    for (let at = 0; at < a.size; at++) {
      if (keyed) {
        const old = entryAt!(a, at)
        const entry = entryAt!(b, at)
        if (!Object.is(old[0], entry[0])) return false
        if (!Object.is(old[1], entry[1]) && !note(start + at, old, entry)) return false
      } else if (
        !Object.is(a.items[at], b.items[at]) &&
        !note(start + at, a.items[at], b.items[at])
      ) {
        return false
      }
    }
    return true
  }

  function compare(a: readonly Chunk[], b: readonly Chunk[], start: number): boolean {
    if (a.length !== b.length) return false
    for (let at = 0; at < a.length; start += a[at++]!.size) {
      const old = a[at]!
      const chunk = b[at]!
      if (old === chunk) continue
      if (old.size !== chunk.size || old.height !== chunk.height) return false
      const isAlike = old.height
        ? compare(old.items as Chunk[], chunk.items as Chunk[], start)
        : compareLeaves(old, chunk, start)
      if (!isAlike) return false
    }
    return true
  }

  return compare(chunks(before, after), chunks(after, before), 0) ? runs : undefined
}
