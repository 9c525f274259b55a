import { ImmutableVector } from '@varve/collections'
import { protocolOf, type Chunk, type Collection } from '@varve/collections/protocol'
import { sameType, type Run } from '../diff/align'

export type Vector<T = unknown> = ImmutableVector<T>

// A call takes only so many arguments.
const MAX_SPREAD = 8192

/** Puts `items` in the place of `count` items of a handle. */
export function splice<T>(handle: Vector<T>, index: number, count: number, items: readonly T[]) {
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

/** `before` if `after` is a collection with the very same entries, so that nobody sees a change. */
export const keepIfSame = <T>(before: T, after: T): T =>
  before !== after &&
  sameType(before, after) &&
  protocolOf(after)!.same(before as Collection, after as Collection)
    ? before
    : after

/**
 * Folds the items of any version of a vector with an associative `combine`. The fold of each node
 * is kept while the node lives, so after an edit only the new nodes are visited.
 */
export class Fold<T> {
  private readonly known = new WeakMap<Chunk, T>()
  private readonly unrelated = ImmutableVector.empty()

  constructor(
    private readonly neutral: T,
    private readonly combine: (total: T, part: T) => T,
    private readonly measure = (item: unknown) => item as T,
  ) {}

  /** The fold of the items before index `end`. O(log n). */
  upTo(vector: Vector, end: number): T {
    return this.chunks(protocolOf(vector)!.chunks(vector, this.unrelated), end)
  }

  private chunks(chunks: readonly Chunk[], end: number): T {
    let total = this.neutral
    for (let index = 0; end > 0; index++) {
      const chunk = chunks[index]!
      total = this.combine(total, chunk.size <= end ? this.whole(chunk) : this.part(chunk, end))
      end -= chunk.size
    }
    return total
  }

  private whole(chunk: Chunk): T {
    let total = this.known.get(chunk)
    if (total === undefined) this.known.set(chunk, (total = this.part(chunk, chunk.size)))
    return total
  }

  private part({ height, items }: Chunk, end: number): T {
    if (height) return this.chunks(items as Chunk[], end)
    let total = this.neutral
    for (let index = 0; index < end; index++)
      total = this.combine(total, this.measure(items[index]))
    return total
  }
}
