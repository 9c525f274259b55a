// Works out the entries that turn the document's value into another. Nothing is written until all of
// it has been encoded, so a value that cannot be shared leaves the document as it was.
import { checkDepth, isObject, mergeVersions } from '@varve/core/internal'
import type { Text } from 'yjs'
import {
  keyFor,
  overrideText,
  partText,
  placeText,
  SIGN,
  spacingText,
  textPointer,
  transferKey,
} from '../layout/entries'
import {
  claimOf,
  distinctName,
  isKeyless,
  isMember,
  rowName,
  spell,
  stepInto,
  variantOf,
  WHOLE,
} from '../layout/names'
import { ANY_ORDER } from '../layout/order'
import { outlineOf } from '../layout/parts'
import type { Mirror } from '../mirror/mirror'
import { TreeReader } from '../mirror/read'
import type { Body, TreeSlot } from '../mirror/tree'
import { containerLike, isSameType, isSorted, KIND, type Values } from '../values'
import { arrange, areBack } from './arrange'
import { compare, editedKeys, type Fields, type Item } from './compare'
import { Departures, type Departure } from './departures'
import type { Removals } from './removals'
import { isText, pathsInto, textsIn, type TextPaths } from './text'

/** What happens to the entries of one body. */
interface Reshaping {
  readonly body: Body
  /** The new version of its container. */
  readonly value: unknown
  readonly paths: TextPaths
  readonly leaving: TreeSlot[]
  readonly coming: [slot: TreeSlot, index: number][]
  /** The claims of the slots that come. */
  readonly claims: Set<string>
}

/** An entry that a container has gained. It may be a row from elsewhere. */
type Arrival = readonly [to: Reshaping, item: Item]

const awayAddress = (slot: TreeSlot, body: Body) => (body === slot.home ? undefined : body.address)

const hasSymbols = (record: unknown) => Object.getOwnPropertySymbols(record).length > 0

export class EntryPlan {
  /** By key, the contents of entries, and of texts that are to be made. */
  readonly entries = new Map<string, string | boolean>()
  readonly newTexts = new Map<string, string>()
  readonly textEdits: [key: string, text: Text, before: string, after: string][] = []
  /** What was taken out, to be remembered once the plan is carried out. */
  readonly removed: Departure[] = []

  private readonly values: Values
  private readonly departures: Departures
  private readonly reshapings: Reshaping[] = []
  private arrivals: Arrival[] = []
  /** The slots that leave their seats, and those that have been given one. */
  private readonly vacating = new Set<TreeSlot>()
  private readonly seated = new Set<TreeSlot>()
  /** Those of the seated that a swap or a sort has shifted, which does not say which row the user took. */
  private readonly shuffled = new Set<TreeSlot>()
  /** For each new slot, the function that writes its part once its order key is known. */
  private readonly unwritten = new Map<TreeSlot, (order: string) => void>()
  private depth = 0
  /** How many of the entries set a primitive. */
  private primitives = 0

  /** `clock` and up are numbers that this client has not named a row with. */
  constructor(
    private readonly mirror: Mirror,
    private readonly removals: Removals,
    private readonly tag: string,
    private clock: number,
    private readonly isUndo: boolean,
  ) {
    this.values = mirror.values
    this.departures = new Departures(mirror.values)
  }

  change(after: unknown, paths: TextPaths): this {
    this.edit(this.mirror.root, this.mirror.value, after, paths)
    this.seatArrivals()
    for (const { slot, moved } of this.removed)
      if (!moved && this.vacating.has(slot)) this.remove(slot)
    for (const reshaping of this.reshapings) this.order(reshaping)
    // Otherwise a row that a cycle has displaced would jump when this edit ends the cycle.
    for (const slot of this.reshapings.length ? this.mirror.guests.displaced : []) {
      if (!this.seated.has(slot)) this.place(slot, slot.host!, slot.order)
    }
    if (this.entries.size) this.signOff()
    return this
  }

  /** Says which transferred rows this client knows to be gone. */
  private signOff() {
    const removed = this.removed.filter(({ moved }) => !moved).map(({ slot }) => slot)
    const isStaying = (slot: TreeSlot) => this.seated.has(slot)
    for (const row of this.mirror.transfers.toSignOff(removed, isStaying)) {
      this.entries.set(transferKey(row.address), row.host!.address)
    }
  }

