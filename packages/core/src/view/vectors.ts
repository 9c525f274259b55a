import { ImmutableVector } from '@varve/collections'
import { protocolOf, UNCHECKED, type Chunk, type Collection } from '@varve/collections/protocol'
import { isValueChange, sameType, type Entry, type Run } from '../align/runs'

export type Vector<T = unknown> = ImmutableVector<T>

// A call takes only so many arguments.
const MAX_SPREAD = 8192

/** Puts `items` in the place of `count` items of a handle. */
function splice<T>(handle: Vector<T>, index: number, count: number, items: readonly T[]) {
  if (count === 1 && items.length === 1) handle.replace(index, items[0]!)
  else if (count === 1 && !items.length) handle.remove(index)
  else if (!count && items.length === 1) handle.insert(index, items[0]!)
  else {
    if (count) handle.splice(index, count)
    for (let start = 0; start < items.length; start += MAX_SPREAD) {
      handle.splice(index + start, 0, ...items.slice(start, start + MAX_SPREAD))
    }
  }
}

export function applyRuns(vector: Vector, runs: readonly Run[]): Vector {
  const handle = vector.edit()
  for (const { bStart, removed, added } of runs) splice(handle, bStart, removed.length, added)
  return handle.snapshot()
}

export function applyEntryRuns(map: Collection, runs: readonly Run<Entry>[]): Collection {
  const protocol = protocolOf(map)!
  const handle = protocol.edit(map)
  // A key that moves has to be gone before it is added again.
  for (const run of runs) {
    if (!isValueChange(run)) for (const [key] of run.removed) protocol.remove(handle, key)
  }
  for (const run of runs) {
    let index = run.bStart
    if (!isValueChange(run)) {
      for (const [key, value] of run.added) protocol.insert(handle, key, value, index++)
    } else if (!Object.is(run.removed[0]![1], run.added[0]![1])) {
      protocol.replaceAt!(handle, index, run.added[0]![1])
    }
  }
  return protocol.seal(handle, UNCHECKED)
}

/** The leaves in order. Loops over them spare a build both a copy and a call for each row. */
export function leavesOf(vector: Vector): Chunk[] {
  const leaves: Chunk[] = []
  const collect = (chunk: Chunk) =>
    void (chunk.height ? (chunk.items as Chunk[]).forEach(collect) : leaves.push(chunk))
  protocolOf(vector)!.chunks(vector, ImmutableVector.empty()).forEach(collect)
  return leaves
}

/** `before` if `after` is a collection with the very same entries, so that nobody sees a change. */
export const keepIfSame = <T>(before: T, after: T): T =>
  before !== after &&
  sameType(before, after) &&
  protocolOf(after)!.same(before as Collection, after as Collection)
    ? before
    : after
