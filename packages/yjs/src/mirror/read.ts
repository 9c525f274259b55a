import { contentsOf, VarveError } from '@varve/core'
import {
  checkDepth,
  createLike,
  openContainer,
  openForShifts,
  protocolOf,
  readKey,
  settle,
  type Collection,
} from '@varve/core/internal'
import { explained } from '../checks'
import { isMember, keyOf, WHOLE } from '../layout/names'
import { containerLike, entriesOf, isSet, isSorted, KIND, type Entry, type Values } from '../values'
import type { Body, TreeSlot } from './tree'

/** A slot with an index in its container. */
type Seat = [slot: TreeSlot, index: number]

const byIndex = (a: Seat, b: Seat) => a[1] - b[1]

const sortKeyIn = (body: Body, slot: TreeSlot) => (slot.host === body ? slot.sortKey : undefined)

/** Whether a container is a record with a prototype of its own. */
const isInstance = ({ kind }: Body, value: unknown) =>
  kind === KIND.record && Object.getPrototypeOf(value) !== Object.prototype

/** Gives the key, in `old`, of the slot that was at an index. */
function keysIn(values: Values, { kind }: Body, old: unknown): (...seat: Seat) => unknown {
  if (kind === KIND.sequence) return (_, index) => index
  if (kind === KIND.record || isSorted(kind)) return ({ name }) => keyOf(values, kind, name)
  // A key that is an object is known by its identity, which its name does not have.
  if (protocolOf(old)) {
    const table = old as { select(index: number): unknown }
    return (_, index) => (isSet(kind) ? table.select(index) : (table.select(index) as Entry)[0])
  }
  const keys = [...(old as Set<unknown>).keys()]
  return (_, index) => keys[index]
}

/** A closed record with the edits of its fields. It is the same object if it has them already. */
function withFields(record: unknown, { fields }: TreeSlot): unknown {
  if (!fields) return record
  let copy
  for (const [key, value] of fields) {
    if (!Object.is(readKey(record, key), value)) (copy ??= openContainer(record)!).set(key, value)
  }
  return copy ? copy.finish() : record
}

/** One reading of the tree. Given the last value, it costs what has changed since, and keeps the rest. */
export class TreeReader {
  /** The last values of the slots that changed. A row that went to another list finds its own here. */
  private readonly olds = new Map<TreeSlot, unknown>()
  private readonly oldKeys = new Map<TreeSlot, unknown>()
  private depth = 0

  constructor(
    private readonly values: Values,
    private readonly onFault: (error: VarveError) => void = () => {},
  ) {}

  /** Takes `old` as the value that a slot had when the journal was restarted. */
  recall(slot: TreeSlot, old: unknown) {
    this.olds.set(slot, old)
    const body = this.changedBody(slot)
    if (!body || body.isIncomplete) return
    const keyAt = keysIn(this.values, body, old)
    const { before, slots } = body.changes!
    for (const [child, sortKey] of slots) {
      if (!sortKey) continue
      const key = keyAt(child, before.rank(sortKey).index)
      this.oldKeys.set(child, key)
      this.recall(child, readKey(old, key))
    }
  }

  read(slot: TreeSlot): unknown {
    if (!this.olds.has(slot)) return this.readWhole(slot)
    const old = this.olds.get(slot)
    const body = this.changedBody(slot)
    if (!body && !slot.journal.replaced.has(slot)) return withFields(old, slot)
    const patched = body && !body.isIncomplete && this.patch(body, old)
    return patched || this.values.reuse(old, this.readWhole(slot))
  }

  /** What one of a slot's containers holds, even if it is not the present one. */
  readBody(slot: TreeSlot, variant: string): unknown {
    const { current, parts } = slot
    const model = current.variant === variant ? current : slot.partOf(variant)!
    if (parts.length === 1 && model === parts[0] && !slot.bodies?.has(variant))
      return withFields(model.value, slot)
    checkDepth(++this.depth)
    const body = slot.body(variant)
    const entries = Array.from(body.shown.values(), (child) => this.entryOf(body, child))
    this.depth--
    if (body.kind === KIND.set) {
      const members = new Set()
      for (const [member] of entries) members.add(this.newMember(members, member))
      return containerLike(model.value, body.kind, [...members.entries()])
    }
    return isSorted(body.kind)
      ? this.sorted(body, model.value, entries)
      : containerLike(model.value, body.kind, entries)
  }

  /** Two rows of a set can hold one object, where a user has copied a row that later came back. */
  private newMember(members: { has(member: unknown): boolean }, member: unknown): unknown {
    return members.has(member) ? this.values.decode(this.values.encode(member)) : member
  }

  private changedBody(slot: TreeSlot): Body | undefined {
    const body = slot.journal.replaced.has(slot)
      ? undefined
      : slot.bodies?.get(slot.current.variant)
    return body?.changes && body
  }

  private readWhole(slot: TreeSlot): unknown {
    const { variant, value } = slot.current
    return variant === WHOLE ? value : this.readBody(slot, variant)
  }

  private entryOf({ kind }: Body, slot: TreeSlot): Entry {
    const key = kind === KIND.sequence ? undefined : this.keyFor(kind, slot)
    if (isMember(kind, slot.name)) return [key, key]
    const value = this.read(slot)
    return [isSet(kind) ? value : key, value]
  }