  /** Whether all that it does is to put primitives in the place of whole values. */
  get setsOnlyPrimitives(): boolean {
    const others = this.removed.length + this.reshapings.length
    return (
      this.entries.size === this.primitives &&
      !others &&
      !this.newTexts.size &&
      !this.textEdits.length
    )
  }

  private setValue(address: string, value: unknown) {
    this.entries.set(keyFor(SIGN.value, address), this.values.encode(value))
    if (!isObject(value)) this.primitives++
  }

  private set(sign: string, slot: TreeSlot, content: string | boolean) {
    this.entries.set(keyFor(sign, slot.address), content)
  }

  private edit(slot: TreeSlot, before: unknown, after: unknown, paths: TextPaths) {
    if (Object.is(before, after)) return
    const { values } = this
    const { variant } = slot.current
    const kind = values.kindOf(after)
    if (kind && kind === variant[0] && Object.is(values.idOf(before), values.idOf(after))) {
      if (!isSameType(before, after)) this.select(slot, variant, after)
      else if (slot.isClosed && this.editClosed(slot, before as Fields, after as Fields, paths))
        return
      return this.editBody(slot.body(variant), before, after, paths)
    }
    if (variant !== WHOLE) this.depart({ slot, value: before, from: undefined }, false)
    else if (!kind && values.identity.equal(before, after)) return
    this.replace(slot, after, paths)
  }

  /** Plans an edit of a record's primitives without opening it. Returns `false` for any other edit. */
  private editClosed(slot: TreeSlot, before: Fields, after: Fields, paths: TextPaths): boolean {
    const isPlain = (key: string) =>
      !isObject(before[key]) && !isObject(after[key]) && !isText(pathsInto(paths, key), after[key])
    const keys = editedKeys(before, after)
    if (!keys?.every(isPlain) || hasSymbols(after)) return false
    const inside = stepInto(slot.address, slot.current.variant)
    for (const key of keys) this.setValue(stepInto(inside, spell(this.values, key)), after[key])
    return true
  }

  /** Gives a slot that exists a value that is no version of its present one. */
  private replace(slot: TreeSlot, value: unknown, paths: TextPaths) {
    const variant = variantOf(this.values, slot.name, value)
    if (variant === WHOLE) return this.setWhole(slot, value, paths)
    this.select(slot, variant, value)
    if (slot.partOf(variant)) this.restore(slot, variant, value, paths)
    else this.replacements.push(() => this.writePart(slot, value, paths)(slot.parts[0]!.order))
  }

  /** New containers for fields. They wait, since rows that have yet to leave may be inside them. */
  private readonly replacements: (() => void)[] = []

  private select(slot: TreeSlot, variant: string, model: unknown) {
    const { values } = this
    this.set(SIGN.value, slot, overrideText(variant, values.encode(this.emptied(model))))
  }

  private emptied(container: unknown): unknown {
    // A subclass of Array is kept, for `encode` to refuse.
    if (Array.isArray(container)) return container.slice(0, 0)
    return containerLike(container, this.values.kindOf(container)!, [])
  }

  private setWhole(slot: TreeSlot, value: unknown, paths: TextPaths) {
    const { current, address } = slot
    if (!isText(paths, value)) return this.setValue(address, value)
    const shownTag = current === slot.override ? current.text : slot.parts[0]!.tag
    const before = typeof current.value === 'string' && shownTag ? current.value : undefined
    const shown = before !== undefined && this.mirror.textOf(slot, shownTag!)
    const tag = shown ? shownTag! : this.tag
    const key = keyFor(SIGN.text, address, tag)
    if (shown) this.textEdits.push([key, shown, before, value])
    else this.newTexts.set(key, value)
    if (current.text !== tag) this.set(SIGN.value, slot, textPointer(tag))
  }

