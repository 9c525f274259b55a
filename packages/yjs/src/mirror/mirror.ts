import { VarveError } from '@varve/core'
import { Text, type Map as SharedMap } from 'yjs'
import { explained } from '../checks'
import {
  isForLaterRelease,
  isHeader,
  keyFor,
  LAYOUT_VERSION,
  parseEntry,
  SIGN,
  type Parsed,
} from '../layout/entries'
import { WHOLE } from '../layout/names'
import type { Part } from '../layout/parts'
import type { Values } from '../values'
import { Guests } from './cycles'
import { TreeReader } from './read'
import { seedIn, Seeds } from './seeds'
import { Transfers } from './transfers'
import { TreeJournal, TreeSlot, type Body } from './tree'

/** A container with more entries is opened on loading, so that the first edit does not wait for it. */
const LARGE = 256
/** How many small containers are looked into in search of large ones. */
const SEARCH_LIMIT = 64

const quoted = (key: string) => JSON.stringify(key.length > 80 ? `${key.slice(0, 80)}...` : key)

/** Follows the entries of a document's map, and gives the value that they stand for. */
export class Mirror {
  root!: TreeSlot
  guests!: Guests
  transfers!: Transfers
  /** The value as of the last `read`. */
  value: unknown
  /** The highest version that a client has written. */
  version = 0
  seeds = new Seeds()
  /** The keys of the entries that could not be read. Each is passed over. */
  readonly malformed = new Set<string>()
  private readonly headers = new Map<string, { content: unknown; parsed: Parsed }>()
  /** Whether the tree has to be made anew: the seeds are others, or an entry has been taken back. */
  private isStale = false
  /** The first fault among the entries that are being taken in. */
  private fault: VarveError | undefined
  /** By the key of a `Y.Text`, the slot that shows it. */
  private readonly texts = new Map<string, TreeSlot>()

  constructor(
    readonly map: SharedMap<unknown>,
    readonly values: Values,
    private readonly ownVersion: number,
    private readonly onFault: (error: VarveError) => void,
  ) {
    this.plant()
  }

  /** Takes in the entries with these keys, or all. Throws, having shown none, at a later version. */
  take(keys?: ReadonlySet<string>) {
    const headers: Parsed[] = []
    // Unlike `map.keys()`, this does not visit each entry. It has the keys of deleted ones too.
    for (const key of keys ?? this.map._map.keys()) {
      const header = isHeader(key) && this.admitHeader(key)
      if (header) headers.push(header)
    }
    this.checkVersions(headers)
    if (this.seeds.take(headers) || !keys) this.isStale = true
    if (!this.isStale) {
      for (const header of headers) this.apply(header)
      for (const key of keys!) if (!isHeader(key)) this.takeEntry(key, this.map.get(key))
    }
    if (this.isStale) this.replant()
    this.guests.breakCycles()
    if (this.fault) this.onFault(this.fault)
    this.fault = undefined
    for (const row of this.transfers.takeLosses()) this.reportLoss(row)
  }

  /** Takes in entries of which it is known that they make `value`, and so need no reading. */
  takeAs(value: unknown, keys: ReadonlySet<string>) {
    this.root.journal.without(() => this.take(keys))
    this.value = value
  }

  /** Brings `value` up to date, keeping each of its parts that has not changed. */
  read() {
    const { root, values, value } = this
    const { journal } = root
    if (!root.exists || (journal.isOn && !journal.bodies.length && !journal.replaced.size)) return
    const reader = new TreeReader(values, this.onFault)
    const isWhole = !journal.isOn
    // If reading fails, the next attempt starts from nothing.
    journal.isOn = false
    if (!isWhole) reader.recall(root, value)
    this.value = isWhole ? values.reuse(value, reader.read(root)) : reader.read(root)
    journal.restart()
    if (isWhole) this.openLarge()
  }

  /** The `Y.Text` that a client with this tag made for a slot. */
  textOf(slot: TreeSlot, tag: string): Text | undefined {
    const text = this.map.get(keyFor(SIGN.text, slot.address, tag))
    return text instanceof Text ? text : undefined
  }

  /** Gives what a header says, if that is news. */
  private admitHeader(key: string): Parsed | undefined {
    const content = this.map.get(key)
    const known = this.headers.get(key)
    if (content === undefined && !this.map.has(key)) {
      this.malformed.delete(key)
      if (this.headers.delete(key)) this.isStale = true
      return undefined
    }
    if (known && known.content === content) return void this.malformed.delete(key)
    const parsed = this.parse(key, content)
    if (!parsed) return undefined
    this.headers.set(key, { content, parsed })
    if (known && parsed.is === 'part') this.isStale = true
    return parsed
  }

  /** An entry may be taken twice, since a write inside another's transaction is heard again. */
  private takeEntry(key: string, content: unknown) {
    if (isForLaterRelease(key)) return
    const isGone = content === undefined && !this.map.has(key)
    if (isGone || (key[0] === SIGN.text && content instanceof Text)) {
      this.malformed.delete(key)
      if (key[0] === SIGN.text) this.showText(this.texts.get(key))
      // No client deletes an entry or rewrites a part, but tools such as Y.UndoManager can.
      else this.isStale = true
      return
    }
    const entry = this.parse(key, content)
    if (entry) this.apply(entry)
  }

