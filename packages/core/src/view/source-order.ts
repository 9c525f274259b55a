import { IndexTree } from './index-tree'
import { valueOf, type Change } from './stage'

/** Stands for one source row. Labels rise in source order, and unlike indexes they do not shift. */
export interface Mark {
  key: unknown
  label: number
}

/** What an operator does with each changed row. */
export interface MarkListener {
  /** The row has another value and the same key. */
  replace(mark: Mark, value: unknown): void
  remove(mark: Mark): void
  insert(mark: Mark, value: unknown): void
}

export function marksFor(keys: ArrayLike<unknown>): Mark[] {
  const marks = new Array<Mark>(keys.length)
  for (let label = 0; label < keys.length; label++) marks[label] = { key: keys[label], label }
  return marks
}

/**
 * Labels the new marks in `[start, end)`. If there is no room between their neighbours, a window
 * around them doubles until it is sparse enough, and is spread evenly. A wider window has to be
 * sparser, which makes the cost O(log n) marks per insert, amortised.
 */
function label(marks: IndexTree<Mark>, start: number, end: number) {
  for (;;) {
    const count = end - start
    const low = marks.at(start - 1)?.label
    const high = marks.at(end)?.label
    const bounded = low !== undefined && high !== undefined
    const step = bounded ? (high - low) / (count + 1) : 1
    if (!bounded || step > count * (Math.abs(low) + 1) * 2 ** -48) {
      const from = low ?? (high ?? 0) - count - 1
      for (let index = start; index < end; index++) {
        marks.at(index)!.label = from + step * (index - start + 1)
      }
      return
    }
    start = Math.max(0, start - Math.ceil(count / 2))
    end = Math.min(marks.size, end + Math.ceil(count / 2))
  }
}

/** Applies a change to all marks, in source order, and tells `listener` of each row. */
export function followChange(marks: IndexTree<Mark>, change: Change, listener: MarkListener) {
  change.resultRuns.forEach(({ bStart, removed, added }, run) => {
    const value = (offset: number) => valueOf(change.rowRuns[run]!.added[offset], change.keyed)
    if (removed.length === added.length) {
      // Rows that are edited in place keep their labels.
      added.forEach((key, offset) => {
        const mark = marks.at(bStart + offset)!
        if (Object.is(mark.key, key)) return listener.replace(mark, value(offset))
        listener.remove(mark)
        mark.key = key
        listener.insert(mark, value(offset))
      })
      return
    }
    // Old marks leave first: their labels mean nothing once others have been relabelled.
    removed.forEach((_, offset) => listener.remove(marks.at(bStart + offset)!))
    const fresh = marksFor(added)
    marks.splice(bStart, removed.length, fresh)
    if (fresh.length) label(marks, bStart, bStart + fresh.length)
    fresh.forEach((mark, offset) => listener.insert(mark, value(offset)))
  })
}

/** Marks in ascending order. `insert` and `remove` give the position. O(log n) each. */
export class SortedMarks {
  private readonly marks: IndexTree<Mark>

  /** Ties of `compare`, or all marks without it, are in source order. */
  constructor(
    sorted: readonly Mark[],
    private readonly compare?: (a: unknown, b: unknown) => number,
  ) {
    this.marks = new IndexTree(sorted)
  }

  first(): Mark | undefined {
    return this.marks.at(0)
  }

  /** Where a mark is, or would go. */
  indexOf({ key, label }: Mark): number {
    const { marks, compare } = this
    return marks.countWhile((other) => (compare?.(other.key, key) || other.label - label) < 0)
  }

  insert(mark: Mark): number {
    const index = this.indexOf(mark)
    this.marks.splice(index, 0, [mark])
    return index
  }

  remove(mark: Mark): number {
    const index = this.indexOf(mark)
    this.marks.splice(index, 1, [])
    return index
  }
}
