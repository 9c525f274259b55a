import { isObject } from '@varve/core/internal'
import { hasId, isRow } from '../layout/names'
import type { Body, TreeSlot } from '../mirror/tree'
import { KIND, type Values } from '../values'
import { isSameRow, type Departure } from './departures'

/** What this client has removed, so that undo, or a paste after a cut, brings back the same slots. */
export class Removals {
  private readonly byName = new Map<string, TreeSlot>()
  private readonly byValue = new WeakMap<object, TreeSlot>()

  constructor(private readonly values: Values) {}

  /** To be called before the mirror takes in the removals. */
  remember(departures: readonly Departure[]) {
    for (const { slot, value, from, moved, plundered } of departures) {
      if (from && !moved) slot.lastSeat = { body: slot.host!, sortKey: slot.sortKey! }
      if (moved || !isObject(value)) continue
      // One that has lost rows to other lists is no longer as it was seen, though nobody else edited it.
      slot.lastSeen = plundered ? undefined : { variant: slot.current.variant, value }
      if (hasId(slot.name)) this.byName.set(slot.name, slot)
      if (isRow(slot.name)) this.byValue.set(value, slot)
    }
  }

  /** The removed row that `value` is a version of, as it comes to `body` in the container `to`. */
  find(body: Body, name: string | undefined, value: unknown, to: unknown): TreeSlot | undefined {
    const same = this.byValue.get(value as object)
    if (!name) {
      const fits = same?.home === body || (same?.canMove && body.kind === KIND.sequence)
      return fits && !hasId(same.name) ? same : undefined
    }
    if (same?.name === name) return same
    const namesake = this.byName.get(name)
    if (!namesake || namesake.host === body) return namesake
    const left = namesake.lastSeen && { value: namesake.lastSeen.value, from: to }
    return left && isSameRow(this.values, left, value, to) ? namesake : undefined
  }
}
