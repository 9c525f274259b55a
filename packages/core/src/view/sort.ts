import { ImmutableVector } from '@varve/collections'
import { compareKeys, sortedIndexes } from './keys'
import { followChange, marksFor, SortedMarks, type Mark } from './source-order'
import { valueOf, type Change, type Operator } from './stage'
import type { Vector } from './vectors'

class SortIndex {
  private readonly marks: Vector<Mark>
  private readonly sorted: SortedMarks

  constructor(keys: readonly unknown[], order: readonly number[], direction: 1 | -1) {
    const marks = marksFor(keys)
    this.marks = ImmutableVector.from(marks).edit()
    this.sorted = new SortedMarks(
      order.map((index) => marks[index]!),
      (a, b) => compareKeys(a, b, direction),
    )
  }

  update(output: Vector, change: Change): Vector {
    const { sorted } = this
    const values = output.edit()
    followChange(this.marks, change, {
      sameKey: Object.is,
      replace: (mark, value) => values.replace(sorted.indexOf(mark), value),
      remove: (mark) => values.remove(sorted.remove(mark)),
      insert: (mark, value) => values.insert(sorted.insert(mark), value),
    })
    return values.snapshot()
  }
}

/** Orders values by their results. Ties keep their source order. */
export const sortRows =
  (direction: 1 | -1): Operator =>
  ({ rows, results, keyed }) => {
    const order = sortedIndexes(results, direction)
    return {
      output: ImmutableVector.from(order.map((index) => valueOf(rows[index], keyed))),
      prepare: () => new SortIndex(results, order, direction),
    }
  }
