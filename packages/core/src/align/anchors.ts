import type { Span } from './shortest-edit'

const REPEATED = -1

function positionsOf(keys: readonly unknown[]): Map<unknown, number> {
  const positions = new Map<unknown, number>()
  for (let index = 0; index < keys.length; index++) {
    const { size } = positions
    if (positions.set(keys[index], index).size === size) positions.set(keys[index], REPEATED)
  }
  return positions
}

/** A rolling hash of the `length` items from each position, small enough to stay an integer. */
function hashWindows(symbols: readonly number[], length: number): number[] {
  const BASE = 0x01000193
  let leavingWeight = 1
  for (let step = 0; step < length; step++) leavingWeight = Math.imul(leavingWeight, BASE)
  const hashes: number[] = []
  let hash = 0
  symbols.forEach((symbol, index) => {
    const leaving = index < length ? 0 : Math.imul(symbols[index - length]!, leavingWeight)
    hash = (Math.imul(hash, BASE) + symbol - leaving) | 0
    if (index >= length - 1) hashes.push(hash & 0x3fffffff)
  })
  return hashes
}

/** The indexes of a longest strictly rising subsequence, in O(n log n). */
function longestRise(values: readonly number[]): number[] {
  const ends: number[] = []
  const before = values.map((value, index) => {
    let high = ends.length
    let low = high && values[ends[high - 1]!]! < value ? high : 0
    while (low < high) {
      const middle = (low + high) >>> 1
      if (values[ends[middle]!]! < value) low = middle + 1
      else high = middle
    }
    ends[low] = index
    return low ? ends[low - 1]! : -1
  })
  for (let rank = ends.length - 1; rank > 0; rank--) ends[rank - 1] = before[ends[rank]!]!
  return ends
}

/**
 * Cuts a span at landmarks that both sides have in the same order, and gives what lies between.
 * A landmark is an item that occurs once in `a`. Where most items repeat, as in text, it is a
 * stretch of items that occurs once. Gives `undefined` if there is none. O(n log n).
 */
export function splitAtAnchors(
  a: readonly unknown[],
  b: readonly unknown[],
  [aStart, aEnd, bStart, bEnd]: Span,
): Span[] | undefined {
  const left = a.slice(aStart, aEnd)
  const right = b.slice(bStart, bEnd)
  let positions = positionsOf(left)
  let landmarks = right
  if (positions.size * 2 < left.length) {
    const length = Math.ceil((2 * Math.log(left.length)) / Math.log(positions.size + 1))
    let count = 0
    for (const item of positions.keys()) positions.set(item, ++count)
    const symbols = positions
    const hash = (items: unknown[]) =>
      hashWindows(
        items.map((item) => symbols.get(item) ?? 0),
        length,
      )
    positions = positionsOf(hash(left))
    landmarks = hash(right)
  }

  const inA: number[] = []
  const inB: number[] = []
  landmarks.forEach((landmark, y) => {
    const x = positions.get(landmark) ?? REPEATED
    // Hashes collide, and a Map takes -0 for 0.
    if (x !== REPEATED && Object.is(left[x], right[y])) {
      inA.push(aStart + x)
      inB.push(bStart + y)
    }
  })
  if (!inA.length) return undefined

  const spans: Span[] = []
  for (const anchor of longestRise(inA)) {
    const x = inA[anchor]!
    const y = inB[anchor]!
    if (x > aStart || y > bStart) spans.push([aStart, x, bStart, y])
    aStart = x + 1
    bStart = y + 1
  }
  spans.push([aStart, aEnd, bStart, bEnd])
  return spans
}
