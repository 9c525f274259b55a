// Lines up two versions of one container. Only what differs gets a slot:
//
//   old   a  b  c  d      e          b' is b's partner, and stays in place
//   new   a  b' x     e   d          c left a gap that x entered; d moved, so it is in two gaps
import { isObject, type Collection } from '@varve/collections/protocol'
import { alignEntries, alignSequences, type Entry, type Run } from '../align/runs'
import { changedSpans } from '../align/spans'
import { contentsOf } from '../value/contents'
import type { Fields } from '../value/kind'
import type { Layout } from '../value/layout'
import { pairBy, tokenize, type Identity } from './identity'
import { pairByLabels, successorOf } from './place'

/** An entry of one version that the other version lacks, has edited, or has elsewhere. */
export interface Slot {
  readonly index: number
  /** In a sequence, the index again. */
  readonly key: unknown
  readonly value: unknown
  /** The same row in the other version. Without one, it was added or removed. */
  partner: Slot | undefined
  /** Missing for a row that stayed in place, and in a record, whose keys have no order. */
  gap: Gap | undefined
  /** Equal for the same row. */
  token: number
}

/** What changed between two rows that stayed in place. It starts at `from` in the old version. */
export interface Gap {
  readonly from: number
  readonly to: number
  readonly left: Slot[]
  readonly entered: Slot[]
}

/** The differences between two versions of a container. Each list ascends. */
export interface Matching {
  readonly old: Slot[]
  readonly now: Slot[]
  readonly gaps: Gap[]
}

const slotOf = (index: number, key: unknown, value: unknown): Slot => ({
  index,
  key,
  value,
  partner: undefined,
  gap: undefined,
  token: -1,
})

function link(old: Slot, now: Slot) {
  old.partner = now
  now.partner = old
}

const tokenOf = (slot: Slot) => slot.token
const isSingle = (slot: Slot) => !slot.partner

/** Links the rows of each gap that have kept their order, and gives the gaps that remain. */
function narrow(gaps: Gap[]): Gap[] {
  const narrowed: Gap[] = []
  for (const { from, to, left, entered } of gaps) {
    let [x, y] = [0, 0]
    const stayUntil = (end: number) => {
      for (; x < end; x++, y++) {
        link(left[x]!, entered[y]!)
        left[x]!.gap = entered[y]!.gap = undefined
      }
    }
    const areRows = isObject(left[0]?.value)
    for (const span of changedSpans(left.map(tokenOf), entered.map(tokenOf), areRows)) {
      stayUntil(span[0])
      const gap = {
        from: from + x,
        to: to + y,
        left: left.slice(x, (x = span[1])),
        entered: entered.slice(y, (y = span[3])),
      }
      for (const side of [gap.left, gap.entered]) for (const slot of side) slot.gap = gap
      narrowed.push(gap)
    }
    stayUntil(left.length)
  }
  return narrowed
}

const SAMPLE = 32

/** Whether values repeat in a sequence, as on a board or in a text, judged by its start. */
export function hasRepeats(sequence: unknown): boolean {
  const seen = new Set<unknown>()
  for (const item of sequence as Iterable<unknown>) {
    if (seen.size === seen.add(item).size) return true
    if (seen.size === SAMPLE) break
  }
  return false
}

function matchFields(a: Fields, b: Fields): Matching {
  const slotsOf = (own: Fields, other: Fields) =>
    Reflect.ownKeys(own).flatMap((key, index) =>
      Object.is(own[key], other[key]) && Object.hasOwn(other, key)
        ? []
        : slotOf(index, key, own[key]),
    )
  const [old, now] = [slotsOf(a, b), slotsOf(b, a)]
  for (const pair of pairBy(old, now, (slot) => slot.key)) link(...pair)
  return { old, now, gaps: [] }
}

/** Links rows with no id by their labels, and then by their places. Gives the gaps that remain. */
function matchEdited({ old, now, gaps }: Matching, { idOf }: Identity): Gap[] {
  const isOpen = (slot: Slot) => isSingle(slot) && idOf(slot.value) === undefined
  const [olds, news] = [old.filter(isOpen), now.filter(isOpen)]
  if (!olds.length || !news.length) return gaps
  let token = old.length + now.length
  // An equal token without a link would pass for the same row when the gaps are narrowed.
  for (const slot of [...olds, ...news]) slot.token = token++
  const recognised = new Set<Slot>()
  for (const [before, after] of pairByLabels(olds, news)) {
    after.token = before.token
    recognised.add(before).add(after)
  }
  gaps = narrow(gaps)
  // A row that seems to have both moved and changed is in doubt, and so is the place that it left.
  const isBlank = (slot: Slot) => isOpen(slot) && !recognised.has(slot)
  for (const { left, entered } of gaps) {
    if (left.length !== entered.length || !left.every(isBlank) || !entered.every(isBlank)) continue
    for (const slot of left) successorOf(slot)!.token = slot.token
  }
  return narrow(gaps)
}

