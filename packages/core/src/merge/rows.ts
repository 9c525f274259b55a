// Merges a sequence, or a map or set that keeps an order, by planning edits to their version: each
// row of theirs may be merged with mine or taken out, and rows may be put into the spot before it.
import { isObject } from '@varve/collections/protocol'
import { openForShifts } from '../value/containers'
import { contentsOf } from '../value/contents'
import type { Layout } from '../value/layout'
import type { Path } from '../value/path'
import { pairSame } from './identity'
import {
  hasRepeats,
  indexAfter,
  keyIdentity,
  match,
  slotAt,
  type Gap,
  type Matching,
  type Slot,
} from './match'
import { ABSENT, type Merger, type Versions } from './merger'
import { isRenamed } from './place'

interface Row {
  readonly key: unknown
  readonly versions: Versions
}

class Plan {
  /** By index in their version. */
  readonly merged = new Map<number, Row>()
  readonly removed = new Map<number, unknown>()
  readonly inserted = new Map<number, Row[]>()

  insert(spot: number, rows: Row[]) {
    const there = this.inserted.get(spot) ?? this.inserted.set(spot, []).get(spot)!
    for (const row of rows) there.push(row)
  }

  /** Takes one of their rows out, to be put in elsewhere. */
  lift({ index, key, value }: Slot): Row[] {
    if (this.removed.has(index)) return []
    const row = this.merged.get(index) ?? { key, versions: [value, value, value] }
    this.merged.delete(index)
    this.removed.set(index, key)
    return [row]
  }

  /** Rows are merged last, so that the path of a conflict has the row's final index. */
  carryOut(merger: Merger, path: Path, theirs: unknown): unknown {
    const { merged, removed, inserted } = this
    let shifts = removed.size
    for (const rows of inserted.values()) shifts += rows.length
    const copy = openForShifts(theirs, shifts)
    const { kind } = copy
    const valueOf = ({ key, versions }: Row, index: number) =>
      merger.value([...path, kind === 'sequence' ? index : key], ...versions)
    const insert = (row: Row, value: unknown, index: number) =>
      copy.insert(kind === 'sequence' ? index : kind === 'set' ? value : row.key, value, index)

    const indexes = [...new Set([...merged.keys(), ...removed.keys(), ...inserted.keys()])]
    indexes.sort((a, b) => b - a)
    for (const index of indexes) if (removed.has(index)) copy.remove(removed.get(index))
    let [shift, changed] = [0, shifts > 0]
    for (const index of indexes.reverse()) {
      for (const row of inserted.get(index) ?? []) {
        insert(row, valueOf(row, index + shift), index + shift++)
      }
      if (removed.has(index)) shift--
      const row = merged.get(index)
      const value = row && valueOf(row, index + shift)
      if (!row || Object.is(value, row.versions[2])) continue
      changed = true
      if (kind !== 'set') copy.set(kind === 'sequence' ? index + shift : row.key, value)
      else {
        copy.remove(row.key)
        insert(row, value, index + shift)
      }
    }
    return changed ? copy.finish() : theirs
  }
}

const stays = (side: Matching, index: number) => !slotAt(side.old, index)?.gap

/** The indexes in the base of the rows on either side of a gap. */
const neighboursOf = ({ from, left }: Gap) => [from - 1, from + left.length] as const

/**
 * The index in their version before which the rows of one of my gaps go: beside a neighbour, by
 * choice one that stayed in place. `isLatest` rows go beyond those that they added at the same spot.
 */
function spotFor(gap: Gap, their: Matching, [base, , theirs]: Versions, isLatest: boolean): number {
  const [before, after] = neighboursOf(gap)
  const { size } = contentsOf(base)!
  const [isFirst, isLast] = [before < 0, after === size]
  if (isLast && (isLatest || !stays(their, before))) return contentsOf(theirs)!.size
  // Their new rows keep to their own neighbour, or to the end that they were added to.
  const theirGap = (index: number) => slotAt(their.now, index)?.gap
  if (isFirst)
    return isLatest || !size || theirGap(0)?.left.length !== 0 ? 0 : theirGap(0)!.entered.length
  const [left, right] = [indexAfter(their, before), indexAfter(their, after)]
  if (stays(their, before)) {
    const next = theirGap(left + 1)
    const passes = gap.entered.some(hasPartner) || (isLatest && stays(their, after))
    return left + 1 + (next && passes && neighboursOf(next)[1] < size ? next.entered.length : 0)
  }
  if (stays(their, after) || (left < 0 && right >= 0)) return right
  return left >= 0 ? left + 1 : slotAt(their.old, before)!.gap!.to
}

const hasPartner = (slot: Slot) => !!slot.partner

