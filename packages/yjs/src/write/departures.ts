// A row that leaves one list and enters another keeps its slot, and with it the edits of others.
import { gradeMove, isObject } from '@varve/core/internal'
import { hasId, rowName, spell, WHOLE } from '../layout/names'
import type { Body, TreeSlot } from '../mirror/tree'
import { entriesOf, isSorted, KIND, type Values } from '../values'

/** A value that an edit took out. */
export interface Departure {
  readonly slot: TreeSlot
  readonly value: unknown
  /** The container that held it. */
  readonly from: unknown
  /** For a row inside a value that was taken out, that value. */
  readonly within?: Departure
  /** Whether it has turned up elsewhere. */
  moved?: boolean
  /** Whether a row inside it has. */
  plundered?: boolean
}

/** Where each table counts its ids from one, many rows have the same. */
const MAX_NAMESAKES = 16

/** Whether a row that has come to `to` is the one, with the same id, that left. */
export function isSameRow(
  values: Values,
  left: Omit<Departure, 'slot'>,
  value: unknown,
  to: unknown,
) {
  const origin = { value: left.value, home: { value: left.from } }
  return !!gradeMove(values.identity, origin, { value, parent: { value: to } })
}

/** What one edit has taken out, by what each row would be known as elsewhere. */
export class Departures {
  /** Rows with ids by their names, and other rows by their values. */
  private readonly byName = new Map<string, Departure[]>()
  private readonly byValue = new Map<unknown, Departure[]>()
  private readonly unopened: Departure[] = []

  constructor(private readonly values: Values) {}

  add(departure: Departure, mayMove = departure.slot.canMove) {
    const { slot, value } = departure
    if (slot.current.variant !== WHOLE) this.unopened.push(departure)
    if (!mayMove) return
    const [index, key] = hasId(slot.name) ? [this.byName, slot.name] : [this.byValue, value]
    const namesakes = index.get(key as string)
    if (namesakes) namesakes.push(departure)
    else index.set(key as string, [departure])
  }

  /** Lists the rows inside what was taken out. Returns whether there was anything to look into. */
  openAll(): boolean {
    const hadAny = this.unopened.length > 0
    for (let outer; (outer = this.unopened.pop());) {
      const { slot, value: from } = outer
      const entries = outer.moved ? [] : [...entriesOf(from)]
      if (!entries.some(([, value]) => isObject(value))) continue
      const body = slot.body(slot.current.variant)
      const { kind, shown } = body
      entries.forEach(([key, value], index) => {
        const isKeyed = kind === KIND.record || isSorted(kind)
        const child = isKeyed ? body.holderOf(spell(this.values, key))! : shown.select(index)![1]
        if (isObject(value)) this.add({ slot: child, value, from, within: outer })
      })
    }
    return hadAny
  }

  /** The row that has come to a body as this entry of the container `to`. */
  find(
    { kind }: Pick<Body, 'kind'>,
    key: unknown,
    value: unknown,
    to: unknown,
  ): Departure | undefined {
    const name = rowName(this.values, kind, key, value)
    const candidates = name
      ? this.byName.get(name)
      : kind === KIND.sequence && this.byValue.get(value)
    if (!candidates) return undefined
    while (candidates.at(-1)?.moved) candidates.pop()
    return candidates
      .slice(-MAX_NAMESAKES)
      .findLast(
        (left) =>
          !left.plundered && isLoose(left) && (!name || isSameRow(this.values, left, value, to)),
      )
  }

  /** Whether a new value has a row inside it that has left another place. */
  holdsAny(value: unknown): boolean {
    const kind = this.byName.size + this.byValue.size > 0 && this.values.kindOf(value)
    if (!kind) return false
    for (const [key, item] of entriesOf(value)) {
      if (isObject(item) && (this.find({ kind }, key, item, value) || this.holdsAny(item)))
        return true
    }
    return false
  }
}

/** A row inside one that has moved has gone along with it. */
const isLoose = (departure: Departure | undefined): boolean =>
  !departure || (!departure.moved && isLoose(departure.within))
