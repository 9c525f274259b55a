// A row goes with the container that holds it. If it was moved there while another client removed
// that container, nobody meant to remove the row, and so its loss is reported. To tell that from an
// ordinary removal, a client that removes a container signs off each transferred row that it sees inside.
import type { Body, TreeSlot } from './tree'

/** Whether a container has been removed, or replaced by another value. */
const isGone = ({ owner, variant }: Body) =>
  owner.removed || (!!owner.partOf(variant) && owner.current.variant !== variant)

const bodiesOf = ({ bodies }: TreeSlot) => [...(bodies?.values() ?? [])]

/** The rows that have gone from one container to another. */
export class Transfers {
  /** For each, `true` or the address of the container in which it was signed off. */
  private readonly rows = new Map<TreeSlot, string | true>()
  /** The losses that have been reported, and are not signed off yet. */
  private readonly reported = new Set<TreeSlot>()
  /** Since the last search for losses: the rows, and the owners of containers, to look at. */
  private readonly suspects = new Set<TreeSlot>()
  private readonly changed = new Set<TreeSlot>()

  set(row: TreeSlot, content: string | true) {
    this.rows.set(row, content)
    this.suspectRow(row)
  }

  /** Whether the document says that a row is transferred, and signed off nowhere. */
  isOpen(row: TreeSlot): boolean {
    return this.rows.get(row) === true
  }

  /** A row has a new place, or has been brought back. */
  suspectRow(row: TreeSlot) {
    if (this.rows.has(row)) this.suspects.add(row)
  }

  /** A slot may have lost a container. */
  suspectInside(slot: TreeSlot) {
    if (slot.bodies && this.rows.size) this.changed.add(slot)
  }

  /** The suspects that are lost, and have not been reported. The tree must have no cycle. */
  takeLosses(): TreeSlot[] {
    const { suspects, changed, reported } = this
    const losses: TreeSlot[] = []
    if (!suspects.size && !changed.size) return losses
    for (const body of [...changed].flatMap(bodiesOf).filter(isGone)) {
      for (const row of this.unsignedIn(body)) suspects.add(row)
    }
    for (const row of suspects) {
      if (!this.isLost(row)) reported.delete(row)
      else if (!reported.has(row)) losses.push(row)
    }
    for (const row of losses) reported.add(row)
    suspects.clear()
    changed.clear()
    return losses
  }

  /** The rows to sign off with an edit that removes these slots: those inside, and the known losses. */
  toSignOff(removed: readonly TreeSlot[], isStaying: (slot: TreeSlot) => boolean): TreeSlot[] {
    if (!this.rows.size) return []
    const lost = [...this.reported].filter((row) => this.isLost(row) && !isStaying(row))
    const bodies = [...removed, ...lost].flatMap(bodiesOf)
    return [...lost, ...bodies.flatMap((body) => this.unsignedIn(body, isStaying))]
  }

  private isUnsigned(row: TreeSlot): boolean {
    const content = this.rows.get(row)
    return content !== undefined && content !== row.host!.address
  }

  /** A row inside a lost one is part of that loss. */
  private isLost(row: TreeSlot): boolean {
    if (!row.sortKey || !this.isUnsigned(row)) return false
    for (let body = row.host; body; body = body.owner.host) {
      if (isGone(body)) return true
      if (this.isUnsigned(body.owner)) return false
    }
    return false
  }

  /** A transfer opens its destination, so closed parts need no search. */
  private unsignedIn(top: Body, isSkipped?: (slot: TreeSlot) => boolean): TreeSlot[] {
    const found: TreeSlot[] = []
    const bodies = [top]
    for (const { shown } of bodies) {
      for (const slot of shown.values()) {
        if (isSkipped?.(slot)) continue
        if (this.isUnsigned(slot)) found.push(slot)
        if (slot.bodies) bodies.push(...slot.bodies.values())
      }
    }
    return found
  }
}
