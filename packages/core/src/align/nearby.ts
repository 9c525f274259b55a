import type { Span } from './shortest-edit'

// How many items may be skipped, on both sides together, to find the next match.
const REACH = 64

/**
 * Cuts a span at each pair of matching items that lies close after the last, and gives what lies
 * between. The final piece is all that is left when no match is near. For many small edits this is
 * far quicker than hashing every item. Among items that repeat, a near match proves nothing, so it
 * gives `undefined` for those. O(n).
 */
export function splitAtNearMatches(
  a: readonly unknown[],
  b: readonly unknown[],
  [x, aEnd, y, bEnd]: Span,
): Span[] | undefined {
  if (new Set(a.slice(x, Math.min(aEnd, x + REACH))).size < REACH * 0.9) return undefined
  const spans: Span[] = []
  search: for (;;) {
    while (x < aEnd && y < bEnd && Object.is(a[x], b[y])) {
      x++
      y++
    }
    for (let skipped = 1; skipped <= REACH; skipped++) {
      for (let i = x, j = y + skipped; j >= y; i++, j--) {
        if (i + 1 >= aEnd || j + 1 >= bEnd) continue
        if (Object.is(a[i], b[j]) && Object.is(a[i + 1], b[j + 1])) {
          spans.push([x, i, y, j])
          x = i
          y = j
          continue search
        }
      }
    }
    return spans.length ? [...spans, [x, aEnd, y, bEnd]] : undefined
  }
}
