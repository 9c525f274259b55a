import type { Ticket } from './frame'
import type { Reading } from './reading'

/** One call of `useStore` in a mounted component. It lasts across renders. */
export class Reader {
  /** The reading of its last commit. */
  reading: Reading | undefined
  /** Puts a ticket into the component's queue, at the caller's priority. */
  send!: (ticket: Ticket | undefined) => void
  #sent: Ticket[] = []
  #isVisible = false

  /** A layout effect, which is off under a hidden `<Activity>` and behind a Suspense fallback. */
  show() {
    this.#isVisible = true
    this.#sent = []
    return () => void (this.#isVisible = false)
  }

  wake(ticket: Ticket) {
    if (!this.#sent[0]?.isPending) this.#sent = this.#sent.filter(({ isPending }) => isPending)
    this.#sent.push(ticket)
    this.send(ticket)
  }

  /** Whether the write that is being announced has woken it already. */
  holds(ticket: Ticket): boolean {
    return this.#sent.at(-1) === ticket
  }

  awaits(test: (ticket: Ticket) => boolean): boolean {
    return this.#sent.some((ticket) => ticket.isPending && test(ticket))
  }

  /** A hidden tree can be given an update of a transition in a render that is not the transition's. */
  canRelyOn(test: (ticket: Ticket) => boolean): boolean {
    return this.#isVisible && this.awaits(test)
  }
}

/** What a reader's queue gives in one render. */
export interface Inbox {
  readonly reader: Reader
  /** For each timeline, one pending ticket that this render has taken, if there is any. */
  readonly tickets: readonly Ticket[]
}

export const createInbox = (): Inbox => ({ reader: new Reader(), tickets: [] })

/** The reader's reducer. It always gives a new object, so that React goes through with the render. */
export function receive({ reader, tickets }: Inbox, ticket: Ticket | undefined): Inbox {
  if (!ticket?.isPending) return { reader, tickets }
  return { reader, tickets: [...tickets.filter((old) => old.timeline !== ticket.timeline), ticket] }
}
