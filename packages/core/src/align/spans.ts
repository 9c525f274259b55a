import { isObject } from '@varve/collections/protocol'
import { splitAtAnchors } from './anchors'
import { splitAtNearMatches } from './nearby'
import { shortestEdit, type Span } from './shortest-edit'

type Items = readonly unknown[]

// Each round of splitting is about linear, so a fixed number of rounds keeps the whole about linear.
// Every second one tries the cheap split first; what that leaves over goes to the thorough one.
const SPLIT_ROUNDS = 4

function append(spans: Span[], span: Span) {
  const last = spans[spans.length - 1]
  if (last && last[1] === span[0] && last[3] === span[2]) {
    last[1] = span[1]
    last[3] = span[3]
  } else if (span[0] < span[1] || span[2] < span[3]) {
    spans.push(span)
  }
}

function trim(a: Items, b: Items, [aStart, aEnd, bStart, bEnd]: Span): Span {
  while (aStart < aEnd && bStart < bEnd && Object.is(a[aStart], b[bStart])) {
    aStart++
    bStart++
  }
  while (aStart < aEnd && bStart < bEnd && Object.is(a[aEnd - 1], b[bEnd - 1])) {
    aEnd--
    bEnd--
  }
  return [aStart, aEnd, bStart, bEnd]
}

function byPosition(a: Items, b: Items, [x, aEnd, y, bEnd]: Span): Span[] {
  const spans: Span[] = []
  while (x < aEnd && y < bEnd) {
    const start = x
    while (x < aEnd && y < bEnd && !Object.is(a[x], b[y])) {
      x++
      y++
    }
    if (x > start) spans.push([start, x, y - x + start, y])
    else {
      x++
      y++
    }
  }
  append(spans, [x, aEnd, y, bEnd])
  return spans
}

const isSimple = ([aStart, aEnd, bStart, bEnd]: Span) =>
  aStart === aEnd || bStart === bEnd || (aEnd - aStart === 1 && bEnd - bStart === 1)

function refine(a: Items, b: Items, span: Span, rounds: number, spans: Span[]) {
  if (isSimple(span)) return append(spans, span)
  const shortest = shortestEdit(a, b, span)
  const pieces =
    !shortest &&
    rounds > 0 &&
    ((rounds % 2 === 0 && splitAtNearMatches(a, b, span)) || splitAtAnchors(a, b, span))
  if (pieces) for (const piece of pieces) refine(a, b, trim(a, b, piece), rounds - 1, spans)
  else for (const piece of shortest ?? byPosition(a, b, span)) append(spans, piece)
}

const editCount = (spans: Span[]) =>
  spans.reduce((sum, span) => sum + Math.max(span[1] - span[0], span[3] - span[2]), 0)

/**
 * The spans in which two lists differ, ascending and never adjacent. Items compare by `Object.is`.
 * Shortest for few changes, close to it for many, and O(n log n) at worst. `areRows` says that
 * primitive items stand for objects.
 */
export function changedSpans(a: Items, b: Items, areRows = false): Span[] {
  const span = trim(a, b, [0, a.length, 0, b.length])
  const spans: Span[] = []
  refine(a, b, span, SPLIT_ROUNDS, spans)
  // Among repeated primitives, writes in place can be mistaken for a larger number of shifts.
  if (spans.length > 1 && a.length === b.length && !areRows && !isObject(a[span[0]])) {
    const inPlace = byPosition(a, b, span)
    if (editCount(inPlace) < editCount(spans)) return inPlace
  }
  return spans
}
