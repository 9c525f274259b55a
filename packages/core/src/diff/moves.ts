// Finds the moves between two versions and makes them, so that a plain diff can say the rest.
import { checkDescent, isObject } from '@varve/collections/protocol'
import { pairBy, pairSame, type Identity } from '../merge/identity'
import { match, type Slot } from '../merge/match'
import { contentsOf } from '../value/contents'
import { sharedLayout, type Layout } from '../value/layout'
import { applyPatches } from './apply'
import type { MovePatch } from './patch'

/** What lies in a moved row is looked at in the next round, so this many levels of moves are found. */
const ROUNDS = 8

/** A container of the old version, and how far the moves so far have shifted its entries. */
class Holder {
  /** A Fenwick tree of the shifts, over old indexes counted from one. */
  private readonly shifts = new Map<number, number>()

  constructor(
    readonly layout: Layout,
    private readonly size: number,
    private readonly entry?: End,
  ) {}

  /** Shifts the entries from the old index `start` on. */
  shift(start: number, by: number) {
    for (let node = start + 1; node <= this.size + 1; node += node & -node) {
      this.shifts.set(node, (this.shifts.get(node) ?? 0) + by)
    }
  }

  indexNow(index: number): number {
    for (let node = index + 1; node > 0; node -= node & -node) index += this.shifts.get(node) ?? 0
    return index
  }

  pathTo(key: unknown, index: number): unknown[] {
    const { entry, layout } = this
    const path = entry ? entry.holder.pathTo(entry.slot.key, entry.slot.index) : []
    return [...path, layout === 'sequence' ? this.indexNow(index) : key]
  }
}

interface End {
  readonly holder: Holder
  readonly slot: Slot
}

function findMoves(identity: Identity, before: unknown, after: unknown): [End, End][] {
  const moves: [End, End][] = []
  const [departures, arrivals]: [End[], End[]] = [[], []]
  const ancestors: unknown[] = []
  const walk = (a: unknown, b: unknown, depth: number, entry?: End) => {
    const layout = a !== b && sharedLayout(a, b)
    if (!layout || contentsOf(a)!.kind === 'set') return
    checkDescent(ancestors, depth, a, b)
    const holder = new Holder(layout, layout === 'record' ? 0 : contentsOf(a)!.size, entry)
    const { old, now } = match(identity, layout, a, b)
    const endOf = (slot: Slot) => ({ holder, slot })
    const [left, entered] = [old, now].map((slots) => slots.filter((slot) => !slot.partner))
    for (const slot of left!) if (isObject(slot.value)) departures.push(endOf(slot))
    for (const slot of entered!) if (isObject(slot.value)) arrivals.push(endOf(slot))
    if (layout !== 'sequence') {
      // A short value says little: that one key lost a `true` and another gained one is no renaming.
      const texts = left!.filter(({ value }) => typeof value === 'string' || left!.length === 1)
      for (const [from, to] of pairBy(texts, entered!, (slot) => slot.value)) {
        if (!isObject(from.value)) moves.push([endOf(from), endOf(to)])
      }
    }
    for (const slot of now) {
      const { partner } = slot
      if (!partner || (layout === 'ordered' && !Object.is(slot.key, partner.key))) continue
      if (slot.gap && layout !== 'sorted') moves.push([endOf(partner), endOf(slot)])
      else walk(partner.value, slot.value, depth + 1, endOf(partner))
    }
  }
  walk(before, after, 0)
  const across = pairSame(identity, departures, arrivals, (end) => end.slot.value)
  // Rows that enter one gap have to come in their order.
  return moves.concat(across).sort((a, b) => a[1].slot.index - b[1].slot.index)
}

function patchFor([source, { holder, slot }]: [End, End]): MovePatch {
  const from = source.holder.pathTo(source.slot.key, source.slot.index)
  source.holder.shift(source.slot.index + 1, -1)
  const spot = slot.gap?.from ?? 0
  const patch = { op: 'move', from, path: holder.pathTo(slot.key, spot) } as const
  const index = holder.indexNow(spot)
  holder.shift(spot, 1)
  return holder.layout === 'ordered' ? { ...patch, index } : patch
}

/** The moves that lead from `before` toward `after`, and the value that they make of `before`. */
export function takeMoves(identity: Identity, before: unknown, after: unknown) {
  let patches: MovePatch[] = []
  for (let round = 0; round < ROUNDS; round++) {
    const moves = findMoves(identity, before, after).map(patchFor)
    if (!moves.length) break
    try {
      before = applyPatches(before, moves)
    } catch {
      // A sorted map refuses a new key that has no order against its old ones. The plain diff copes.
      break
    }
    patches = patches.concat(moves)
  }
  return [patches, before] as const
}
