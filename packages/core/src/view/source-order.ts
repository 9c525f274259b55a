import { makeRoom, VarveError, type Compare } from '@varve/collections/protocol'
import { IndexTree } from './index-tree'
import { valueOf, type Results } from './source'
import type { Change, ResultList } from './stage'

/** Stands for one source row. Labels rise in source order, and unlike indexes they do not shift. */
export interface Mark {
  result: unknown
  label: number
}

/** What an operator does with each changed row. */
export interface MarkListener {
  /** Whether a row keeps its place when it gets this other result. */
  stays(old: unknown, result: unknown): boolean
  /** The row has another value, and keeps its place. */
  replace(mark: Mark, value: unknown): void
  remove(mark: Mark): void
  insert(mark: Mark, value: unknown): void
}

/** A mark for each row of a source. Those of the initial rows are made when they are first needed. */
export class SourceOrder implements ResultList {
  private readonly marks: IndexTree<Mark>
  private readonly made: (Mark | undefined)[]
  private isUntouched = true

  constructor(private readonly initial: Results) {
    this.made = new Array<Mark>(initial.length)
    this.marks = IndexTree.of(initial.length, (index) => this.initialMark(index))
  }

  /** The mark of the row that had this index at first. */
  initialMark(index: number): Mark {
    let mark = this.made[index]
    if (!mark) {
      mark = this.made[index] = { result: this.initial[index], label: index }
      // The mark alone holds the result now, and lets go of it when the row changes.
      this.initial[index] = 0
      this.isUntouched = false
    }
    return mark
  }

  markAt(index: number): Mark {
    return this.marks.at(index)!
  }

  indexOf({ label }: Mark): number {
    return this.marks.countWhile((other) => other.label < label)
  }

  at(index: number): unknown {
    return this.markAt(index).result
  }

  toArray(): ArrayLike<unknown> {
    return this.isUntouched ? this.initial : this.marks.toArray().map((mark) => mark.result)
  }

  /** Applies a change, and tells `listener` of each row. */
  follow({ rowRuns, resultRuns, keyed }: Change, listener: MarkListener) {
    resultRuns.forEach(({ bStart, removed, added }, run) => {
      const value = (offset: number) => valueOf(rowRuns[run]!.added[offset], keyed)
      if (removed.length === added.length) {
        // Rows that are edited in place keep their labels.
        added.forEach((result, offset) => {
          const mark = this.markAt(bStart + offset)
          const stays = listener.stays(mark.result, result)
          if (!stays) listener.remove(mark)
          mark.result = result
          if (stays) listener.replace(mark, value(offset))
          else listener.insert(mark, value(offset))
        })
        return
      }
      // Old marks leave first: their labels mean nothing once others have been relabelled.
      for (let offset = 0; offset < removed.length; offset++) {
        const mark = this.markAt(bStart + offset)
        listener.remove(mark)
        mark.result = undefined
      }
      this.marks.splice(bStart, removed.length, [])
      if (!added.length) return
      this.insert(bStart, added).forEach((mark, offset) => listener.insert(mark, value(offset)))
    })
  }

  private insert(index: number, results: readonly unknown[]): Mark[] {
    const { marks } = this
    const labelAt = (at: number) => marks.at(at)?.label
    const { start, end, first, step } = makeRoom(marks.size, labelAt, index, results.length)
    const fresh = results.map((result) => ({ result, label: 0 }))
    marks.splice(index, 0, fresh)
    for (let at = start; at < end + fresh.length; at++) {
      this.markAt(at).label = first + step * (at - start)
    }
    return fresh
  }
}

/** Marks in ascending order. `insert` and `remove` give the position. O(log n) each. */
export class SortedMarks {
  readonly marks: IndexTree<Mark>

  /** Ties of `compare`, or all marks without it, are in source order. */
  constructor(
    size: number,
    initialMark: (index: number) => Mark,
    private readonly compare?: Compare,
  ) {
    this.marks = IndexTree.of(size, initialMark)
  }

  private placeFor({ result, label }: Mark): number {
    const { marks, compare } = this
    return marks.countWhile((other) => (compare?.(other.result, result) || other.label - label) < 0)
  }

  indexOf(mark: Mark): number {
    const index = this.placeFor(mark)
    if (!this.compare || this.marks.at(index) === mark) return index
    throw new VarveError(
      'unorderable',
      'sortBy has lost a row: a key was changed in place, or compare does not give a consistent order.',
    )
  }

  insert(mark: Mark): number {
    const index = this.placeFor(mark)
    this.marks.splice(index, 0, [mark])
    return index
  }

  remove(mark: Mark): number {
    const index = this.indexOf(mark)
    this.marks.splice(index, 1, [])
    return index
  }
}