/** For each row that I added, the same row among those that they added. */
function findTwins(merger: Merger, layout: Layout, all: Versions, my: Matching, their: Matching) {
  const [mine, theirs] = [my, their].map(({ now }) => now.filter((slot) => !slot.partner))
  const rowOf = (slot: Slot) => (layout === 'sequence' ? slot.value : slot.key)
  const twins = new Map(pairSame(keyIdentity(merger.identity, all[0]), mine!, theirs!, rowOf))
  if (!twins.size || layout !== 'sequence' || !all.some(hasRepeats)) return twins
  // Where values repeat, two equal ones are one only as part of the very same insert.
  const isSameInsert = ({ from, entered }: Gap, other: Gap) =>
    from === other.from &&
    entered.length === other.entered.length &&
    entered.every((slot, at) => twins.get(slot) === other.entered[at])
  const verdicts = new Map<Gap, boolean>()
  for (const [slot, twin] of [...twins]) {
    const gap = slot.gap!
    if (!verdicts.has(gap)) verdicts.set(gap, isSameInsert(gap, twin.gap!))
    if (!verdicts.get(gap) && merger.identity.idOf(slot.value) === undefined) twins.delete(slot)
  }
  return twins
}

/** Under a feed of edits nothing shifts, and then their changes to other rows need no look. */
function mergeInPlace(merger: Merger, my: Matching, theirs: unknown): Plan | undefined {
  const { idOf } = merger.identity
  const plan = new Plan()
  const items = contentsOf(theirs)!
  for (const { index, value, partner } of my.old) {
    const other = items.get(index)
    const isThere = other === value || (idOf(value) !== undefined && idOf(value) === idOf(other))
    if (!isObject(value) || !isThere) return undefined
    plan.merged.set(index, { key: index, versions: [value, partner!.value, other] })
  }
  return plan
}

export function mergeRows(merger: Merger, path: Path, layout: Layout, all: Versions, my: Matching) {
  const [base, , theirs] = all
  const { identity, stance } = merger
  const isSequence = layout === 'sequence'
  const inPlace = isSequence && !my.gaps.length && mergeInPlace(merger, my, theirs)
  if (inPlace) return inPlace.carryOut(merger, path, theirs)

  const their = match(identity, layout, base, theirs)
  const plan = new Plan()
  const moved = new Map<Slot, Row[]>()
  const baseItems = contentsOf(base)!

  for (const old of my.old) {
    const own = old.partner
    const index = indexAfter(their, old.index)
    const slot = slotAt(their.old, old.index)
    const other = slot ? slot.partner : { ...old, index, key: isSequence ? index : old.key }
    const versions: Versions = [old.value, own ? own.value : ABSENT, other ? other.value : ABSENT]
    const at = [...path, (other ?? own ?? old).key]
    const isByPlace = isSequence && identity.idOf(old.value) === undefined
    const differs = (a: unknown, b: unknown) => !identity.equal(a, b)
    if (stance === 'undo' && isByPlace && other && differs(old.value, other.value)) {
      const neighbours = [baseItems.get(old.index - 1), baseItems.get(old.index + 1)]
      const isTouched =
        differs(versions[1], other.value) && (own?.gap || differs(old.value, versions[1]))
      if (isTouched && isRenamed(old.value, other.value, neighbours)) {
        merger.conflict(at, other.value, versions[1])
        continue
      }
    }
    if (own && other) {
      plan.merged.set(index, { key: other.key, versions })
      if (own.gap) moved.set(own, plan.lift(other))
    } else if (isSequence && !isObject(old.value) && (own ?? other)?.value !== old.value) {
      // A plain value has no identity: one that took the place of a removed value is a new one.
      if (own && stance !== 'overwrite') merger.conflict(at, ABSENT, own.value)
      else if (own) plan.insert(slot!.gap!.to, [{ key: 0, versions: [ABSENT, own.value, ABSENT] }])
    } else {
      const value = merger.value(at, ...versions)
      if (other && value === ABSENT) plan.lift(other)
      // In a map, a plain value that I wrote outlasts their removal of its key.
      else if (own && value !== ABSENT) {
        plan.insert(slot!.gap!.to, [{ key: own.key, versions: [ABSENT, value, ABSENT] }])
      }
    }
  }

  const twins = findTwins(merger, layout, all, my, their)
  for (const [own, { index, key, value }] of twins) {
    // A row that is back already is newer than the one that an undo would bring.
    const mine = stance === 'undo' && isSequence ? value : own.value
    plan.merged.set(index, { key, versions: [ABSENT, mine, value] })
  }

  // What they put between two rows that I have both taken away goes along with one of those.
  for (const gap of their.gaps) {
    const [before, after] = neighboursOf(gap).map((index) => slotAt(my.old, index))
    if (!before?.gap || !after?.gap) continue
    const host = before.partner ?? after.partner
    if (!host) continue
    const rows = gap.entered.flatMap((slot) => plan.lift(slot))
    moved.set(host, before.partner ? moved.get(host)!.concat(rows) : rows.concat(moved.get(host)!))
  }

  for (const gap of my.gaps) {
    let rows: Row[] = []
    let twin: Slot | undefined
    for (const own of gap.entered) {
      if (twins.has(own)) {
        twin = twins.get(own)!
        plan.insert(twin.index, rows)
        rows = []
      } else if (own.partner) for (const row of moved.get(own) ?? []) rows.push(row)
      else rows.push({ key: own.key, versions: [ABSENT, own.value, ABSENT] })
    }
    const isLatest = stance !== 'undo' && !gap.entered.some(hasPartner)
    const spot = spotFor(gap, their, all, isLatest)
    plan.insert(twin ? Math.max(spot, twin.index + 1) : spot, rows)
  }
  return plan.carryOut(merger, path, theirs)
}
