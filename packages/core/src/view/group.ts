import { ImmutableMap, ImmutableVector } from '@varve/collections'
import { protocolOf } from '@varve/collections/protocol'
import { Buckets, type BucketListener } from './buckets'
import { SortedTickets } from './source-order'
import { isKeyed, scan, valueAt, type RowFunction, type Source } from './source'
import type { Change, Operator } from './stage'
import { keepIfSame, type Vector } from './vectors'
import { PIECE, type Work } from './work'

/** A map with an entry for each bucket of rows, in the order of the buckets' first rows. */
abstract class BucketMap<Value> {
  output: ImmutableMap<unknown, Value>
  /** The first ticket of each bucket. */
  private readonly heads: SortedTickets

  /** `entryValue` gets the initial values, bucket after bucket, and the bounds of one bucket. */
  constructor(
    source: Source,
    protected readonly buckets: Buckets,
    entryValue: (values: unknown[], start: number, end: number, key: unknown) => Value,
  ) {
    const { members, starts } = buckets
    const inSourceOrder = isKeyed(source) ? [...source.values()] : (source?.toArray() ?? [])
    const values = new Array<unknown>(members.length)
    for (let at = 0; at < members.length; at++) values[at] = inSourceOrder[members[at]!]
    const entries: [unknown, Value][] = []
    for (const key of buckets.keys()) {
      const number = entries.length
      entries.push([key, entryValue(values, starts[number]!, starts[number + 1]!, key)])
    }
    this.output = ImmutableMap.from(entries)
    this.heads = new SortedTickets(buckets.size, (number) => buckets.member(starts[number]!))
  }

  get results() {
    return this.buckets.order
  }

  abstract update(change: Change): unknown

  /** Tells `listener` of each row, and then asks `entryValue` about each bucket that it was in. */
  protected follow(
    change: Change,
    listener: BucketListener,
    entryValue: (key: unknown, bucket: SortedTickets) => Value,
  ) {
    const { buckets, heads } = this
    const touched = new Set<unknown>()
    // Buckets whose first row has changed. They are out of `heads` until all rows are done.
    const displaced = new Set<unknown>()
    buckets.follow(change, {
      replace(key, index, value) {
        touched.add(key)
        listener.replace?.(key, index, value)
      },
      remove(key, index, ticket) {
        if (!index && !displaced.has(key)) heads.remove(ticket)
        if (!index) displaced.add(key)
        touched.add(key)
        listener.remove?.(key, index, ticket)
      },
      insert(key, index, value) {
        const oldHead = !index && !displaced.has(key) && buckets.get(key)!.tickets.at(1)
        if (oldHead) heads.remove(oldHead)
        if (!index) displaced.add(key)
        touched.add(key)
        listener.insert?.(key, index, value)
      },
    })

    const map = this.output.edit()
    const { set, insert } = protocolOf(map)!
    for (const key of displaced) map.delete(key)
    for (const key of touched) {
      const bucket = buckets.get(key)
      if (!bucket) continue
      const value = entryValue(key, bucket)
      if (displaced.has(key)) insert(map, key, value, heads.insert(bucket.tickets.at(0)!))
      else set(map, key, value)
    }
    return map.snapshot()
  }
}

class Groups extends BucketMap<Vector> {
  update(change: Change) {
    const { output } = this
    const edited = new Map<unknown, Vector>()
    const handleOf = (key: unknown) => {
      let handle = edited.get(key)
      if (!handle) edited.set(key, (handle = (output.get(key) ?? ImmutableVector.empty()).edit()))
      return handle
    }
    return this.follow(
      change,
      {
        replace: (key, index, value) => handleOf(key).replace(index, value),
        remove: (key, index) => handleOf(key).remove(index),
        insert: (key, index, value) => handleOf(key).insert(index, value),
      },
      (key) => keepIfSame(output.get(key), handleOf(key).snapshot())!,
    )
  }
}

function* bucketsOf(source: Source, evaluate: RowFunction): Work<Buckets> {
  const results = scan(source, evaluate)
  if (results.length > PIECE) yield
  const buckets = new Buckets(results)
  if (results.length > PIECE) yield
  return buckets
}

/** Gathers values under their results. */
export const groupRows: Operator = function* (source, evaluate, previous) {
  return new Groups(source, yield* bucketsOf(source, evaluate), (values, start, end, key) => {
    const old = (previous as Groups['output'] | undefined)?.get(key)
    return keepIfSame(old, ImmutableVector.from(values.slice(start, end)))!
  })
}

class LastRows extends BucketMap<unknown> {
  update(change: Change) {
    return this.follow(change, {}, (_, { tickets }) =>
      valueAt(change.source, this.results.indexOf(tickets.at(tickets.size - 1)!)),
    )
  }
}

/** Puts each value under its result. A repeated key has its first place and its last value. */
export const keyRows: Operator = function* (source, evaluate) {
  return new LastRows(
    source,
    yield* bucketsOf(source, evaluate),
    (values, _, end) => values[end - 1],
  )
}
