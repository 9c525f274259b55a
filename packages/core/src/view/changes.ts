import { protocolOf, type Chunk } from '@varve/collections/protocol'
import {
  narrowEntries,
  narrowItems,
  openLeaves,
  sameType,
  unsharedLeaves,
  type Entry,
  type Run,
} from '../align/runs'
import { readKeyIfOrderable } from '../value/path'
import { changesInPlace } from './in-place'
import { knownEdits } from './known-edits'
import { findOrigins } from './origins'
import { isKeyed, type Source } from './source'
import { PIECE, type Work } from './work'

/** Past this many stretches of changes, tree edits cost more than building from known results. */
export const manyRuns = (size: number) => Math.max(128, size / 32)

// All three count leaves.
const ALWAYS_ALIGN = 32
const SAMPLES = 31
const REACH = 8

/** To line up this many rows takes a few milliseconds. */
const LONG_ALIGNMENT = 10_000

// How many rows that seem new are looked for in the whole old version.
const SEARCHES = 8

/**
 * Estimates how many rows in a run's new leaves are new: in a vector, not near their old place.
 * Adds a vector's samples of such rows to `strays`.
 */
function estimateNew({ removed, added }: Run<Chunk>, before: Source, strays: unknown[]): number {
  const isNear = (item: unknown, center: number) =>
    removed
      .slice(Math.max(0, center - REACH), Math.max(0, center + REACH))
      .some(({ items }) => items.includes(item))
  const growth = added.length - removed.length
  let misses = 0
  for (let sample = 1; sample <= SAMPLES; sample++) {
    // Irrational steps cover the run evenly, and fall in with no period of the edits.
    const share = (sample * Math.SQRT2) % 1
    const index = Math.floor(share * added.length)
    const leaf = added[index]!
    const offset = Math.floor(((sample * Math.LN2) % 1) * leaf.size)
    if (isKeyed(before)) {
      const [key, value] = protocolOf(before)!.entryAt!(leaf, offset)
      if (!Object.is(readKeyIfOrderable(before, key), value)) misses++
    } else {
      const shifts = growth ? [0, growth, Math.round(growth * share)] : [0]
      if (shifts.some((shift) => isNear(leaf.items[offset], index - shift))) continue
      strays.push(leaf.items[offset])
      misses++
    }
  }
  return (added.reduce((rows, { size }) => rows + size, 0) * misses) / SAMPLES
}

/** Whether rows that seem new have only come from far away, as they do in a sort. */
const haveMoved = (strays: readonly unknown[], leaves: readonly Run<Chunk>[]) =>
  strays
    .slice(0, SEARCHES)
    .some((row) => leaves.some(({ removed }) => removed.some(({ items }) => items.includes(row))))

/**
 * The runs of rows that differ between two versions of a source or, where changes lie all over it,
 * the origin of each row. Gives `undefined` where starting afresh is cheaper: the type has changed,
 * no row is left, or more than about a third of the rows are new.
 */
export function* changesBetween(
  before: Source,
  after: Source,
  mayPause = false,
): Work<Run[] | Int32Array | undefined> {
  if (!before || !after?.size || !sameType(before, after)) return undefined
  const known = knownEdits(before, after)
  if (known) return known
  const few = manyRuns(after.size)
  // In a vector, several rows that differ from those in their places may be one row that has moved.
  const inPlace =
    before.size === after.size && changesInPlace(before, after, isKeyed(after) ? few : 1)
  if (inPlace) return inPlace
  const leaves = unsharedLeaves(before, after)
  // Lining up so many new rows would cost more than the rebuild that follows it.
  let fresh = 0
  const strays: unknown[] = []
  for (const run of leaves) {
    if (run.added.length > ALWAYS_ALIGN) fresh += estimateNew(run, before, strays)
  }
  if (fresh * 3 > after.size) {
    return haveMoved(strays, leaves) ? yield* findOrigins(before, after) : undefined
  }
  let unshared = 0
  for (const run of leaves) for (const { size } of run.added) unshared += size
  if (unshared > few && unshared * 2 > after.size) {
    // An alignment copes better with a long stretch, but cannot pause.
    const prefersAlignment = (stretches?: number) =>
      stretches === undefined ? !mayPause || before.size < LONG_ALIGNMENT : stretches <= few
    const origins = yield* findOrigins(before, after, prefersAlignment)
    if (origins) return origins
  }
  const narrowed: Run[] = []
  for (const run of leaves) {
    const opened = openLeaves(protocolOf(after)!, [run])
    const runs = isKeyed(after) ? narrowEntries(opened as Run<Entry>[]) : narrowItems(opened)
    for (const each of runs) narrowed.push(each)
    if (unshared > 2 * PIECE) yield
  }
  return narrowed
}