  /** Makes a container that the slot has held before into `value`. Nothing is ever written twice. */
  private restore(slot: TreeSlot, variant: string, value: unknown, paths: TextPaths) {
    const { values } = this
    const seen = slot.lastSeen?.variant === variant ? slot.lastSeen.value : undefined
    const latent = values.reuse(seen, new TreeReader(values).readBody(slot, variant))
    // What others did meanwhile stays in a value that is put back, but is no part of a new one.
    if (seen && latent !== seen && (this.isUndo || values.identity.equal(seen, value))) {
      value = mergeVersions(values.identity, 'overwrite', [seen, value, latent]).value
    }
    if (!isSameType(latent, value)) this.select(slot, variant, value)
    if (latent !== value) this.editBody(slot.body(variant), latent, value, paths)
  }

  private editBody(body: Body, before: unknown, after: unknown, paths: TextPaths) {
    const { values } = this
    checkDepth(++this.depth)
    // Refuses a symbol as a key.
    if (body.kind === KIND.record && hasSymbols(after)) values.encode(this.emptied(after))
    const { removed, added, kept } = compare(values, body, before, after)
    const reshaping: Reshaping = {
      body,
      value: after,
      paths,
      leaving: [],
      coming: [],
      claims: new Set(),
    }
    for (const { slot, value } of removed) {
      reshaping.leaving.push(slot)
      this.vacating.add(slot)
      this.depart({ slot, value, from: before })
    }
    const moves = kept.filter(({ move }) => move)
    const isShuffle = moves.length > 1 || moves.some(({ move }) => Math.abs(move!.shift) < 2)
    for (const { slot, old, key, value, move } of kept) {
      if (move) {
        if (isShuffle && !this.mirror.guests.displaced.has(slot)) this.shuffled.add(slot)
        reshaping.leaving.push(slot)
        reshaping.coming.push([slot, move.index])
        this.seated.add(slot)
      }
      if (!isMember(body.kind, slot.name)) this.edit(slot, old, value, pathsInto(paths, key))
    }
    for (const item of added) this.arrivals.push([reshaping, item])
    if (added.length || reshaping.coming.length) this.reshapings.push(reshaping)
    this.depth--
  }

  private depart(departure: Departure, mayMove?: boolean) {
    this.removed.push(departure)
    this.departures.add(departure, mayMove)
  }

  /** Rows that have moved go first, since more rows may have left or entered inside them. */
  private seatArrivals() {
    let waiting: Arrival[] = []
    for (;;) {
      if (this.arrivals.length) {
        const round = waiting.concat(this.arrivals.splice(0))
        waiting = round.filter((arrival) => !this.seatMoved(arrival))
        if (waiting.length < round.length) this.arrivals = this.arrivals.concat(waiting.splice(0))
      } else if (!waiting.length && !this.replacements.length) return
      else if (this.departures.openAll()) this.arrivals = waiting.splice(0)
      else {
        for (const write of this.replacements.splice(0)) write()
        for (const arrival of waiting.splice(0)) this.seatNew(arrival)
      }
    }
  }

  /** Whether a name can be shown in a body. A sequence may have an id twice, but only one row claims it. */
  private isFree({ body, claims }: Reshaping, name: string): boolean {
    const claim = claimOf(body.kind, name)
    const holder = claim && body.holderOf(claim)
    return !claim || (!claims.has(claim) && (!holder || this.vacating.has(holder)))
  }

  private seat([to, { index }]: Arrival, slot: TreeSlot) {
    const claim = claimOf(to.body.kind, slot.name)
    if (claim) to.claims.add(claim)
    to.coming.push([slot, index])
    this.seated.add(slot)
    if (slot.removed) this.set(SIGN.removed, slot, false)
  }

  private seatMoved(arrival: Arrival): boolean {
    const [to, { key, value }] = arrival
    const left = this.departures.find(to.body, key, value, to.value)
    if (!left || !this.isFree(to, left.slot.name)) return false
    left.moved = true
    for (let outer = left.within; outer; outer = outer.within) outer.plundered = true
    this.seat(arrival, left.slot)
    this.edit(left.slot, left.value, value, pathsInto(to.paths, key))
    return true
  }

