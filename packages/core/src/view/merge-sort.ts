import type { Compare } from '@varve/collections/protocol'
import { inPieces, PIECE, type Work } from './work'

/** Merges the sorted stretches of `from` on both sides of `middle` into `to`. Ties stay in order. */
function* merge(
  from: readonly number[],
  to: number[],
  [start, middle, end]: readonly [number, number, number],
  compare: Compare<number>,
): Work {
  const isSorted = middle === end || compare(from[middle - 1]!, from[middle]!) <= 0
  let left = start
  let right = middle
  yield* inPieces(end - start, (first, last) => {
    for (let at = start + first; at < start + last; at++) {
      const takesLeft =
        left < middle && (isSorted || right === end || compare(from[left]!, from[right]!) <= 0)
      to[at] = from[takesLeft ? left++ : right++]!
    }
  })
}

/** A stable sort that can pause, as the array's own cannot. It uses up `indexes`. */
export function* mergeSort(indexes: number[], compare: Compare<number>): Work<number[]> {
  const { length } = indexes
  let from = indexes
  let to = indexes.slice()
  yield* inPieces(length, (start, end) => {
    const sorted = from.slice(start, end).sort(compare)
    for (let at = start; at < end; at++) from[at] = sorted[at - start]!
  })
  for (let width = PIECE; width < length; width *= 2) {
    for (let start = 0; start < length; start += 2 * width) {
      const middle = Math.min(start + width, length)
      yield* merge(from, to, [start, middle, Math.min(middle + width, length)], compare)
    }
    ;[from, to] = [to, from]
  }
  return from
}
