import { isKeyed, type Source } from './source'
import { leavesOf } from './vectors'
import { inPieces, PIECE, type Work } from './work'

/** The origin of a row that the old version does not have. */
export const NEW = -1

// How many rows to look ahead for the place where two versions agree again.
const REACH = 24

function columnsOf(source: NonNullable<Source>): [values: unknown[], keys?: unknown[]] {
  const values = new Array<unknown>(source.size)
  let index = 0
  if (isKeyed(source)) {
    const keys = new Array<unknown>(source.size)
    source.forEach((value, key) => {
      keys[index] = key
      values[index++] = value
    })
    return [values, keys]
  }
  for (const { items, size } of leavesOf(source)) {
    for (let offset = 0; offset < size; offset++) values[index++] = items[offset]
  }
  return [values]
}

type Columns = ReturnType<typeof columnsOf>

/**
 * Fills in the origins of the rows that are at about their old place, up to the first long stretch
 * of changes. Gives the number of stretches, or `undefined` if it met a long one.
 */
function matchNearby([a, aKeys]: Columns, [b, bKeys]: Columns, origins: Int32Array) {
  const agree = (x: number, y: number) =>
    x >= a.length || y >= b.length
      ? x === a.length && y === b.length
      : Object.is(a[x], b[y]) && (!aKeys || Object.is(aKeys[x], bKeys![y]))
  let stretches = 0
  rows: for (let x = 0, y = 0; x < a.length && y < b.length;) {
    if (agree(x, y)) {
      origins[y++] = x++
      continue
    }
    stretches++
    for (let far = 1; far <= REACH; far++) {
      for (let near = far; near >= 0; near--) {
        const shrinks = agree(x + far, y + near)
        if (!shrinks && !agree(x + near, y + far)) continue
        x += shrinks ? far : near
        y += shrinks ? near : far
        continue rows
      }
    }
    return undefined
  }
  return stretches
}

/** Fills in the origins of the remaining rows, however far they have moved. */
function* matchMoved([a, aKeys]: Columns, [b, bKeys]: Columns, origins: Int32Array): Work {
  const taken = new Uint8Array(a.length)
  for (let y = 0; y < b.length; y++) if (origins[y] !== NEW) taken[origins[y]!] = 1
  const left = new Map<unknown, number>()
  yield* inPieces(a.length, (start, end) => {
    for (let x = start; x < end; x++) if (!taken[x]) left.set((aKeys ?? a)[x], x)
  })
  yield* inPieces(b.length, (start, end) => {
    for (let y = start; y < end; y++) {
      const x = origins[y] === NEW ? left.get((bKeys ?? b)[y]) : undefined
      if (x !== undefined && Object.is(a[x], b[y])) origins[y] = x
    }
  })
}

/**
 * For each row of `after`, its index in `before`, or `NEW`. This makes no object for an edit, where
 * an alignment makes several. It gives `undefined` if `prefersAlignment` says so of the stretches.
 */
export function* findOrigins(
  before: NonNullable<Source>,
  after: NonNullable<Source>,
  prefersAlignment?: (stretches: number | undefined) => boolean,
): Work<Int32Array | undefined> {
  const isLong = before.size + after.size > 2 * PIECE
  const a = columnsOf(before)
  if (isLong) yield
  const b = columnsOf(after)
  if (isLong) yield
  const origins = new Int32Array(after.size).fill(NEW)
  const stretches = matchNearby(a, b, origins)
  if (prefersAlignment?.(stretches)) return undefined
  yield* matchMoved(a, b, origins)
  return origins
}
