import type { Search } from '../btree/node'

// A stamp is the label (see protocol/labels.ts) that gives an entry its place in the order of iteration.

/** Stamps are spread about evenly, so a guess from the two ends mostly lands on the spot. */
export const searchStamps = ((stamps: readonly number[], stamp: number): number => {
  const last = stamps.length - 1
  if (last < 0 || stamp < stamps[0]!) return -1
  if (stamp >= stamps[last]!) return stamp === stamps[last] ? last : ~(last + 1)
  // A leaf from which nothing was deleted counts up in ones.
  let at = (stamp - stamps[0]!) | 0
  if (at >= 0 && at < last && stamps[at] === stamp) return at
  at = (((stamp - stamps[0]!) * last) / (stamps[last]! - stamps[0]!)) | 0
  while (stamps[at]! > stamp) at--
  while (stamps[at + 1]! <= stamp) at++
  return stamps[at] === stamp ? at : ~(at + 1)
}) as Search
