import type { MergeConflict } from '@varve/core'
import type { Merging } from '../merging'
import { covers, idsOf, knowsAuthor, type Lineage } from '../stored/ids'

const MAX_WRITES = 1000
/** A race shows within moments. Older data that turns up later was put there on purpose. */
const MAX_AGE = 30_000

/** The edits of one write lead from `from` to `to`. Repairs of earlier writes are in both. */
interface Write {
  readonly id: string
  readonly on: Lineage
  readonly from: unknown
  readonly to: unknown
  readonly time: number
}

/**
 * `localStorage` reaches other tabs with a delay, which no lock covers, so one of them can write
 * over a state that it never saw. The tab whose write was lost finds that out here. A write is
 * kept after it has been seen in the storage, since a still later one may lack it again.
 */
export class RecentWrites {
  private writes: Write[] = []
  /** When this tab's view of the storage was last empty. Tabs that saw the same began apart. */
  private emptyUntil = -Infinity

  noteEmpty() {
    this.emptyUntil = Date.now()
  }

  add(id: string, { id: base, after }: Lineage, from: unknown, to: unknown) {
    this.forgetOld()
    this.writes.push({ id, on: { id: base, after }, from, to, time: Date.now() })
  }

  /** `value` with the edits of our writes that `stored` passed over, if there are any. */
  repair(stored: Lineage, value: unknown, merging: Merging) {
    // Data that has no author in common with ours did not race with it, but follows a reset,
    // unless the storage was empty a moment ago.
    const first = this.writes.findIndex(
      ({ id, on }) =>
        !covers(stored, id) &&
        (this.emptyUntil > Date.now() - MAX_AGE ||
          [id, ...idsOf(on)].some((other) => knowsAuthor(stored, other))),
    )
    if (first < 0) return undefined
    const lost = this.writes.slice(first)
    const conflicts: MergeConflict[] = []
    let { from } = lost[0]!
    lost.forEach(({ to }, index) => {
      const next = lost[index + 1]
      // Writes with nothing between them are made again as one.
      if (next && Object.is(next.from, to)) return
      const merged = merging.merge('overwrite', from, to, value)
      value = merged.value
      conflicts.push(...merged.conflicts)
      from = next?.from
    })
    return { value, conflicts }
  }

  clear() {
    this.writes = []
  }

  forgetOld() {
    const oldest = Date.now() - MAX_AGE
    this.writes = this.writes.slice(-MAX_WRITES).filter(({ time }) => time > oldest)
  }
}
