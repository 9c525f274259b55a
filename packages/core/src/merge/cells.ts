// A sequence whose size never varies, such as a board or a point, is written in place. Among its
// values such writes can look like inserts, removals and moves.
import { isObject } from '@varve/collections/protocol'
import { openContainer } from '../value/containers'
import { contentsOf, type Contents } from '../value/contents'
import type { Path } from '../value/path'
import { hasRepeats, match, type Matching } from './match'
import type { Merger, Versions } from './merger'

/** Past this many more written cells than a matching has slots, the values have really shifted. */
const SLACK = 64

/** The indexes at which two versions differ, unless that is no plausible account of the change. */
export function writtenCells(before: Contents, after: Contents, { old, now, gaps }: Matching) {
  const cells = new Set<number>()
  const compare = (index: number) => {
    const [then, value] = [before.get(index), after.get(index)]
    if (!Object.is(then, value)) cells.add(index)
    const areRows = then !== value && isObject(then) && isObject(value)
    return !areRows && cells.size <= old.length + now.length + SLACK
  }
  if (![...old, ...now].every(({ index }) => compare(index))) return undefined
  for (const [position, { from, to, left, entered }] of gaps.entries()) {
    // What follows a gap is in its old place, unless the gaps so far have shifted it.
    if (from + left.length === to + entered.length) continue
    const next = gaps[position + 1]!
    const end = Math.max(next.from, next.to)
    for (let index = Math.min(from, to); index < end; index++) if (!compare(index)) return undefined
  }
  return cells
}

/** Whether the `written` cells are a better account of a change to `base` than its matching is. */
export const isWrittenInPlace = (
  base: unknown,
  written: Set<number> | undefined,
  { old, now }: Matching,
): written is Set<number> =>
  !!written &&
  written.size <= old.length + now.length &&
  (hasRepeats(base) ||
    (old.every(({ value }) => typeof value === 'number') &&
      old.some(({ partner, gap }) => !partner || !gap)))

/** Merges cell by cell, or gives `undefined` if the sequence has to be merged as rows. */
export function mergeCells(merger: Merger, path: Path, versions: Versions, my: Matching): unknown {
  const [base, mine, theirs] = versions.map(contentsOf) as [Contents, Contents, Contents]
  if (mine.size !== base.size || theirs.size !== base.size) return undefined
  const cells = writtenCells(base, mine, my)
  if (!cells) return undefined
  const areApart = [...cells].every((index) => Object.is(base.get(index), theirs.get(index)))
  if (!areApart) {
    const their = match(merger.identity, 'sequence', versions[0], versions[2])
    if (!isWrittenInPlace(versions[0], cells, my)) return undefined
    if (!isWrittenInPlace(versions[0], writtenCells(base, theirs, their), their)) return undefined
  }
  const copy = openContainer(versions[2])!
  let changed = false
  for (const index of [...cells].sort((a, b) => a - b)) {
    const value = merger.value(
      [...path, index],
      base.get(index),
      mine.get(index),
      theirs.get(index),
    )
    changed ||= !Object.is(value, theirs.get(index))
    copy.set(index, value)
  }
  return changed ? copy.finish() : versions[2]
}