/** Joins the runs that lie closest together, over at most `budget` shared rows in all. */
function joinRuns(runs: Run[], sequence: unknown, budget: number): Run[] {
  const endOf = ({ aStart, removed }: Run) => aStart + removed.length
  const distances = runs.slice(1).map((run, at) => [run, run.aStart - endOf(runs[at]!)] as const)
  distances.sort((x, y) => x[1] - y[1])
  const joining = new Set(distances.filter(([, rows]) => (budget -= rows) >= 0).map(([run]) => run))
  const items = contentsOf(sequence)!
  const joined: (Run & { removed: unknown[]; added: unknown[] })[] = []
  for (const run of runs) {
    if (!joining.has(run)) joined.push({ ...run, removed: [], added: [] })
    const last = joined.at(-1)!
    while (endOf(last) < run.aStart) {
      last.added.push(items.get(endOf(last)))
      last.removed.push(last.added.at(-1))
    }
    for (const row of run.removed) last.removed.push(row)
    for (const row of run.added) last.added.push(row)
  }
  return joined
}

/** Which row of `a` is which row of `b`. Skips what they share, so k edits cost O(k log n). */
export function match(identity: Identity, layout: Layout, a: unknown, b: unknown): Matching {
  if (layout === 'record') return matchFields(a as Fields, b as Fields)
  const isSequence = layout === 'sequence'
  const runs: Run[] = (isSequence ? alignSequences : alignEntries)(a as Collection, b as Collection)
  const matching = matchRuns(identity, isSequence, a, runs)
  // The runs know an edited row for no old one, so a few shared rows may have outvoted many of those.
  const moved = isSequence ? matching.old.filter(({ gap, partner }) => gap && partner) : []
  if (moved.every(({ value, partner }) => Object.is(value, partner!.value))) return matching
  const joined = joinRuns(runs, a, moved.length)
  return joined.length < runs.length ? matchRuns(identity, isSequence, a, joined) : matching
}

function matchRuns(identity: Identity, isSequence: boolean, a: unknown, runs: Run[]): Matching {
  const [old, now]: [Slot[], Slot[]] = [[], []]
  const slotsOf = (items: readonly unknown[], start: number, all: Slot[]) =>
    items.map((item, offset) => {
      const [key, value] = isSequence ? [start + offset, item] : (item as Entry)
      const slot = slotOf(start + offset, key, value)
      all.push(slot)
      return slot
    })
  let gaps = runs.map(({ aStart, bStart, removed, added }) => ({
    from: aStart,
    to: bStart,
    left: slotsOf(removed, aStart, old),
    entered: slotsOf(added, bStart, now),
  }))

  // One row in the place of one other is the usual change, and needs no look at their contents.
  if (isSequence && old.length === 1 && now.length === 1 && gaps.length === 1) {
    if (Object.is(identity.idOf(old[0]!.value), identity.idOf(now[0]!.value))) {
      link(old[0]!, now[0]!)
      return { old, now, gaps: [] }
    }
  }

  const rowsOf = (slots: Slot[]) => slots.map((slot) => (isSequence ? slot.value : slot.key))
  const tokens = tokenize(keyIdentity(identity, a), rowsOf(old), rowsOf(now))
  ;[old, now].forEach((slots, side) => slots.forEach((s, at) => (s.token = tokens[side]![at]!)))
  gaps = narrow(gaps)

  // Where a value repeats, the one that came is not the one that went.
  let repeats: boolean | undefined
  const mayMove = (slot: Slot) =>
    isSingle(slot) && (!isSequence || isObject(slot.value) || !(repeats ??= hasRepeats(a)))
  for (const pair of pairBy(old.filter(mayMove), now.filter(mayMove), tokenOf)) link(...pair)
  if (isSequence) gaps = matchEdited({ old, now, gaps }, identity)
  return { old, now, gaps }
}

/** The keys of a map are no rows, so an id in one means nothing. */
export const keyIdentity = (identity: Identity, container: unknown): Identity =>
  contentsOf(container)!.kind === 'map' ? { ...identity, idOf: () => undefined } : identity

/** How many of the first `length` positions pass a test that fails from some position on. */
function countPassing(length: number, passes: (position: number) => boolean): number {
  let low = 0
  for (let high = length; low < high;) {
    const middle = (low + high) >>> 1
    if (passes(middle)) low = middle + 1
    else high = middle
  }
  return low
}

const rankOf = (slots: readonly Slot[], index: number) =>
  countPassing(slots.length, (position) => slots[position]!.index < index)

/** The slot at an index, if what is there differs. O(log k). */
export function slotAt(slots: readonly Slot[], index: number): Slot | undefined {
  const slot = slots[rankOf(slots, index)]
  return slot?.index === index ? slot : undefined
}

/** The new index of the old entry at `index`, or -1 if it was removed. O(log k). */
export function indexAfter({ old, now }: Matching, index: number): number {
  const slot = slotAt(old, index)
  if (slot) return slot.partner?.index ?? -1
  // Entries with no slot keep their order, so each has the same rank among them on both sides.
  const rank = index - rankOf(old, index)
  return rank + countPassing(now.length, (position) => now[position]!.index - position <= rank)
}
