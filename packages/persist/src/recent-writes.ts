import { lineageOf, type Revision } from './stored/revision'

const MAX_WRITES = 8
/** A race shows within moments. Older data that turns up later was put there on purpose. */
const MAX_AGE = 10_000

/**
 * `localStorage` reaches other tabs with a delay, which no lock covers, so one of them can write
 * over a state that it never saw. The tab whose write was lost finds that out here.
 */
export class RecentWrites {
  private writes: { readonly id: string; readonly on: Revision; readonly time: number }[] = []

  add(id: string, on: Revision) {
    this.writes = [...this.writes.slice(1 - MAX_WRITES), { id, on, time: Date.now() }]
  }

  /** If `stored` passed over a write of ours, forgets it and gives the state that it was made on. */
  rewind(stored: Revision): Revision | undefined {
    const lineage = new Set([...stored.after, stored.id])
    // A lineage has no gaps: if it holds an ancestor of a write but not the write, it forked.
    const lost = this.writes.findIndex(
      ({ id, on, time }) =>
        Date.now() - time < MAX_AGE &&
        !lineage.has(id) &&
        lineageOf(on).some((ancestor) => lineage.has(ancestor)),
    )
    return lost < 0 ? undefined : this.writes.splice(lost)[0]!.on
  }

  clear() {
    this.writes = []
  }
}
