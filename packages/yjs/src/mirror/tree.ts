// The document as a tree of slots and bodies. It holds what the entries say and in which order the
// rows are, but no state: values are read from it. A part is opened only when something inside it is
// addressed, so a row is one slot, even after edits that put one primitive in the place of another.
import { SortedMap } from '@varve/core'
import { isObject } from '@varve/core/internal'
import type { Override } from '../layout/entries'
import { claimOf, hasId, kindIn, stepInto, WHOLE } from '../layout/names'
import { positionOf } from '../layout/order'
import { forEachChild, type Part } from '../layout/parts'
import { isSeedTag } from '../layout/tags'
import { KIND, type Kind, type Values } from '../values'

/** What has changed since the value was last read. */
export class TreeJournal {
  readonly bodies: Body[] = []
  /** The slots whose own value is another, as opposed to something inside it. */
  readonly replaced = new Set<TreeSlot>()
  /** Off while the next read is a whole one anyway. */
  isOn = false

  /** `fillers` are the tags of the seeds that give only what the others lack. */
  constructor(
    readonly values: Values,
    readonly fillers: readonly string[],
  ) {}

  restart() {
    for (const body of this.bodies.splice(0)) body.changes = undefined
    this.replaced.clear()
    this.isOn = true
  }

  /** Runs changes of the tree that the last value has already. */
  without(change: () => void) {
    const { isOn } = this
    this.isOn = false
    try {
      change()
    } finally {
      this.isOn = isOn
    }
  }
}

const RANK = { blank: 0, filler: 1, full: 2 }

const NO_PARTS: readonly Part[] = []

function byPriority({ fillers }: TreeJournal) {
  const rank = ({ tag, value }: Part) =>
    isSeedTag(tag) && (value ?? '') === ''
      ? RANK.blank
      : fillers.includes(tag)
        ? RANK.filler
        : RANK.full
  return (a: Part, b: Part) =>
    rank(b) - rank(a) || ((a.tag === b.tag ? a.variant > b.variant : a.tag > b.tag) ? -1 : 1)
}

/** One address: a field, a row or the root. */
export class TreeSlot {
  parts = NO_PARTS
  override: Override | undefined
  /** Where a user last put it. */
  place: { readonly order: string; readonly body: Body } | undefined
  /** An order key that yields to any move: it holds only while the slot is at `from` in `body`. */
  spacing: { readonly from: string; readonly to: string; readonly body: Body } | undefined
  removed = false
  /** The body that it is in: that of its place, or else its home. */
  host: Body | undefined
  /** Its key in `host.shown`, while it is there. */
  sortKey: string | undefined
  /** The container that it held when this client took that out, until anyone brings it back. */
  lastSeen: Override | undefined
  /** Where it was when this client removed it, until anyone brings it back. */
  lastSeat: { readonly body: Body; readonly sortKey: string } | undefined
  /** The containers that it has held and that are open, by variant. */
  bodies: Map<string, Body> | undefined
  /** Until its only part is opened: the primitives that have replaced those of that record, by key. */
  fields: Map<string, unknown> | undefined

  /** `home` is the body in which it was first written. */
  constructor(
    readonly journal: TreeJournal,
    readonly home: Body | undefined,
    readonly name: string,
  ) {
    this.host = home
  }

  get address(): string {
    return this.home ? stepInto(this.home.address, this.name) : ''
  }

  /** An entry can arrive before the part that it edits, which came from another client. */
  get exists(): boolean {
    return this.parts.length > 0
  }

  /** Whether it can go to another container: a row with an id, or any item of a sequence. */
  get canMove(): boolean {
    return hasId(this.name) || this.home?.kind === KIND.sequence
  }

  /** The order key, before any spacing. */
  get order(): string {
    return (this.place ?? this.parts[0]!).order
  }

  /** What it holds now. For a container, the value gives only its type. */
  get current(): Override {
    const { override } = this
    return override && (override.variant === WHOLE || this.partOf(override.variant))
      ? override
      : this.parts[0]!
  }

  partOf(variant: string): Part | undefined {
    return this.parts.find((part) => part.variant === variant)
  }

  /** Whether it is one record, as that was written, with no slots inside. The root never is. */
  get isClosed(): boolean {
    const { parts } = this
    const isUntouched = parts.length === 1 && !this.override && !this.bodies
    return isUntouched && !!this.home && kindIn(parts[0]!.variant) === KIND.record
  }

  /** Replaces a primitive in a closed record by another. Returns `false` for any other edit. */
  setField(variant: string, name: string, value: unknown): boolean {
    if (!this.isClosed || this.parts[0]!.variant !== variant || name[0] !== '.') return false
    const record = this.parts[0]!.value as Record<string, unknown>
    const key = name.slice(1)
    if (!Object.hasOwn(record, key) || isObject(record[key]) || isObject(value)) return false
    ;(this.fields ??= new Map()).set(key, value)
    this.host!.note(this)
    return true
  }

  /** Opens one of its containers. O(entries) the first time. */
  body(variant: string): Body {
    return this.bodies?.get(variant) ?? this.open(variant)
  }

