import { isSameSource, type Source } from '@varve/core/internal'
import type { Ticket } from './frame'
import type { HookResult } from './result'

const NO_TICKETS: readonly Ticket[] = []

/** One call of `useStore` in a mounted component. It lasts across renders. */
export class StoreReader {
  /** The result of its last commit, and the last that gave a value. */
  committed: HookResult | undefined
  latest: HookResult | undefined
  /** Puts a ticket into the component's queue, at the caller's priority. */
  send!: (ticket: Ticket | undefined) => void
  #sent: Ticket[] | undefined
  #isVisible = false
  #source: Source | undefined
  /** React's own listener, which compares and renders urgently while passive effects are on. */
  #listener: (() => void) | undefined
  #isListening = false

  /** A layout effect, which is off under a hidden `<Activity>` and behind a Suspense fallback. */
  show() {
    this.#isVisible = true
    this.#sent = undefined
    return () => void (this.#isVisible = false)
  }

  /** A passive effect, which is off under a hidden `<Activity>`. */
  readonly listen = (listener: () => void) => {
    this.#listener = listener
    this.#isListening = true
    return () => void (this.#isListening = false)
  }

  /** The last source again if it is the same, so that an inline cursor is subscribed to once. */
  stabilize(source: Source): Source {
    if (!this.#source || !isSameSource(this.#source, source)) this.#source = source
    return this.#source
  }

  /** An input with no provider has changed. Renders the component at once if its value has. */
  check() {
    if (this.#isListening) return this.#listener!()
    if (this.committed!.isCurrent()) return
    // As in the plain hook: the listener is urgent, but misses a tree that rendered while hidden.
    this.#listener?.()
    this.send(undefined)
  }

  wake(ticket: Ticket) {
    const sent = this.#sent ?? []
    this.#sent = sent[0]?.isPending ? sent : sent.filter(({ isPending }) => isPending)
    this.#sent.push(ticket)
    this.send(ticket)
  }

  /** Whether the write that is being announced has woken it already. */
  holds(ticket: Ticket): boolean {
    return this.#sent?.at(-1) === ticket
  }

  awaits(test: (ticket: Ticket) => boolean): boolean {
    return !!this.#sent?.some((ticket) => ticket.isPending && test(ticket))
  }

  /** A hidden tree can be given an update of a transition in a render that is not the transition's. */
  canRelyOn(test: (ticket: Ticket) => boolean): boolean {
    return this.#isVisible && this.awaits(test)
  }
}

/** What a reader's queue gives in one render. */
export interface Inbox {
  readonly reader: StoreReader
  /** For each timeline, one pending ticket that this render has taken, if there is any. */
  readonly tickets: readonly Ticket[]
}

export const createInbox = (): Inbox => ({ reader: new StoreReader(), tickets: NO_TICKETS })

/** The reader's reducer. It always gives a new object, so that React goes through with the render. */
export function receive({ reader, tickets }: Inbox, ticket: Ticket | undefined): Inbox {
  if (!ticket?.isPending) return { reader, tickets }
  return { reader, tickets: [...tickets.filter((old) => old.timeline !== ticket.timeline), ticket] }
}
