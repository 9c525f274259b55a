import { makeRoom, VarveError, type Compare } from '@varve/collections/protocol'
import { IndexTree } from './index-tree'
import { valueOf, type Results } from './source'
import type { Change, ResultList } from './stage'
import { PIECE, toEnd, type Work } from './work'

/** Stands for one source row. Labels rise in source order, and unlike indexes they do not shift. */
export interface Ticket {
  result: unknown
  label: number
}

/** What an operator does with each changed row. */
export interface TicketListener {
  /** Whether a row keeps its place when it gets this other result. */
  stays(old: unknown, result: unknown): boolean
  /** The row has another value, and keeps its place. */
  replace(ticket: Ticket, value: unknown): void
  remove(ticket: Ticket): void
  insert(ticket: Ticket, value: unknown): void
}

/** A ticket for each row of a source. Those of the initial rows are made when they are first needed. */
export class SourceOrder implements ResultList {
  private readonly tickets: IndexTree<Ticket>
  private readonly made: (Ticket | undefined)[]
  /** So many rows at the front have their first index, which is their label too, and need no search. */
  private unshifted: number

  constructor(private readonly initial: Results) {
    this.unshifted = initial.length
    this.made = new Array<Ticket>(initial.length)
    this.tickets = IndexTree.of(initial.length, (index) => this.initialTicket(index))
  }

  /** The ticket of the row that had this index at first. */
  initialTicket(index: number): Ticket {
    let ticket = this.made[index]
    if (!ticket) {
      ticket = this.made[index] = { result: this.initial[index], label: index }
      // The ticket alone holds the result now, and lets go of it when the row changes.
      this.initial[index] = 0
    }
    return ticket
  }

  ticketAt(index: number): Ticket {
    return index < this.unshifted ? this.initialTicket(index) : this.tickets.at(index)!
  }

  indexOf(ticket: Ticket): number {
    const { label } = ticket
    if (label < this.unshifted && this.made[label] === ticket) return label
    return this.tickets.countWhile((other) => other.label < label)
  }

  at(index: number): unknown {
    return this.ticketAt(index).result
  }

  toArray(): ArrayLike<unknown> {
    const { made, initial } = this
    return this.tickets.map(
      (ticket) => ticket.result,
      (index) => (made[index] ? made[index].result : initial[index]),
    )
  }

  /** Applies a change, and tells `listener` of each row. */
  follow(change: Change, listener: TicketListener) {
    toEnd(this.followInPieces(change, listener))
  }

  *followInPieces({ rowRuns, resultRuns, keyed }: Change, listener: TicketListener): Work {
    let count = 0
    // An edit in a tree costs many times what reading a row does.
    const endsPiece = () => ++count > PIECE && count % (PIECE / 8) === 1
    for (let run = 0; run < resultRuns.length; run++) {
      const { bStart, removed, added } = resultRuns[run]!
      const rows = rowRuns[run]!.added
      if (removed.length === added.length) {
        for (let offset = 0; offset < added.length; offset++) {
          this.edit(bStart + offset, added[offset], valueOf(rows[offset], keyed), listener)
          if (endsPiece()) yield
        }
        continue
      }
      // Old tickets leave first: their labels mean nothing once others have been relabelled.
      for (let offset = 0; offset < removed.length; offset++) {
        const ticket = this.ticketAt(bStart + offset)
        listener.remove(ticket)
        ticket.result = undefined
        if (endsPiece()) yield
      }
      this.unshifted = Math.min(this.unshifted, bStart)
      this.tickets.splice(bStart, removed.length, [])
      const fresh = added.length ? this.insert(bStart, added) : []
      for (let offset = 0; offset < fresh.length; offset++) {
        listener.insert(fresh[offset]!, valueOf(rows[offset], keyed))
        if (endsPiece()) yield
      }
    }
  }

  /** A row that is edited in place keeps its label. */
  private edit(index: number, result: unknown, value: unknown, listener: TicketListener) {
    const ticket = this.ticketAt(index)
    const stays = listener.stays(ticket.result, result)
    if (!stays) listener.remove(ticket)
    ticket.result = result
    if (stays) listener.replace(ticket, value)
    else listener.insert(ticket, value)
  }

  private insert(index: number, results: readonly unknown[]): Ticket[] {
    const { tickets } = this
    const labelAt = (at: number) => tickets.at(at)?.label
    const { start, end, first, step } = makeRoom(tickets.size, labelAt, index, results.length)
    this.unshifted = Math.min(this.unshifted, start)
    const fresh = results.map((result) => ({ result, label: 0 }))
    tickets.splice(index, 0, fresh)
    for (let at = start; at < end + fresh.length; at++) {
      this.ticketAt(at).label = first + step * (at - start)
    }
    return fresh
  }
}

/** Tickets in ascending order. `insert` and `remove` give the position. O(log n) each. */
export class SortedTickets {
  readonly tickets: IndexTree<Ticket>

  /** Ties of `compare`, or all tickets without it, are in source order. */
  constructor(
    size: number,
    initialTicket: (index: number) => Ticket,
    private readonly compare?: Compare,
  ) {
    this.tickets = IndexTree.of(size, initialTicket)
  }

  private placeFor({ result, label }: Ticket): number {
    const { tickets, compare } = this
    return tickets.countWhile(
      (other) => (compare?.(other.result, result) || other.label - label) < 0,
    )
  }

  indexOf(ticket: Ticket): number {
    const index = this.placeFor(ticket)
    if (!this.compare || this.tickets.at(index) === ticket) return index
    throw new VarveError(
      'unorderable',
      'sortBy has lost a row: a key was changed in place, or compare does not give a consistent order.',
    )
  }

  insert(ticket: Ticket): number {
    const index = this.placeFor(ticket)
    this.tickets.splice(index, 0, [ticket])
    return index
  }

  remove(ticket: Ticket): number {
    const index = this.indexOf(ticket)
    this.tickets.splice(index, 1, [])
    return index
  }
}
