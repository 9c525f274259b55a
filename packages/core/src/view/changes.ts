import { protocolOf, VarveError, type Collection } from '@varve/collections/protocol'
import {
  narrowEntries,
  narrowItems,
  sameType,
  unsharedRuns,
  type Entry,
  type Run,
} from '../diff/align'
import { show } from '../diff/inputs'

/** What a view reads. A cursor on a missing path gives `undefined`, which has no rows. */
export type Source = Collection | readonly unknown[] | undefined

/** Whether the rows of a source are `Entry`s. The rows of any other are its items. */
export const isKeyed = (source: Source): boolean => protocolOf(source)?.kind === 'map'

export function checkSource(source: unknown): Source {
  const kind = protocolOf(source)?.kind
  if (source === undefined || Array.isArray(source) || (kind && kind !== 'set')) {
    return source as Source
  }
  throw new VarveError(
    'invalid-argument',
    `A view needs an ImmutableVector, an ImmutableMap, a SortedMap or an array, but its source holds ${show(source)}.`,
  )
}

export const sizeOf = (source: Source): number =>
  Array.isArray(source) ? source.length : ((source as Collection | undefined)?.size ?? 0)

export const rowsOf = (source: Source): readonly unknown[] =>
  !source || Array.isArray(source)
    ? (source ?? [])
    : (source as Collection & { toArray(): unknown[] }).toArray()

const ALWAYS_ALIGN = 1024
const SAMPLES = 31
const REACH = 256

/** Estimates how many of a run's new rows are in neither the old place nor near it. */
function estimateNew({ removed, added }: Run, keyed: boolean): number {
  const valueOf = (row: unknown) => (keyed ? (row as Entry)[1] : row)
  const isNear = (value: unknown, center: number) => {
    const end = Math.min(removed.length, center + REACH)
    for (let index = Math.max(0, center - REACH); index < end; index++) {
      if (valueOf(removed[index]) === value) return true
    }
    return false
  }
  const growth = added.length - removed.length
  let misses = 0
  for (let sample = 1; sample <= SAMPLES; sample++) {
    // Steps of the golden ratio cover the run evenly, and fall in with no period of the edits.
    const share = (sample * 0.6180339887) % 1
    const index = Math.floor(share * added.length)
    const value = valueOf(added[index])
    const shifts = growth ? [0, growth, Math.round(growth * share)] : [0]
    if (!shifts.some((shift) => isNear(value, index - shift))) misses++
  }
  return (added.length * misses) / SAMPLES
}

/**
 * The runs of rows that differ between two versions of a source. Gives `undefined` where starting
 * afresh is cheaper: the type has changed, or most rows have.
 */
export function changesBetween(before: Source, after: Source): Run[] | undefined {
  const protocol = protocolOf(after)
  const keyed = isKeyed(after)
  let runs: Run[]
  if (Array.isArray(before) && Array.isArray(after)) {
    runs = [{ aStart: 0, bStart: 0, removed: before, added: after }]
  } else if (protocol && sameType(before, after)) {
    runs = unsharedRuns(protocol, before as Collection, after as Collection)
  } else return undefined

  // Lining up rows that are mostly new would cost more than the rebuild that follows it.
  let fresh = 0
  for (const run of runs) if (run.added.length > ALWAYS_ALIGN) fresh += estimateNew(run, keyed)
  if (fresh * 2 > sizeOf(after)) return undefined
  return keyed ? narrowEntries(runs as Run<Entry>[]) : narrowItems(runs)
}
