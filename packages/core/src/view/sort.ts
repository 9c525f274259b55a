import { ImmutableVector } from '@varve/collections'
import { IndexTree } from './index-tree'
import { compareKeys, sortedIndexes } from './keys'
import { followChange, marksFor, SortedMarks, type Mark } from './source-order'
import { scan, type Results } from './source'
import type { Change, Operator } from './stage'
import type { Vector } from './vectors'

class SortIndex {
  private readonly marks: IndexTree<Mark>
  private readonly sorted: SortedMarks

  constructor(keys: Results, order: readonly number[], direction: 1 | -1) {
    const marks = marksFor(keys)
    this.marks = new IndexTree(marks)
    this.sorted = new SortedMarks(
      order.map((index) => marks[index]!),
      (a, b) => compareKeys(a, b, direction),
    )
  }

  update(output: Vector, change: Change): Vector {
    const { sorted } = this
    const values = output.edit()
    followChange(this.marks, change, {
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
  (source, evaluate) => {
    const values = new Array<unknown>(source?.size ?? 0)
    const results = scan(source, evaluate, (_, value, index) => (values[index] = value))
    const order = sortedIndexes(results, direction)
    return {
      output: ImmutableVector.from(order.map((index) => values[index])),
      results: () => results,
      prepare: () => new SortIndex(results, order, direction),
    }
  }
