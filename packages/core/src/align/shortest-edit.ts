/** `a[aStart, aEnd)` gives way to `b[bStart, bEnd)`. */
export type Span = [aStart: number, aEnd: number, bStart: number, bEnd: number]

/**
 * The fewest removals and insertions that turn one side of `span` into the other, by Myers'
 * algorithm. That is quadratic for unlike inputs, so it gives `undefined` once it has taken a few
 * steps for each item.
 */
export function shortestEdit(
  a: readonly unknown[],
  b: readonly unknown[],
  [aStart, aEnd, bStart, bEnd]: Span,
): Span[] | undefined {
  const width = aEnd - aStart
  const height = bEnd - bStart
  let budget = 2 * (width + height) + 512
  if ((width - height) ** 2 > 2 * budget) return undefined

  // rounds[edits][inserted] is how far into `a` one gets with so many edits, so many of them insertions.
  const rounds: number[][] = []
  for (let edits = 0, last: number[] = []; budget > 0; edits++) {
    const round: number[] = []
    rounds.push(round)
    for (let inserted = 0; inserted <= edits; inserted++) {
      const from = !edits ? 0 : inserts(last, inserted) ? last[inserted - 1]! : last[inserted]! + 1
      let x = from
      let y = x - edits + 2 * inserted
      while (x < width && y < height && Object.is(a[aStart + x], b[bStart + y])) {
        x++
        y++
      }
      round.push(x)
      if (x === width && y === height) return walkBack(rounds, inserted, aStart, bStart)
      budget -= x - from + 1
    }
    last = round
  }
  return undefined
}

const inserts = (last: readonly number[], inserted: number) =>
  inserted === last.length || (inserted > 0 && last[inserted - 1]! > last[inserted]!)

function walkBack(rounds: number[][], inserted: number, aStart: number, bStart: number): Span[] {
  const spans: Span[] = []
  for (let edits = rounds.length - 2; edits >= 0; edits--) {
    const step = inserts(rounds[edits]!, inserted) ? 1 : 0
    inserted -= step
    const x = rounds[edits]![inserted]!
    const y = x - edits + 2 * inserted
    spans.push([aStart + x, aStart + x + 1 - step, bStart + y, bStart + y + step])
  }
  return spans.reverse()
}
