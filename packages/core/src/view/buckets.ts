import { SortedTickets, SourceOrder, type Ticket } from './source-order'
import type { Results } from './source'
import type { Change } from './stage'

/** What an operator does with each changed row. `index` is the row's place in its bucket. */
export interface BucketListener {
  replace?(key: unknown, index: number, value: unknown): void
  remove?(key: unknown, index: number, ticket: Ticket): void
  insert?(key: unknown, index: number, value: unknown): void
}

const isSameKey = (a: unknown, b: unknown) => a === b || Object.is(a, b)

/**
 * The rows of a source under keys that compare as in `Map`, each bucket in source order. The
 * initial buckets lie side by side in one array, and each gets a tree when it is first needed.
 */
export class Buckets {
  readonly order: SourceOrder
  /** The initial indexes of the rows, bucket after bucket in the order of their first rows. */
  readonly members: Int32Array
  /** Where each initial bucket starts in `members`, and where the last one ends. */
  readonly starts: Int32Array
  /** A bucket, or its number among the initial ones. */
  private readonly byKey = new Map<unknown, SortedTickets | number>()

  /** `keyOf` finds the key in a row's result. */
  constructor(
    results: Results,
    private readonly keyOf = (result: unknown) => result,
  ) {
    const { byKey } = this
    const { length } = results
    const numbers = new Int32Array(length)
    for (let index = 0; index < length; index++) {
      const key = keyOf(results[index])
      let number = byKey.get(key) as number | undefined
      if (number === undefined) byKey.set(key, (number = byKey.size))
      numbers[index] = number
    }
    const starts = (this.starts = new Int32Array(byKey.size + 1))
    for (let index = 0; index < length; index++) starts[numbers[index]!]!++
    for (let number = 1; number < starts.length; number++) starts[number]! += starts[number - 1]!
    const members = (this.members = new Int32Array(length))
    for (let index = length; index--;) members[--starts[numbers[index]!]!] = index
    this.order = new SourceOrder(results)
  }

  get size(): number {
    return this.byKey.size
  }

  keys(): Iterable<unknown> {
    return this.byKey.keys()
  }

  get(key: unknown): SortedTickets | undefined {
    const found = this.byKey.get(key)
    if (typeof found !== 'number') return found
    const start = this.starts[found]!
    const bucket = new SortedTickets(this.starts[found + 1]! - start, (at) =>
      this.member(start + at),
    )
    this.byKey.set(key, bucket)
    return bucket
  }

  /** The ticket for an item of `members`. */
  member(at: number): Ticket {
    return this.order.initialTicket(this.members[at]!)
  }

  follow(change: Change, listener: BucketListener = {}) {
    const { keyOf, byKey } = this
    this.order.follow(change, {
      stays: (old, result) => isSameKey(keyOf(old), keyOf(result)),
      replace: (ticket, value) => {
        const key = keyOf(ticket.result)
        listener.replace?.(key, this.get(key)!.indexOf(ticket), value)
      },
      remove: (ticket) => {
        const key = keyOf(ticket.result)
        const bucket = this.get(key)!
        const index = bucket.remove(ticket)
        if (!bucket.tickets.size) byKey.delete(key)
        listener.remove?.(key, index, ticket)
      },
      insert: (ticket, value) => {
        const key = keyOf(ticket.result)
        if (!byKey.has(key)) byKey.set(key, new SortedTickets(0, () => ticket))
        const index = this.get(key)!.insert(ticket)
        listener.insert?.(key, index, value)
      },
    })
  }
}
