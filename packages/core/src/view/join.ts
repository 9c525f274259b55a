import { refuse } from '@varve/collections/protocol'
import type { Entry } from '../align/runs'
import { changedKeys } from '../store/path-tree'
import { readKey } from '../value/path'
import { Buckets } from './buckets'
import { freezeResult } from './development'
import type { LinkStep } from './link'
import { isKeyed, showSource, type RowFunction } from './source'
import { Stage, type Built, type Operator } from './stage'
import { mapValues, updateValues } from './transform'
import { keepIfSame } from './vectors'
import { PIECE, type Budget, type Work } from './work'

export type Combine = (row: unknown, match: unknown, key?: unknown) => unknown

/** The result for one row: the key that it points to, what was there, and what `combine` gave. */
interface Joined {
  readonly pointer: unknown
  readonly match: unknown
  readonly value: unknown
}

const pointerIn = (result: unknown) => (result as Joined).pointer
const valueIn = (result: unknown) => (result as Joined).value

type JoinIndex = Built & { readonly buckets: Buckets }

const joinRows: Operator<JoinIndex> = (source, evaluate) => {
  const results = new Array<unknown>(source?.size ?? 0)
  let index = 0
  const output = mapValues(source, (...row) => valueIn((results[index++] = evaluate(...row))))
  const buckets = new Buckets(results, pointerIn)
  const built: JoinIndex = {
    output,
    buckets,
    results: buckets.order,
    positionOf: (index) => index,
    update(change) {
      buckets.follow(change)
      return updateValues(built.output, change, valueIn)
    },
  }
  return built
}

/**
 * Takes rows and a table. Changed rows are joined to the new table first. Then the other rows that
 * point to a changed entry are, so `combine` never meets an old row with a new entry.
 */
export function joinStep(pointerOf: RowFunction, combine: Combine): LinkStep {
  let table: unknown
  let output: unknown
  /** Keys whose rows may hold an old match. They stay here until a read succeeds. */
  const stale = new Set<unknown>()

  function join(pointer: unknown, value: unknown, ...key: [unknown?]): Joined {
    const match = readKey(table, pointer)
    return { pointer, match, value: freezeResult(combine(value, match, ...key), value, match) }
  }
  const stage = new Stage((...row) => join(pointerOf(...row), ...row), joinRows)

  function takeTable(next: unknown) {
    if (next !== undefined && !isKeyed(next)) {
      refuse(
        `join needs an ImmutableMap or a SortedMap to look in, but got ${showSource(next)}. For a list, pass view(list).keyBy(key).`,
      )
    }
    const buckets = stage.state?.buckets
    for (const key of buckets ? (changedKeys(next, table, buckets.size) ?? buckets.keys()) : []) {
      if (!Object.is(readKey(next, key), readKey(table, key))) stale.add(key)
    }
    table = next
  }

  function* rejoin(keyed: boolean, mayPause: boolean): Work {
    const { buckets } = stage.state!
    const indexes: number[] = []
    for (const key of stale) {
      const match = readKey(table, key)
      for (const ticket of buckets.get(key)?.tickets.toArray() ?? []) {
        if (Object.is((ticket.result as Joined).match, match)) continue
        if (indexes.length && indexes.length % PIECE === 0) yield
        indexes.push(buckets.order.indexOf(ticket))
      }
    }
    const redo = (row: unknown, old: unknown) =>
      keyed ? join(pointerIn(old), (row as Entry)[1], (row as Entry)[0]) : join(pointerIn(old), row)
    yield* stage.redo(indexes, redo, mayPause)
    stale.clear()
  }

  function prepare(budget: Budget | undefined, rows: unknown, next: unknown): boolean {
    // Paused work keeps the table that belongs with its rows.
    if (!stage.bench.resume(budget)) return false
    if (next !== table) takeTable(next)
    if (!stage.prepare(budget, rows)) return false
    return !stale.size || stage.bench.start(rejoin(isKeyed(rows), !!budget), budget)
  }

  return {
    prepare,
    read(rows, next) {
      prepare(undefined, rows, next)
      return (output = keepIfSame(output, stage.output))
    },
    positionOf: (index) => index,
  }
}
