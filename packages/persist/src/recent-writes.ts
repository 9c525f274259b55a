import { covers, idsOf, knowsWriter } from './stored/ids'
import type { Revision } from './stored/revision'

const MAX_WRITES = 1000
/** A race shows within moments. Older data that turns up later was put there on purpose. */
const MAX_AGE = 10_000

/**
 * `localStorage` reaches other tabs with a delay, which no lock covers, so one of them can write
 * over a state that it never saw. The tab whose write was lost finds that out here.
 */
export class RecentWrites {
  private writes: { readonly id: string; readonly on: Revision; readonly time: number }[] = []

  add(id: string, on: Revision) {
    this.forgetOld()
    this.writes.push({ id, on, time: Date.now() })
  }

  /** If `stored` passed over writes of ours, forgets them and gives the state before the first. */
  rewind(stored: Revision): Revision | undefined {
    this.forgetOld()
    // Data that has no writer in common with ours did not race with it, but follows a reset.
    const lost = this.writes.findIndex(
      ({ id, on }) =>
        !covers(stored, id) && (!on.id || idsOf(on).some((other) => knowsWriter(stored, other))),
    )
    return lost < 0 ? undefined : this.writes.splice(lost)[0]!.on
  }

  clear() {
    this.writes = []
  }

  private forgetOld() {
    const oldest = Date.now() - MAX_AGE
    this.writes = this.writes.slice(-MAX_WRITES).filter(({ time }) => time > oldest)
  }
}
