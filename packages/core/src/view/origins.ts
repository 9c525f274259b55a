import { isKeyed, type Source } from './source'
import { leavesOf } from './vectors'

/** The origin of a row that the old version does not have at about the same place. */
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

/**
 * For each row of `after`, its index in `before`, or `NEW`. This is one pass that makes no object
 * for an edit, where an alignment makes several. Gives `undefined` at a long stretch of changes, and
 * where there are no more than `few` stretches.
 */
export function findOrigins(
  before: NonNullable<Source>,
  after: NonNullable<Source>,
  few: number,
): Int32Array | undefined {
  const [a, aKeys] = columnsOf(before)
  const [b, bKeys] = columnsOf(after)
  const agree = (x: number, y: number) =>
    x >= a.length || y >= b.length
      ? x === a.length && y === b.length
      : Object.is(a[x], b[y]) && (!aKeys || Object.is(aKeys[x], bKeys![y]))
  const origins = new Int32Array(b.length).fill(NEW)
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
  return stretches > few ? origins : undefined
}