  private open(variant: string): Body {
    const body = new Body(this, variant)
    ;(this.bodies ??= new Map()).set(variant, body)
    this.journal.without(() => {
      for (const part of this.parts) if (part.variant === variant) body.take(part)
    })
    if (!this.fields || this.parts[0]!.variant !== variant) return body
    const mayBeUnread = this.host!.changes?.slots.has(this)
    for (const [key, value] of this.fields) {
      const field = body.child(`.${key}`)
      field.override = { variant: WHOLE, value }
      if (mayBeUnread) field.noteReplaced()
    }
    this.fields = undefined
    return body
  }

  addPart(part: Part) {
    if (this.fields) this.open(this.parts[0]!.variant)
    this.parts = this.exists ? [...this.parts, part].sort(byPriority(this.journal)) : [part]
    this.bodies?.get(part.variant)?.take(part)
    this.noteReplaced()
    this.seat()
  }

  noteReplaced() {
    if (!this.journal.isOn) return
    this.journal.replaced.add(this)
    this.host?.note(this)
  }

  /** Puts it where its fields say. */
  seat(host = this.host) {
    if (!host) return
    this.host!.leave(this)
    this.host = host
    if (this.exists && !this.removed) host.enter(this)
  }
}

/** The position in a key of `shown`. */
export const positionIn = (sortKey: string) => sortKey.slice(0, sortKey.indexOf(' '))

/** The inside of one container. */
export class Body {
  readonly kind: Kind
  readonly address: string
  /** By name, the slots whose home this is, wherever they are now. */
  readonly born = new Map<string, TreeSlot>()
  /** The entries, in order. A handle. */
  readonly shown = SortedMap.empty<string, TreeSlot>().edit()
  /** By claim, the slots that are shown, but for those that `born` has under that claim. */
  private holders: Map<string, TreeSlot> | undefined
  /** By claim, the slots that clients put under the same key or id at once, and that are not shown. */
  rivals: Map<string, TreeSlot[]> | undefined
  /** Since the last read: what `shown` was, and the slots that changed, each with its key in that. */
  changes:
    { before: SortedMap<string, TreeSlot>; slots: Map<TreeSlot, string | undefined> } | undefined
  /** Whether its last value left out an entry, which a sorted collection could not take. */
  isIncomplete = false

  constructor(
    readonly owner: TreeSlot,
    readonly variant: string,
  ) {
    this.kind = kindIn(variant)
    this.address = stepInto(owner.address, variant)
  }

  child(name: string): TreeSlot {
    let slot = this.born.get(name)
    if (!slot) this.born.set(name, (slot = new TreeSlot(this.owner.journal, this, name)))
    return slot
  }

  /** The slot that is shown for a key or an id. */
  holderOf(claim: string): TreeSlot | undefined {
    const own = this.born.get(claim)
    return own?.sortKey && own.host === this ? own : this.holders?.get(claim)
  }

  take(part: Part) {
    forEachChild(this.owner.journal.values, part, (name, inner) => this.child(name).addPart(inner))
  }

  /** The name, and a guest's home, make it unique even where positions are tied. */
  sortKeyFor({ name, home }: TreeSlot, order: string): string {
    return `${positionOf(order, name)} ${name}${home === this ? '' : ` ${home!.address}`}`
  }

  enter(slot: TreeSlot) {
    const claim = claimOf(this.kind, slot.name)
    const holder = claim && this.holderOf(claim)
    if (holder) {
      const loser = holder.address < slot.address ? slot : holder
      const rivals = (this.rivals ??= new Map<string, TreeSlot[]>())
      rivals.set(claim, [...(rivals.get(claim) ?? []), loser])
      if (loser === slot) return
      this.hide(holder, claim)
    }
    if (claim && (claim !== slot.name || slot.home !== this))
      (this.holders ??= new Map()).set(claim, slot)
    this.note(slot)
    const { order, spacing } = slot
    const isSpaced = spacing?.from === order && spacing.body === this
    slot.sortKey = this.sortKeyFor(slot, isSpaced ? spacing.to : order)
    this.shown.set(slot.sortKey, slot)
  }

  leave(slot: TreeSlot) {
    if (!slot.sortKey && !this.rivals) return
    const claim = claimOf(this.kind, slot.name)
    if (slot.sortKey) this.hide(slot, claim)
    const rivals = claim && this.rivals?.get(claim)
    if (!rivals) return
    this.rivals!.delete(claim)
    for (const rival of rivals) if (rival !== slot) this.enter(rival)
  }

  /** Records that a slot is about to change, here and in each body above. */
  note(slot: TreeSlot) {
    const { journal } = this.owner
    if (!journal.isOn) return
    for (let body = slot.host; body && !body.changes?.slots.has(slot); body = slot.host) {
      if (!body.changes) journal.bodies.push(body)
      body.changes ??= { before: body.shown.snapshot(), slots: new Map() }
      body.changes.slots.set(slot, slot.sortKey)
      slot = body.owner
    }
  }

  private hide(slot: TreeSlot, claim: string | undefined) {
    this.note(slot)
    if (claim) this.holders?.delete(claim)
    this.shown.delete(slot.sortKey!)
    slot.sortKey = undefined
  }
}