  private seatNew(arrival: Arrival) {
    const [to, { key, value }] = arrival
    const slot = this.slotFor(arrival)
    const paths = pathsInto(to.paths, key)
    const { values } = this
    this.seat(arrival, slot)
    if (isMember(to.body.kind, slot.name)) {
      if (!slot.exists) this.unwritten.set(slot, this.writePart(slot, value, [], WHOLE))
    } else if (!slot.exists) {
      // An edit that came ahead of another client's part would hide this value.
      if (slot.override)
        this.set(
          SIGN.value,
          slot,
          overrideText(
            variantOf(values, slot.name, value),
            values.encode(values.kindOf(value) ? this.emptied(value) : value),
          ),
        )
      this.unwritten.set(slot, this.writePart(slot, value, paths))
    } else {
      const { variant, value: old } = slot.current
      if (variant !== variantOf(values, slot.name, value)) this.replace(slot, value, paths)
      else if (variant !== WHOLE) this.restore(slot, variant, value, paths)
      else if (!values.identity.equal(old, value)) this.setWhole(slot, value, paths)
    }
  }

  /** The slot of a row that this client removed, or else the one that any client would choose. */
  private slotFor([to, { key, value }]: Arrival): TreeSlot {
    const { values } = this
    const { body } = to
    const isVacant = (slot: TreeSlot) =>
      !this.seated.has(slot) && (slot.removed || !slot.exists) && this.isFree(to, slot.name)
    const name = rowName(values, body.kind, key, value)
    const former = this.removals.find(body, name, value, to.value)
    if (former?.journal === body.owner.journal && isVacant(former)) return former
    if (name && isVacant(body.child(name))) return body.child(name)
    if (isKeyless(body.kind, value))
      return body.child(`~${this.tag}.${(this.clock++).toString(36)}`)
    const slot = body.child(distinctName(spell(values, key), (name) => !this.isFree(to, name)))
    // An equal copy has taken the place of a key that is an object.
    this.vacating.delete(slot)
    return slot
  }

  /** Encodes a new value. Rows inside it that come from elsewhere are left out, and moved in. */
  private writePart(
    slot: TreeSlot,
    value: unknown,
    paths: TextPaths,
    variant = variantOf(this.values, slot.name, value),
  ) {
    const { values, tag } = this
    const { address } = slot
    let encoded = values.encode(value)
    if (variant !== WHOLE && (slot.bodies?.has(variant) || this.departures.holdsAny(value))) {
      const shell = this.emptied(value)
      this.editBody(slot.body(variant), shell, value, paths)
      encoded = values.encode((value = shell))
    }
    const outline = variant === WHOLE ? 0 : outlineOf(values, value)
    const part = { tag, variant, order: ANY_ORDER, value, outline }
    for (const [at, text] of textsIn(values, address, part, paths)) {
      this.newTexts.set(keyFor(SIGN.text, at, tag), text)
    }
    const key = keyFor(SIGN.part, stepInto(address, variant), tag)
    return (order: string) => void this.entries.set(key, partText({ order, outline }, encoded))
  }

  /** A row's rivals go with it, or one of them would appear in its place. */
  private remove(slot: TreeSlot) {
    const { rivals, kind } = slot.host!
    const hidden = rivals?.get(claimOf(kind, slot.name)!) ?? []
    for (const each of [slot, ...hidden])
      if (!this.seated.has(each)) this.set(SIGN.removed, each, true)
  }

  private place(slot: TreeSlot, body: Body, order: string) {
    this.set(SIGN.place, slot, placeText(order, awayAddress(slot, body)))
    if (body !== slot.host && !this.mirror.transfers.isOpen(slot)) {
      this.entries.set(transferKey(slot.address), true)
    }
  }

  private order({ body, leaving, coming }: Reshaping) {
    coming.sort((a, b) => a[1] - b[1])
    // Undoing a removal is no move, and must not take back one that another client has made.
    if (!this.mirror.guests.displaced.size && areBack(body, leaving, coming)) return
    const orders = isSorted(body.kind)
      ? coming.map(([slot]) => [slot, ANY_ORDER] as const)
      : arrange(body, leaving, coming)
    for (const [slot, order] of orders) {
      const write = this.unwritten.get(slot)
      write?.(order)
      const space = (from: string) =>
        this.set(SIGN.spacing, slot, spacingText(from, order, awayAddress(slot, body)))
      // Where nobody is known to have moved a row, its new key must not undo another client's move.
      if (!this.seated.has(slot) || this.shuffled.has(slot)) space(slot.order)
      else {
        if (!write || slot.place) this.place(slot, body, order)
        if (slot.spacing?.from === order) space(order)
      }
    }
  }
}
