import { contentsOf, type Contents, type Patch, type SerializeOptions } from '@varve/core'
import { equal, fingerprint, idOf, isObject } from '../values'

/**
 * The indexes that the patches of `diff` touch in the old and the new version, ascending, and the
 * slots: pairs of them that it took for one place.
 */
function touchedBy(patches: readonly Patch[]) {
  const before: number[] = []
  const after: number[] = []
  const slots = new Map<number, number>()
  let shift = 0
  // Patches ascend, except that neighbours are removed from the last to the first.
  let removed = 0
  let removedAt = 0
  for (const patch of patches) {
    const index = patch.path[0] as number
    const op = patch.path.length === 1 ? patch.op : 'replace'
    if (op === 'replace' && after.at(-1) === index) continue
    if (index >= removedAt) [shift, removed] = [shift + removed, 0]
    if (op !== 'add') before.push(index + shift)
    if (op !== 'remove') after.push(index)
    if (op === 'replace') slots.set(index + shift, index)
    else if (op === 'add') shift--
    else [removed, removedAt] = [removed + 1, index]
  }
  return { before: before.sort((a, b) => a - b), after, slots }
}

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

/** Where an untouched item is on the other side. Untouched items keep their order. */
function across(index: number, here: readonly number[], there: readonly number[]): number {
  const rank = index - countPassing(here.length, (position) => here[position]! < index)
  return rank + countPassing(there.length, (position) => there[position]! - position <= rank)
}

const MAX_FIELDS = 32

/** The first fields of a row that could tell it from others, which a flag or a blank cannot. */
function* tellingFields(row: unknown) {
  let count = 0
  for (const field of contentsOf(row)?.entries() ?? []) {
    if (++count > MAX_FIELDS) return
    if (field[1] && field[1] !== true) yield field
  }
}

/** Makes a look-up of the rows, among `indexes`, that alone had some field that a given row has. */
function ownersAmong(rows: Contents, indexes: readonly number[]) {
  const owners = new Map<unknown, Map<unknown, number>>()
  for (const index of indexes) {
    for (const [key, value] of tellingFields(rows.get(index))) {
      const ofKey = owners.get(key) ?? owners.set(key, new Map()).get(key)!
      ofKey.set(value, ofKey.has(value) ? -1 : index)
    }
  }
  return (row: unknown) =>
    Array.from(tellingFields(row), ([key, value]) => owners.get(key)?.get(value) ?? -1).filter(
      (index) => index >= 0,
    )
}

/**
 * What became of each item of a sequence in a later version. Data from storage has lost its
 * identity, so items are known by their `id`, their contents or an undisturbed place. An item that
 * is in doubt counts as removed, which makes a conflict rather than an edit to the wrong row.
 */
export class Trace {
  readonly items: Contents
  /** For each touched index of the base, the item's new index, or -1. */
  readonly fates = new Map<number, number>()
  /** For each touched index of the new version, the item's index in the base, or -1. */
  readonly origins = new Map<number, number>()
  /** Whether any item was added, removed or moved. */
  readonly reshaped: boolean
  private readonly touched: ReturnType<typeof touchedBy>

  constructor(
    private readonly base: Contents,
    version: unknown,
    patches: readonly Patch[],
    options: SerializeOptions,
  ) {
    const items = (this.items = contentsOf(version)!)
    const { before, after, slots } = (this.touched = touchedBy(patches))
    for (const from of before) this.fates.set(from, -1)
    for (const to of after) this.origins.set(to, -1)

    for (const [from, to] of slots) {
      const id = idOf(base.get(from))
      const same =
        id === undefined
          ? equal(base.get(from), items.get(to), options)
          : id === idOf(items.get(to))
      if (same) this.link(from, to)
    }
    this.linkBy(idOf)
    if (before.length > 1 || slots.size < after.length) {
      this.linkBy((item) => fingerprint(item, options))
    }
    this.linkEditedInPlace()
    this.reshaped = base.size !== items.size || [...this.fates].some(([from, to]) => from !== to)
  }

  /** The new index of an item of the base, or -1. */
  fateOf(from: number): number {
    return this.fates.get(from) ?? across(from, this.touched.before, this.touched.after)
  }

  /** The index in the base of an item that kept its place among its neighbours, or -1. */
  anchorAt(to: number): number {
    const from = this.origins.get(to)
    if (from === undefined) return across(to, this.touched.after, this.touched.before)
    return this.touched.slots.get(from) === to ? from : -1
  }

  private link(from: number, to: number) {
    this.fates.set(from, to)
    this.origins.set(to, from)
  }

  /** Links the unlinked items that have the same mark, in order. */
  private linkBy(markOf: (item: unknown) => unknown) {
    const waiting = new Map<unknown, number[]>()
    for (const [from, to] of [...this.fates].reverse()) {
      const mark = to < 0 ? markOf(this.base.get(from)) : undefined
      if (mark !== undefined) (waiting.get(mark) ?? waiting.set(mark, []).get(mark)!).push(from)
    }
    for (const [to, origin] of waiting.size ? this.origins : []) {
      const from = origin < 0 ? waiting.get(markOf(this.items.get(to)))?.pop() : undefined
      if (from !== undefined) this.link(from, to)
    }
  }

  private linkEditedInPlace() {
    const { base, items, fates, origins } = this
    const { before, slots } = this.touched
    const isOpen = (from: number) => fates.get(from)! < 0 && origins.get(slots.get(from)!)! < 0
    const isUndisturbed = (from: number) =>
      slots.has(from) && (isOpen(from) || fates.get(from) === slots.get(from))
    const unlinked = [...origins].filter(([, from]) => from < 0).map(([to]) => items.get(to))
    if (!unlinked.length) return
    const ownersOf = ownersAmong(base, before)
    const recognised = new Set(unlinked.flatMap(ownersOf))

    for (let start = 0, end = 1; start < before.length; start = end++) {
      while (before[end] === before[end - 1]! + 1) end++
      const stretch = before.slice(start, end)
      // Beside an item that came, went or moved, a place alone does not say which item is which.
      const [first, last] = [slots.get(stretch[0]!)!, slots.get(stretch.at(-1)!)!]
      const certain =
        stretch.every(isUndisturbed) &&
        last - first === stretch.length - 1 &&
        !origins.has(first - 1) &&
        !origins.has(last + 1)
      for (const from of stretch) {
        if (!slots.has(from) || !isOpen(from)) continue
        const to = slots.get(from)!
        const [row, edited] = [base.get(from), items.get(to)]
        if (isObject(row) && isObject(edited) && idOf(row) !== idOf(edited)) continue
        const owners = ownersOf(edited)
        const looksMoved = owners.length > 0 || recognised.has(from)
        if (owners.includes(from) || (certain && !looksMoved)) this.link(from, to)
      }
    }
  }
}
