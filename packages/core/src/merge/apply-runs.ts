import { isValueChange, type Entry, type Run } from '../align/runs'
import { openForShifts } from '../value/containers'

/** Edits `old`, so that the result shares its nodes. Removals come first, since a key may move. */
export function applyRuns(old: object, runs: Run[]): unknown {
  if (!runs.length) return old
  const shifts = runs.reduce(
    (sum, { removed, added }) => sum + Math.abs(removed.length - added.length),
    0,
  )
  const copy = openForShifts(old, shifts)
  if (copy.kind === 'sequence') {
    for (const { bStart, removed, added } of runs) {
      for (let extra = removed.length; extra > added.length; extra--)
        copy.remove(bStart + extra - 1)
      added.forEach((item, offset) =>
        offset < removed.length
          ? copy.set(bStart + offset, item)
          : copy.insert(bStart + offset, item),
      )
    }
    return copy.finish()
  }
  const reshapes = (runs as Run<Entry>[]).filter(
    (run) => !isValueChange(run) || void copy.set(...run.added[0]!),
  )
  for (const { removed } of reshapes) for (const [key] of removed) copy.remove(key)
  for (const { bStart, added } of reshapes) {
    added.forEach(([key, value], offset) =>
      copy.insert(key, value, bStart + offset < copy.size() ? bStart + offset : undefined),
    )
  }
  return copy.finish()
}