  /** Gives `undefined` for an entry that has to be passed over. */
  private parse(key: string, content: unknown): Parsed | undefined {
    try {
      if (key[0] === SIGN.text) throw new Error('it is no Y.Text.')
      const entry = parseEntry(this.values, key, content)
      if (this.malformed.size) this.malformed.delete(key)
      return entry
    } catch (error) {
      // Making the tree anew finds old faults again.
      if (!this.isStale || !this.malformed.has(key))
        this.fault ??= explained(`The entry ${quoted(key)} of the document is passed over`, error)
      this.malformed.add(key)
      return undefined
    }
  }

  private reportLoss(slot: TreeSlot) {
    const row = new TreeReader(this.values).read(slot)
    const id = this.values.idOf(row)
    const which = id === undefined ? 'A row' : `The row ${quoted(String(id as string))}`
    const message = `${which} is gone: it was moved into something that another client removed at the same time. Undoing that removal brings it back, and cause.row holds it.`
    this.onFault(new VarveError('conflict', message, { cause: { row } }))
  }

  /** Makes the tree anew, from all the entries. */
  private replant() {
    const headers = Array.from(this.headers.values(), ({ parsed }) => parsed)
    this.seeds = new Seeds()
    this.seeds.take(headers)
    this.plant()
    for (const header of headers) this.apply(header)
    for (const key of this.malformed) if (!this.map.has(key)) this.malformed.delete(key)
    this.map.forEach((content, key) => isHeader(key) || this.takeEntry(key, content))
    this.isStale = false
  }

  private plant() {
    const { chosen, fillers, parts } = this.seeds
    this.root = new TreeSlot(new TreeJournal(this.values, fillers), undefined, '')
    this.guests = new Guests()
    this.transfers = new Transfers()
    this.texts.clear()
    for (const tag of chosen) this.root.addPart(parts.get(tag)!)
  }

  private checkVersions(entries: Parsed[]) {
    for (const entry of entries) {
      if (entry.is !== 'layout' && entry.is !== 'version') continue
      const known = entry.is === 'layout' ? LAYOUT_VERSION : this.ownVersion
      if (entry.number > known) {
        const reader = entry.is === 'layout' ? 'this release of Varve' : 'this client'
        throw new VarveError(
          'newer-version',
          `The document has ${entry.is} ${entry.number}, and ${reader} knows up to ${known}. Nothing more is read or written.`,
        )
      }
      if (entry.is === 'version') this.version = Math.max(this.version, entry.number)
    }
  }

  private slotAt(steps: readonly string[], end = steps.length): TreeSlot {
    let slot = this.root
    for (let index = 0; index + 1 < end; index += 2) {
      slot = slot.body(steps[index]!).child(steps[index + 1]!)
    }
    return slot
  }

  private hostOf(slot: TreeSlot, steps: readonly string[] | undefined): Body {
    return steps ? this.slotAt(steps).body(steps.at(-1)!) : slot.home!
  }

  private apply(entry: Parsed) {
    if (!('steps' in entry) || seedIn(entry)) return
    const { steps } = entry
    if (entry.is === 'value' && steps.length && !entry.override.text) {
      const owner = this.slotAt(steps, steps.length - 2)
      if (owner.setField(steps.at(-2)!, steps.at(-1)!, entry.override.value)) return
    }
    const slot = this.slotAt(steps)
    switch (entry.is) {
      case 'part':
        return this.addPart(slot, entry.part)
      case 'value':
        slot.override = entry.override
        if (!slot.removed && slot.lastSeen?.variant === entry.override.variant)
          slot.lastSeen = undefined
        slot.noteReplaced()
        this.transfers.suspectInside(slot)
        return this.showText(slot)
      case 'place':
        slot.place = { order: entry.order, body: this.hostOf(slot, entry.host) }
        this.transfers.suspectRow(slot)
        return this.guests.move(slot)
      case 'transfer':
        return this.transfers.set(slot, entry.content)
      case 'spacing':
        slot.spacing = { from: entry.from, to: entry.to, body: this.hostOf(slot, entry.host) }
        return slot.seat()
      case 'removed':
        slot.removed = entry.removed
        if (!entry.removed) slot.lastSeen = slot.lastSeat = undefined
        this.transfers.suspectRow(slot)
        this.transfers.suspectInside(slot)
        return slot.seat()
    }
  }

  private addPart(slot: TreeSlot, part: Part) {
    const known = slot.parts.find(
      ({ tag, variant, source }) => source && tag === part.tag && variant === part.variant,
    )
    this.transfers.suspectInside(slot)
    if (!known) slot.addPart(part)
    else if (known.source !== part.source) this.isStale = true
  }

  private showText(slot: TreeSlot | undefined) {
    const tag = slot?.override?.text
    if (!slot || !tag) return
    this.texts.set(keyFor(SIGN.text, slot.address, tag), slot)
    slot.override = { variant: WHOLE, value: this.textOf(slot, tag)?.toString() ?? '', text: tag }
    slot.noteReplaced()
  }

  private openLarge() {
    const queue = [this.root]
    for (const slot of queue) {
      const { variant } = slot.current
      if (variant === WHOLE) continue
      const { shown } = slot.body(variant)
      if (shown.size > LARGE) continue
      for (const child of shown.values()) {
        if (child.current.variant !== WHOLE && queue.length < SEARCH_LIMIT) queue.push(child)
      }
    }
  }
}
