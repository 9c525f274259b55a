// Two clients can each move a row into the other's. Both moves together would cut both rows off from
// the root, so every client sets the same one aside.
import type { Body, TreeSlot } from './tree'

const parentOf = (slot: TreeSlot) => slot.host?.owner

/** The slots of the cycle that lies above `start`, if there is one. */
function cycleAbove(start: TreeSlot): TreeSlot[] | undefined {
  const chain = new Set<TreeSlot>()
  for (let slot: TreeSlot | undefined = start; slot; slot = parentOf(slot)) {
    if (chain.has(slot)) return [...chain].slice([...chain].indexOf(slot))
    chain.add(slot)
  }
}

/** A row's home or, if that was in a row that is removed, the list that held that row. */
function refugeOf(row: TreeSlot): Body {
  let refuge = row.home!
  for (let above = refuge.owner; above.home; above = above.home.owner) {
    if (above.removed && above.home.kind === refuge.kind) refuge = above.home
  }
  return refuge
}

/** The rows that are away from their homes. */
export class Guests {
  /** Those that are not where their place says, because of a cycle. */
  readonly displaced = new Set<TreeSlot>()
  private readonly all = new Set<TreeSlot>()
  private readonly moved = new Set<TreeSlot>()

  /** Takes a slot to its place, or home if it has none. */
  move(slot: TreeSlot) {
    const host = slot.place?.body ?? slot.home!
    if (host === slot.home) this.all.delete(slot)
    else this.all.add(slot)
    if (host !== slot.host) this.moved.add(slot)
    this.displaced.delete(slot)
    slot.seat(host)
  }

  /** The outcome depends on the entries alone, not on the order in which they came. */
  breakCycles() {
    const mayHaveCycles = this.displaced.size > 0 || [...this.moved].some(cycleAbove)
    this.moved.clear()
    if (!mayHaveCycles) return
    for (const slot of this.displaced) slot.seat(slot.place!.body)
    this.displaced.clear()
    for (const guest of this.all) {
      // A refuge has a shorter address than its row, so a cycle always has a row that was not displaced.
      for (let cycle; (cycle = cycleAbove(guest));) {
        const row = cycle
          .filter((slot) => this.all.has(slot) && !this.displaced.has(slot))
          .reduce((a, b) => (a.address < b.address ? a : b))
        this.displaced.add(row)
        row.seat(refugeOf(row))
      }
    }
  }
}
