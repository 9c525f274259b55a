import type { Node, Search } from '../btree/node'
import { readMark, select } from '../btree/position'

// A stamp is a number that gives an entry its place in the order of iteration. Appended entries
// count up in integers; one that goes between two others may get a fraction.

/** Stamps are spread about evenly, so a guess from the two ends mostly lands on the spot. */
export const searchStamps = ((stamps: readonly number[], stamp: number): number => {
  const last = stamps.length - 1
  if (last < 0 || stamp < stamps[0]!) return -1
  if (stamp >= stamps[last]!) return stamp === stamps[last] ? last : ~(last + 1)
  let at = (((stamp - stamps[0]!) * last) / (stamps[last]! - stamps[0]!)) | 0
  while (stamps[at]! > stamp) at--
  while (stamps[at + 1]! <= stamp) at++
  return stamps[at] === stamp ? at : ~(at + 1)
}) as Search

/** Evenly spaced stamps for the entries from `start` up to `end`, and for one more among them. */
export interface Spacing {
  readonly start: number
  readonly end: number
  readonly first: number
  readonly step: number
}

/**
 * Finds room for a new entry at `position`. Mostly no other entry has to move. When the fractions
 * run out, the window doubles until it is sparse enough, and a wider one has to be sparser. That
 * keeps the moves to an amortised O(log n) for each insert.
 */
export function makeRoom(root: Node, position: number): Spacing {
  for (let reach = 0; ; reach = reach * 2 || 1) {
    const start = Math.max(position - reach, 0)
    const end = Math.min(position + reach, root.size)
    const count = end - start + 1
    const low = select(root, start - 1, readMark) as number | undefined
    const high = select(root, end, readMark) as number | undefined
    if (high === undefined) return { start, end, first: Math.floor(low ?? -1) + 1, step: 1 }
    if (low === undefined) return { start, end, first: Math.ceil(high) - count, step: 1 }
    const even = (high - low) / (count + 1)
    const step = even >= 1 ? Math.floor(even) : even
    const precision = Math.max(Math.abs(low), Math.abs(high), 1) * Number.EPSILON
    if (step >= 4 * precision * count ** 1.5) return { start, end, first: low + step, step }
  }
}
