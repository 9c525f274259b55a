// A label is a number that gives an item its place in an order, and that does not shift as an index
// does. Appended items count up in integers; one that goes between two others may get a fraction.

/** Evenly spaced labels for the items from `start` up to `end`, and for the new ones among them. */
export interface Spacing {
  readonly start: number
  readonly end: number
  readonly first: number
  readonly step: number
}

/**
 * Finds room for `added` new items at `position` among `size` others. Mostly no other label has to
 * change. When the fractions run out, the window doubles until it is sparse enough, and a wider one
 * has to be sparser. That keeps the changes to an amortised O(log n) for each insert.
 */
export function makeRoom(
  size: number,
  labelAt: (index: number) => number | undefined,
  position: number,
  added: number,
): Spacing {
  for (let reach = 0; ; reach = reach * 2 || 1) {
    const start = Math.max(position - reach, 0)
    const end = Math.min(position + reach, size)
    const count = end - start + added
    const low = labelAt(start - 1)
    const high = labelAt(end)
    if (high === undefined) return { start, end, first: Math.floor(low ?? -1) + 1, step: 1 }
    if (low === undefined) return { start, end, first: Math.ceil(high) - count, step: 1 }
    const even = (high - low) / (count + 1)
    const step = even >= 1 ? Math.floor(even) : even
    const precision = Math.max(Math.abs(low), Math.abs(high), 1) * Number.EPSILON
    if (step >= 4 * precision * count ** 1.5) return { start, end, first: low + step, step }
  }
}
