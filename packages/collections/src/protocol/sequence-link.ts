// Sequences that are derived from one another must hand out one draft for an item that they share.
// The item itself cannot say which, since one object at two indexes is two values. So each position
// gets a number, its slot, which a derivation or an edit carries along as it does the item:
//
//   rows                    0 1 2 3 4     one run, however long
//   part = rows.slice(2)        2 3 4
//   rows.insert(3, row)     0 1 2 5 3 4   three runs
//
// A transaction keeps its item drafts by slot, and makes each when it is first read.

import { DEVELOPMENT } from './development'
import type { DraftAccess, DraftLink, IdleItems } from './draft-access'
import { protocolOf, type Collection } from './protocol'
import { joinSlots, runOf, slotAt, spliceSlots, visitRuns, type Slots } from './slots'

type Access = DraftAccess<Collection>

/** The slots of one transaction. */
interface SlotBook {
  next: number
  readonly drafts: Map<number, DraftAccess>
  /** The slots that have a draft, in the order in which they got it. */
  readonly drafted: number[]
}

/** The iterators that started since a draft's last edit. The next edit leaves them a fork. */
export interface Walk {
  source: Access
  iterators: number
}

export class SequenceLink implements DraftLink {
  /** Absent until the draft has a relative. Items that were pushed get theirs when needed. */
  #slots: Slots | undefined
  /** How many of the book's drafts have been looked for here. */
  #seen = 0
  #walk: Walk | undefined
  /** Outside production: the slots whose items were replaced. */
  replaced: Set<number> | undefined
  idle?: IdleItems | undefined

  constructor(
    readonly access: Access,
    readonly derived = false,
    slots?: Slots,
  ) {
    this.#slots = slots
  }

  get #book(): SlotBook {
    return (this.access.scope.slotBook ??= { next: 0, drafts: new Map(), drafted: [] }) as SlotBook
  }

  /** `access.child`, for a loop. */
  childInLoop(index: number): unknown {
    return this.#slots ? this.access.child(index) : this.access.idleChild(index)
  }

  newSlots(count: number): Slots {
    return runOf((this.#book.next += count) - count, count)
  }

  /** A slot for each item. Take these before the contents that a derivation is made from. */
  slots(): Slots {
    // The book does not know the drafts made so far, so they have to travel with the contents.
    if (!this.#slots) this.access.read()
    const slots = this.#slots ?? this.newSlots(0)
    return (this.#slots = joinSlots(slots, this.newSlots(this.access.peek().size - slots.size)))
  }

  join(): Walk {
    const walk = (this.#walk ??= { source: this.access, iterators: 0 })
    walk.iterators++
    return walk
  }

  /** Runs an edit that moves items. `move` then does the same to their slots. */
  rearrange<R>(incoming: unknown[], edit: (handle: never) => R, move: (slots: Slots) => Slots): R {
    this.#leaveFork()
    let slots = this.#slots && this.slots()
    this.#slots = undefined
    try {
      const result = edit(this.access.write(incoming) as never)
      slots &&= move(slots)
      return result
    } finally {
      this.#slots = slots
    }
  }

  find(index: number) {
    const slots = this.#slots
    if (!slots) return this.idle?.take(index)
    return index < slots.size ? this.#book.drafts.get(slotAt(slots, index)) : undefined
  }

  add(index: number, child: DraftAccess) {
    if (!this.#slots) return
    const slot = slotAt(index < this.#slots.size ? this.#slots : this.slots(), index)
    this.#book.drafts.set(slot, child)
    this.#book.drafted.push(slot)
  }

  catchUp() {
    if (!this.#slots) return
    const { drafts, drafted } = this.#book
    const seen = this.#seen
    if (seen === drafted.length) return
    this.#seen = drafted.length
    const adopt = (index: number, slot: number) => {
      const child = drafts.get(slot)
      if (child) this.access.adopt(index, child)
    }
    // Goes through the run or through the new drafts, whichever are fewer.
    visitRuns(this.#slots, (run, start) => {
      if (run.list || run.size <= drafted.length - seen) {
        for (let offset = 0; offset < run.size; offset++) adopt(start + offset, slotAt(run, offset))
      } else {
        for (let at = seen; at < drafted.length; at++) {
          const offset = drafted[at]! - run.first
          if (offset >= 0 && offset < run.size) adopt(start + offset, drafted[at]!)
        }
      }
    })
  }

  /** An edit that does not say where items go: only their drafts can follow them. */
  beforeWrite() {
    this.#leaveFork()
    this.idle?.takeAll()
    const size = this.#slots?.size ?? 0
    for (let index = 0; index < size; index++) this.access.child(index)
    this.#slots = undefined
  }

  beforeWriteAt(index: number) {
    const contents = this.access.peek()
    // A push moves and replaces nothing.
    if (!protocolOf(contents)!.has(contents, index)) return
    this.#leaveFork()
    this.idle?.take(index)
    if (DEVELOPMENT && this.#slots) (this.replaced ??= new Set()).add(slotAt(this.slots(), index))
    this.#slots &&= spliceSlots(this.slots(), index, 1, this.newSlots(1))
  }

  #leaveFork() {
    if (this.#walk?.iterators) this.#walk.source = forkOf(this.access)
    this.#walk = undefined
  }
}

export const linkOf = (access: Access) => (access.link ??= new SequenceLink(access)) as SequenceLink

/** Drafts a derivation's result, whose items are those with these slots. */
export function derive<C extends Collection>(
  source: Access,
  result: C,
  slots: Slots,
  ownItemsOnly = true,
): DraftAccess<C> {
  const derived = source.derive(result, ownItemsOnly)
  derived.link = new SequenceLink(derived, true, slots)
  return derived
}

/** Another draft of the same items, which later edits to this one do not move. O(1). */
export function forkOf<C extends Collection>(access: DraftAccess<C>): DraftAccess<C> {
  const slots = linkOf(access).slots()
  return derive(access, protocolOf(access.base)!.edit(access.peek()) as C, slots)
}

/** Runs an edit that moves items. If the draft has relatives, `move` does the same to the slots. */
export const rearrange = <C extends Collection, R>(
  access: DraftAccess<C>,
  edit: (handle: C) => R,
  move: (slots: Slots) => Slots,
  incoming: unknown[] = [],
): R =>
  access.link ? linkOf(access).rearrange(incoming, edit, move) : edit(access.write(incoming))

/** Runs an edit that removes any number of items at `start`, and puts `added` there. */
export const spliceDraft = <C extends Collection, R>(
  access: DraftAccess<C>,
  start: number,
  edit: (handle: C) => R,
  added: unknown[] = [],
): R =>
  rearrange(
    access,
    edit,
    (slots) => {
      const removed = slots.size + added.length - access.peek().size
      return spliceSlots(slots, start, removed, linkOf(access).newSlots(added.length))
    },
    added,
  )
