// Guesses how many entries `diff` would have to pair, in a small part of the time that it would take.
import { protocolOf, type Collection } from '@varve/collections/protocol'
import { unsharedLeaves } from '../align/runs'
import type { Fields } from '../value/kind'
import { sharedLayout } from '../value/layout'

type Items = readonly unknown[]

const SAMPLES = 16
/** Up to this many items of a stretch are each looked at. A longer one is sampled. */
const SHORT = 256
/** An unchanged entry in a changed leaf costs about this part of what a changed one does. */
const UNCHANGED_COST = 1 / 50
const MAX_LEVELS = 50

const countIn = (lists: readonly Items[]) => lists.reduce((sum, list) => sum + list.length, 0)

/** The part of the items of `lists` that `others` lack, or have before another neighbour. */
function changedPart(lists: readonly Items[], others: readonly Items[]): number {
  let changed = 0
  for (let sample = 0.5; sample < SAMPLES; sample++) {
    const place = (sample / SAMPLES) * lists.length
    const list = lists[Math.floor(place)]!
    const at = Math.floor((place % 1) * (list.length - 1))
    const isKept = others.some((other) => {
      // The same index comes first, since an equal item may be there many times.
      const found = other[at] === list[at] ? at : other.indexOf(list[at])
      return found >= 0 && (found === other.length - 1 || other[found + 1] === list[at + 1])
    })
    if (!isKept) changed++
  }
  return changed / SAMPLES
}

function inStretch(removed: Items[], added: Items[], limit: number, level: number): number {
  const [before, after] = [countIn(removed), countIn(added)]
  const growth = Math.abs(after - before)
  if (!before || !after || growth > limit) return growth
  if (Math.max(before, after) > SHORT) {
    // One sample that meets an edit by chance must not count for a sixteenth of the whole.
    const changed = Math.max(0, changedPart(added, removed) - 2 / SAMPLES) * after
    return growth + changed + (added.length > 1 ? after * UNCHANGED_COST : 0)
  }
  const [old, now] = [removed.flat(), added.flat()]
  const gone = old.filter((item) => !now.includes(item))
  const come = now.filter((item) => !old.includes(item))
  return come.reduce<number>(
    (sum, item, at) => (sum > limit ? sum : sum + estimateDiff(gone[at], item, limit, level)),
    Math.max(0, gone.length - come.length),
  )
}

/** About how many entries differ between two values. It stops counting past `limit`. */
export function estimateDiff(a: unknown, b: unknown, limit: number, level = 0): number {
  if (Object.is(a, b)) return 0
  const layout = level++ < MAX_LEVELS && sharedLayout(a, b)
  if (!layout) return 1
  let count = 0
  if (layout === 'record') {
    const keys = Object.keys(b as Fields)
    for (const key of keys) {
      count += estimateDiff((a as Fields)[key], (b as Fields)[key], limit, level)
      if (count > limit) break
    }
    return count + Math.max(0, Object.keys(a as Fields).length - keys.length)
  }
  if (!protocolOf(a)) {
    const listOf = (native: unknown) =>
      Array.isArray(native) ? native : [...(native as Set<unknown>).values()]
    return inStretch([listOf(a)], [listOf(b)], limit, level)
  }
  const growth = Math.abs((a as Collection).size - (b as Collection).size)
  if (growth > limit) return growth
  for (const { removed, added } of unsharedLeaves(a as Collection, b as Collection)) {
    const [old, now] = [removed, added].map((leaves) => leaves.map((leaf) => leaf.items))
    count += inStretch(old as Items[], now as Items[], limit, level)
    if (count > limit) break
  }
  return count
}
