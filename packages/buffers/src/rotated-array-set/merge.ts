import type { Compare } from '@varve/collections/protocol'

/** Which members a merge keeps: those of the left set alone, of both, of the right alone. */
export type Kept = readonly [left: boolean, both: boolean, right: boolean]

/** Walks two rising iterators side by side. Of two equal members it yields the left one. */
export function* merge<T>(
  lefts: Iterator<T>,
  rights: Iterator<T>,
  compare: Compare<T>,
  [keepLeft, keepBoth, keepRight]: Kept,
): Generator<T, undefined> {
  try {
    let left = lefts.next()
    let right = rights.next()
    while (left.done ? keepRight && !right.done : keepLeft || !right.done) {
      const order = left.done ? 1 : right.done ? -1 : compare(left.value, right.value)
      if (order < 0 ? keepLeft : order > 0 ? keepRight : keepBoth) {
        yield order > 0 ? right.value : left.value
      }
      if (order <= 0) left = lefts.next()
      if (order >= 0) right = rights.next()
    }
  } finally {
    // An iterator that is left open makes the next edit of its set copy.
    lefts.return?.()
    rights.return?.()
  }
}
