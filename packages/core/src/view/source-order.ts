import { ImmutableVector } from '@varve/collections'
import { valueOf, type Change } from './stage'
import { splice, type Vector } from './vectors'

/** Stands for one source row. Labels rise in source order, and unlike indexes they do not shift. */
export interface Mark {
  readonly key: unknown
  label: number
}

/** What an operator does with each changed row. */
export interface MarkListener {
  /** Whether a row whose key went from one to the other stays where it is. */
  sameKey(a: unknown, b: unknown): boolean
  replace(mark: Mark, value: unknown): void
  remove(mark: Mark): void
  insert(mark: Mark, value: unknown): void
}

export const marksFor = (keys: readonly unknown[]): Mark[] =>
  keys.map((key, label) => ({ key, label }))

/**
 * Labels the new marks in `[start, end)`. If there is no room between their neighbours, a window
 * around them doubles until it is sparse enough, and is spread evenly. A wider window has to be
 * sparser, which makes the cost O(log n) marks per insert, amortised.
 */
function label(marks: Vector<Mark>, start: number, end: number) {
  for (;;) {
    const count = end - start
    const low = marks.get(start - 1)?.label
    const high = marks.get(end)?.label
    const bounded = low !== undefined && high !== undefined
    const step = bounded ? (high - low) / (count + 1) : 1
    if (!bounded || step > count * (Math.abs(low) + 1) * 2 ** -48) {
      const from = low ?? (high ?? 0) - count - 1
      for (let index = start; index < end; index++) {
        marks.get(index)!.label = from + step * (index - start + 1)
      }
      return
    }
    start = Math.max(0, start - Math.ceil(count / 2))
    end = Math.min(marks.size, end + Math.ceil(count / 2))
  }
}

/** Applies a change to the handle of all marks, in source order, and tells `listener` of each row. */
export function followChange(marks: Vector<Mark>, change: Change, listener: MarkListener) {
  change.resultRuns.forEach(({ bStart, removed, added }, run) => {
    const value = (offset: number) => valueOf(change.rowRuns[run]!.added[offset], change.keyed)
    if (removed.length === added.length) {
      // Rows that are edited in place keep their labels.
      added.forEach((key, offset) => {
        const old = marks.get(bStart + offset)!
        if (listener.sameKey(old.key, key)) return listener.replace(old, value(offset))
        const mark = { key, label: old.label }
        listener.remove(old)
        marks.replace(bStart + offset, mark)
        listener.insert(mark, value(offset))
      })
      return
    }
    // Old marks leave first: their labels mean nothing once others have been relabelled.
    removed.forEach((_, offset) => listener.remove(marks.get(bStart + offset)!))
    const fresh = marksFor(added)
    splice(marks, bStart, removed.length, fresh)
    if (fresh.length) label(marks, bStart, bStart + fresh.length)
    fresh.forEach((mark, offset) => listener.insert(mark, value(offset)))
  })
}

/** Marks in ascending order. `insert` and `remove` give the position. O(log² n) each. */
export class SortedMarks {
  private readonly marks: Vector<Mark>

  /** Ties of `compare`, or all marks without it, are in source order. */
  constructor(
    sorted: readonly Mark[],
    private readonly compare?: (a: unknown, b: unknown) => number,
  ) {
    this.marks = ImmutableVector.from(sorted).edit()
  }

  first(): Mark | undefined {
    return this.marks.first()
  }

  /** Where a mark is, or would go. */
  indexOf({ key, label }: Mark): number {
    const { marks, compare } = this
    let low = 0
    let high = marks.size
    while (low < high) {
      const middle = (low + high) >>> 1
      const other = marks.get(middle)!
      if ((compare?.(other.key, key) || other.label - label) < 0) low = middle + 1
      else high = middle
    }
    return low
  }

  insert(mark: Mark): number {
    const index = this.indexOf(mark)
    this.marks.insert(index, mark)
    return index
  }

  remove(mark: Mark): number {
    const index = this.indexOf(mark)
    this.marks.remove(index)
    return index
  }
}