  private keyFor(kind: Body['kind'], slot: TreeSlot): unknown {
    if (slot.name[0] === '=' && this.oldKeys.has(slot)) return this.oldKeys.get(slot)
    return kind === KIND.set && !isMember(kind, slot.name)
      ? undefined
      : keyOf(this.values, kind, slot.name)
  }

  /** Clients can add keys that the comparator takes for one, or cannot order. Then the first stays. */
  private sorted(body: Body, model: unknown, entries: Entry[]): unknown {
    body.isIncomplete = false
    try {
      const whole = containerLike(model, body.kind, entries)
      if (contentsOf(whole)!.size === entries.length) return whole
    } catch {
      // The keys at fault are found one by one.
    }
    body.isIncomplete = true
    const copy = openForShifts(createLike(model, []), 0)
    for (const [key, value] of entries) {
      try {
        if (copy.has(key)) throw new VarveError('conflict', 'it has an equal key already.')
        copy.insert(key, value)
      } catch (error) {
        this.onFault(explained('A sorted collection of the document leaves out an entry', error))
      }
    }
    return copy.finish()
  }

  /** `old` with the changes of its body, or `undefined` if it has to be read whole. */
  private patch(body: Body, old: unknown): unknown {
    if (isSet(body.kind) || isInstance(body, old)) return this.reshape(body, old)
    for (const [slot, was] of body.changes!.slots) {
      if (was !== sortKeyIn(body, slot)) return this.reshape(body, old)
    }
    checkDepth(++this.depth)
    const edits: Entry[] = []
    for (const [slot, was] of body.changes!.slots) {
      if (!was) continue
      const value = this.read(slot)
      if (!Object.is(value, this.olds.get(slot))) edits.push([this.oldKeys.get(slot), value])
    }
    this.depth--
    return edits.length ? this.withEdits(old, edits) : old
  }

  private withEdits(old: unknown, edits: readonly Entry[]): unknown {
    const protocol = protocolOf(old)
    if (!protocol) {
      const copy = openContainer(old)!
      for (const [key, value] of edits) copy.set(key, value)
      return copy.finish()
    }
    // Settled here, a row spares the store a walk through all the others in its leaf.
    const { level } = this.values
    const handle = protocol.edit(settle(old, level) as Collection)
    for (const [key, value] of edits) protocol.set(handle, key, settle(value, level))
    return protocol.seal(handle, level)
  }

  /** `patch` where entries may have come, gone or moved. */
  private reshape(body: Body, old: unknown): unknown {
    const { kind, shown } = body
    const { before, slots } = body.changes!
    let [left, entered, stayed]: [Seat[], Seat[], Seat[]] = [[], [], []]
    for (const [slot, was] of slots) {
      const now = sortKeyIn(body, slot)
      if (was && was !== now) left.push([slot, before.rank(was).index])
      if (now) (was === now ? stayed : entered).push([slot, shown.rank(now).index])
    }
    left.sort(byIndex)
    entered.sort(byIndex)
    const isBack = ([slot, index]: Seat, at: number) =>
      entered[at]![0] === slot && entered[at]![1] === index
    // New order keys need not mean a new order.
    if (left.length === entered.length && left.every(isBack)) {
      ;[left, entered, stayed] = [[], [], [...stayed, ...entered]]
    }

    checkDepth(++this.depth)
    const entries = new Map(
      [...stayed, ...entered].map(([slot]) => [slot, this.entryOf(body, slot)]),
    )
    this.depth--
    const edited = stayed.filter(([slot]) => !Object.is(entries.get(slot)![1], this.olds.get(slot)))
    if (kind === KIND.set) {
      // A member is its own key, so an edited one is another entry.
      left.push(...edited)
      entered = [...entered, ...edited.splice(0)].sort(byIndex)
    } else if (kind === KIND.sortedSet) edited.length = 0
    if (!left.length && !entered.length && !edited.length) return old
    if ((kind === KIND.record && entered.length) || isInstance(body, old)) {
      const fields = new Map(entriesOf(old))
      const kept = (key: unknown): Entry => [key, fields.get(key)]
      const entryOf = (slot: TreeSlot) =>
        entries.get(slot) ?? kept(keyOf(this.values, kind, slot.name))
      return containerLike(old, kind, Array.from(shown.values(), entryOf))
    }

    const copy = openForShifts(old, left.length + entered.length)
    const keyAt = ([slot, index]: Seat) => (kind === KIND.sequence ? index : entries.get(slot)![0])
    try {
      for (const [slot] of left.reverse()) copy.remove(this.oldKeys.get(slot))
      for (const seat of entered) {
        if (isSorted(kind) && copy.has(keyAt(seat))) return undefined
        const index = isSorted(kind) || seat[1] >= copy.size() ? undefined : seat[1]
        const member = kind === KIND.set && this.newMember(copy, keyAt(seat))
        if (kind === KIND.set) copy.insert(member, member, index)
        else copy.insert(keyAt(seat), entries.get(seat[0])![1], index)
      }
    } catch (error) {
      if (isSorted(kind)) return undefined
      throw error
    }
    for (const seat of edited) copy.set(keyAt(seat), entries.get(seat[0])![1])
    return copy.finish()
  }
}
