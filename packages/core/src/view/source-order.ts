import { makeRoom, VarveError, type Compare } from '@varve/collections/protocol'
import { IndexTree } from './index-tree'
import { valueOf, type Results } from './source'
import type { Change, ResultList } from './stage'
import { PIECE, type Work } from './work'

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
  /** So many rows at the front have their first index, which is their label too, and need no search. */
  private unshifted: number

  constructor(private readonly initial: Results) {
    this.unshifted = initial.length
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
    }
    return mark
  }

  markAt(index: number): Mark {
    return index < this.unshifted ? this.initialMark(index) : this.marks.at(index)!
  }

  indexOf(mark: Mark): number {
    const { label } = mark
    if (label < this.unshifted && this.made[label] === mark) return label
    return this.marks.countWhile((other) => other.label < label)
  }

  at(index: number): unknown {
    return this.markAt(index).result
  }

  toArray(): ArrayLike<unknown> {
    const { made, initial } = this
    return this.marks.map(
      (mark) => mark.result,
      (index) => (made[index] ? made[index].result : initial[index]),
    )
  }

  /** Applies a change, and tells `listener` of each row. */
  follow(change: Change, listener: MarkListener) {
    const work = this.followInPieces(change, listener)
    while (!work.next().done);
  }

  *followInPieces({ rowRuns, resultRuns, keyed }: Change, listener: MarkListener): Work {
    let count = 0
    const endsPiece = () => count++ > PIECE && count % PIECE === 0
    for (let run = 0; run < resultRuns.length; run++) {
      const { bStart, removed, added } = resultRuns[run]!
      const rows = rowRuns[run]!.added
      if (removed.length === added.length) {
        for (let offset = 0; offset < added.length; offset++) {
          this.edit(bStart + offset, added[offset], valueOf(rows[offset], keyed), listener)
          if (endsPiece()) yield
        }
        continue
      }
      // Old marks leave first: their labels mean nothing once others have been relabelled.
      for (let offset = 0; offset < removed.length; offset++) {
        const mark = this.markAt(bStart + offset)
        listener.remove(mark)
        mark.result = undefined
        if (endsPiece()) yield
      }
      this.unshifted = Math.min(this.unshifted, bStart)
      this.marks.splice(bStart, removed.length, [])
      const fresh = added.length ? this.insert(bStart, added) : []
      for (let offset = 0; offset < fresh.length; offset++) {
        listener.insert(fresh[offset]!, valueOf(rows[offset], keyed))
        if (endsPiece()) yield
      }
    }
  }

  /** A row that is edited in place keeps its label. */
  private edit(index: number, result: unknown, value: unknown, listener: MarkListener) {
    const mark = this.markAt(index)
    const stays = listener.stays(mark.result, result)
    if (!stays) listener.remove(mark)
    mark.result = result
    if (stays) listener.replace(mark, value)
    else listener.insert(mark, value)
  }

  private insert(index: number, results: readonly unknown[]): Mark[] {
    const { marks } = this
    const labelAt = (at: number) => marks.at(at)?.label
    const { start, end, first, step } = makeRoom(marks.size, labelAt, index, results.length)
    this.unshifted = Math.min(this.unshifted, start)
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
