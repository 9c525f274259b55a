import { refuse } from '@varve/collections/protocol'
import type { Entry } from '../align/runs'
import { changedKeys } from '../store/path-tree'
import { readKey } from '../value/path'
import { Buckets } from './buckets'
import { freezeResult } from './development'
import type { Step } from './link'
import { isKeyed, showSource, type RowFunction } from './source'
import { Stage, type Built, type Operator } from './stage'
import { mapValues, updateValues } from './transform'
import { keepIfSame } from './vectors'

export type Combine = (row: unknown, match: unknown, key?: unknown) => unknown

/** The result for one row: the key that it points to, what was there, and what `combine` gave. */
interface Joined {
  readonly pointer: unknown
  readonly match: unknown
  readonly value: unknown
}

const pointerIn = (result: unknown) => (result as Joined).pointer
const valueIn = (result: unknown) => (result as Joined).value

const joinRows: Operator<Built & { readonly buckets: Buckets }> = (source, evaluate) => {
  const results = new Array<unknown>(source?.size ?? 0)
  let index = 0
  const output = mapValues(source, (...row) => valueIn((results[index++] = evaluate(...row))))
  const buckets = new Buckets(results, pointerIn)
  return {
    output,
    buckets,
    results: buckets.order,
    positionOf: (index) => index,
    update(change) {
      buckets.follow(change)
      return updateValues(this.output, change, valueIn)
    },
  }
}

/**
 * Takes rows and a table. Changed rows are joined to the new table first. Then the other rows that
 * point to a changed entry are, so `combine` never meets an old row with a new entry.
 */
export function joinStep(pointerOf: RowFunction, combine: Combine): Step {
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

  function rejoin(keyed: boolean): unknown {
    const { buckets } = stage.state!
    const indexes: number[] = []
    for (const key of stale) {
      const match = readKey(table, key)
      for (const mark of buckets.get(key)?.marks.toArray() ?? []) {
        if (!Object.is((mark.result as Joined).match, match))
          indexes.push(buckets.order.indexOf(mark))
      }
    }
    const rejoined = stage.redo(indexes, (row, old) =>
      keyed
        ? join(pointerIn(old), (row as Entry)[1], (row as Entry)[0])
        : join(pointerIn(old), row),
    )
    stale.clear()
    return rejoined
  }

  return {
    read(rows, next) {
      if (next !== table) takeTable(next)
      const joined = stage.read(rows)
      return (output = keepIfSame(output, stale.size ? rejoin(isKeyed(rows)) : joined))
    },
    positionOf: (index) => index,
  }
}
