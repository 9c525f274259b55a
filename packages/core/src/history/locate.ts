import { deepEqual, isObject, type Collection } from '@varve/collections/protocol'
import { alignSequences, type Run } from '../diff/align'
import { pairItems } from '../diff/pair'
import { contentsOf, type Contents } from '../value/contents'
import { idOf, isAlike, keepsFirstText, numbersOf, textsOf } from './identity'
import { Peers } from './peers'

/** The index of an item that is gone, or that cannot be told from another. */
export const NOWHERE = -1

/** What an item is known by. A number or a flag is too common to be followed to another place. */
const nameOf = (item: unknown) => idOf(item) ?? item
const isNamed = (item: unknown) => isObject(item) || typeof item === 'string'

/** Every collection has `toArray`, which is several times quicker than iterating. */
export const toArray = (sequence: Collection): unknown[] =>
  Array.isArray(sequence) ? sequence : (sequence as Collection & { toArray(): unknown[] }).toArray()

/** The index of each item on one side of the runs, by name. */
function indexByName(runs: readonly Run[], side: 'removed' | 'added') {
  const indexes = new Map<unknown, number>()
  for (const run of runs) {
    run[side].forEach((item, offset) => {
      if (!isNamed(item)) return
      const name = nameOf(item)
      const start = side === 'added' ? run.bStart : run.aStart
      indexes.set(name, indexes.has(name) ? NOWHERE : start + offset)
    })
  }
  return indexes
}

/** Finds the items of an earlier version of a sequence in the present one. */
export class Locator {
  private readonly old: Contents
  private readonly now: Contents
  // Each is worked out on first need: aligning costs all that has changed since.
  private alignment: Run[] | undefined
  private departed: Map<unknown, number> | undefined
  private arrived: Map<unknown, number> | undefined
  private edited: Map<number, number> | undefined
  private peers: [earlier: Peers, present: Peers] | undefined
  private names: Set<unknown> | undefined

  constructor(
    private readonly earlier: Collection,
    private readonly present: Collection,
  ) {
    this.old = contentsOf(earlier)!
    this.now = contentsOf(present)!
  }

  /** Where the item that was at `index` is now, edited or not. */
  find(index: number): number {
    // Under a feed of edits nothing shifts, so most items are found with no alignment.
    if (this.isInPlace(index)) return index
    const item = this.old.get(index)
    const hasId = idOf(item) !== undefined
    if (!hasId && !this.alignment && this.isOnlyMatch(item, this.now.get(index))) return index
    const untouched = this.shifted(index)
    if (untouched !== NOWHERE) return untouched
    const moved = this.departures.get(nameOf(item)) === index ? this.findNew(item) : NOWHERE
    if (moved !== NOWHERE || hasId) return moved
    const edited = (this.edited ??= this.pairEdits()).get(index)
    if (edited === undefined) return NOWHERE
    const candidate = this.now.get(edited)
    const isBare = !textsOf(item).length && !numbersOf(item).length
    const found = isBare
      ? keepsFirstText(item, candidate) !== false && isAlike(item, candidate)
      : deepEqual(item, candidate) || this.isOnlyMatch(item, candidate)
    return found ? edited : NOWHERE
  }

  /**
   * Whether `candidate` is a record with no id, as edited since. The record is known by its first
   * fields, texts before numbers: as many as set it apart from all other rows, then and now.
   * Likeness alone would not do, since unrelated rows share their category, owner or amount.
   */
  private isOnlyMatch(item: unknown, candidate: unknown): boolean {
    if (!isObject(candidate) || idOf(candidate) !== undefined) return false
    const texts = textsOf(item)
    let peers: Peers[] | undefined
    for (const field of [...texts, ...numbersOf(item)]) {
      if (Reflect.get(candidate, field[0]) !== field[1]) return false
      peers ??= this.peers ??= [new Peers(toArray(this.earlier)), new Peers(toArray(this.present))]
      peers = peers.map((side) => side.sharing(field))
      if (peers.every(({ rows }) => rows.length === 1)) {
        if (texts.length) return isAlike(item, candidate)
        return keepsFirstText(item, candidate) !== false && isAlike(item, candidate, 1)
      }
    }
    return false
  }

  /** Whether the sequence holds this item now and did not before. */
  hasGained(item: unknown): boolean {
    const name = nameOf(item)
    if (this.findNew(item) === NOWHERE || this.departures.has(name)) return false
    // One object may fill many places.
    return !(this.names ??= new Set(Array.from(this.earlier, nameOf))).has(name)
  }

  /** Where the gap before `index` is now: beside a neighbour, by choice one that stayed put. */
  findGap(index: number): number {
    if (!index || this.isGapInPlace(index)) return index
    let before = this.shifted(index - 1)
    if (before !== NOWHERE) return before + 1
    const after = this.shifted(index)
    if (after !== NOWHERE) return after
    before = this.find(index - 1)
    if (before !== NOWHERE) return before + 1
    const { aStart, bStart, added } = this.runFrom(index)!
    return bStart + Math.min(index - aStart, added.length)
  }

  /** Whether the size and the items on both sides of the gap before `index` are as they were. */
  isGapInPlace(index: number): boolean {
    const { size } = this.old
    return (
      size === this.now.size &&
      (!index || this.isInPlace(index - 1)) &&
      (index === size || this.isInPlace(index))
    )
  }

  private get runs(): Run[] {
    return (this.alignment ??= alignSequences(this.earlier, this.present))
  }

  private get departures() {
    return (this.departed ??= indexByName(this.runs, 'removed'))
  }

  /** Where this item is among those that were added, moved or edited since. */
  private findNew(item: unknown): number {
    return (this.arrived ??= indexByName(this.runs, 'added')).get(nameOf(item)) ?? NOWHERE
  }

  private isInPlace(index: number): boolean {
    const item = this.old.get(index)
    const other = this.now.get(index)
    return isObject(item) && (item === other || Object.is(nameOf(item), nameOf(other)))
  }

  /** The last run that starts at or before `index`. */
  private runFrom(index: number): Run | undefined {
    const { runs } = this
    let low = 0
    for (let high = runs.length; low < high;) {
      const middle = (low + high) >>> 1
      if (runs[middle]!.aStart <= index) low = middle + 1
      else high = middle
    }
    return runs[low - 1]
  }

  /** The present index of an item that lies in no run. */
  private shifted(index: number): number {
    const run = this.runFrom(index)
    if (!run) return index
    const past = index - run.aStart - run.removed.length
    return past < 0 ? NOWHERE : run.bStart + run.added.length + past
  }

  private pairEdits(): Map<number, number> {
    const edited = new Map<number, number>()
    pairItems(this.runs).forEach((pairs, position) => {
      const { aStart, bStart } = this.runs[position]!
      for (const [x, y] of pairs) edited.set(aStart + x, bStart + y)
    })
    return edited
  }
}
