import { ImmutableVector } from '@varve/collections'
import { DEVELOPMENT, isIterable, refuse, type Collection } from '@varve/collections/protocol'
import { isValueChange, type Entry, type Run } from '../align/runs'
import { show } from '../value/show'
import { freezeResult, warnOfWrites } from './development'
import { IndexTree } from './index-tree'
import { noteEdits, WORTH_NOTING } from './known-edits'
import {
  isKeyed,
  scan,
  valueAt,
  valueOf,
  type Results,
  type RowFunction,
  type Source,
} from './source'
import type { Built, Change, Operator } from './stage'
import { applyEntryRuns, applyRuns, leavesOf, type Vector } from './vectors'

const withRuns = (output: unknown, runs: readonly Run[]) =>
  isKeyed(output)
    ? applyEntryRuns(output as Collection, runs as Run<Entry>[])
    : applyRuns(output as Vector, runs)

/** A source with other values. A missing source stays missing. */
export const mapValues = (source: Source, evaluate: RowFunction): Source =>
  isKeyed(source)
    ? source.map((value, key) => evaluate(value, key))
    : source?.map((value) => evaluate(value))

/** What `mapValues` gave, after a change. `valueIn` finds the value in a result. */
export function updateValues(
  output: unknown,
  { keyed, rowRuns, resultRuns }: Change,
  valueIn = (result: unknown) => result,
): unknown {
  const rowsOf = (rows: readonly unknown[], results: readonly unknown[]) =>
    results.map((result, at) =>
      keyed ? [(rows[at] as Entry)[0], valueIn(result)] : valueIn(result),
    )
  const runs = rowRuns.map(({ aStart, bStart, removed, added }, run) => ({
    aStart,
    bStart,
    removed: rowsOf(removed, resultRuns[run]!.removed),
    added: rowsOf(added, resultRuns[run]!.added),
  }))
  const next = withRuns(output, runs)
  const isEdit = (run: Run) =>
    (keyed
      ? isValueChange(run as Run<Entry>)
      : run.removed.length === 1 && run.added.length === 1) &&
    !Object.is(valueOf(run.removed[0], keyed), valueOf(run.added[0], keyed))
  if (runs.length >= WORTH_NOTING && runs.every(isEdit)) noteEdits(output as object, next, runs)
  return next
}

/** At each change, development looks for writes to the rows that leave, and to so many others. */
const SPOT_CHECKS = 16

/** Gives each row's result in its place. */
export const mapRows: Operator = (source, evaluate) => {
  let checked = 0
  const someResults = ({ resultRuns }: Change, output: NonNullable<Source>) => [
    ...resultRuns.flatMap(({ removed }) => removed),
    ...Array.from({ length: Math.min(SPOT_CHECKS, output.size) }, () =>
      valueAt(output, checked++ % output.size),
    ),
  ]
  const built: Built = {
    output: mapValues(source, evaluate),
    results: {
      at: (index) => valueAt(built.output as Source, index),
      toArray: () => [...(built.output as NonNullable<Source>).values()],
    },
    positionOf: (index) => index,
    update(change) {
      if (DEVELOPMENT) warnOfWrites(() => someResults(change, built.output as NonNullable<Source>))
      return updateValues(built.output, change)
    },
  }
  return built
}

const total = (counts: readonly number[]) => counts.reduce((sum, count) => sum + count, 0)

/** How many rows of the output each source row gives. `starts` has where they begin, and the end. */
const countsOf = (starts: Int32Array) =>
  new IndexTree(starts.length - 1, (start, end) => starts[end]! - starts[start]!, total)

/** Adds the output's rows for one source row to a list. */
type Emit = (list: unknown[], row: unknown, result: unknown) => void

/** Updates `counts` and gives the next output. */
function updateRows(
  output: unknown,
  counts: IndexTree<number>,
  { rowRuns, resultRuns }: Change,
  emit: Emit,
): unknown {
  const runs: Run[] = []
  let growth = 0
  rowRuns.forEach((run, index) => {
    const results = resultRuns[index]!
    const removed: unknown[] = []
    const added: unknown[] = []
    run.removed.forEach((row, at) => emit(removed, row, results.removed[at]))
    const sizes = run.added.map((row, at) => {
      const before = added.length
      emit(added, row, results.added[at])
      return added.length - before
    })
    counts.splice(run.bStart, run.removed.length, sizes)
    if (!removed.length && !added.length) return
    const bStart = counts.summaryTo(run.bStart)
    runs.push({ aStart: bStart - growth, bStart, removed, added })
    growth += added.length - removed.length
  })
  return runs.length ? withRuns(output, runs) : output
}

const emitIf: Emit = (list, row, passes) => void (passes && list.push(row))

function filtered(source: Source, test: RowFunction, starts: Int32Array): Source {
  let index = 0
  if (isKeyed(source)) {
    return source.filter((value, key) => {
      const passes = test(value, key)
      starts[index + 1] = starts[index++]! + (passes ? 1 : 0)
      return passes
    })
  }
  if (!source) return undefined
  const kept: unknown[] = []
  for (const { items, size } of leavesOf(source)) {
    for (let offset = 0; offset < size; offset++) {
      if (test(items[offset])) kept.push(items[offset])
      starts[++index] = kept.length
    }
  }
  return ImmutableVector.from(kept)
}

/** Keeps the rows whose result is truthy. A missing source stays missing. */
export const filterRows: Operator = (source, evaluate) => {
  const starts = new Int32Array((source?.size ?? 0) + 1)
  const counts = countsOf(starts)
  const built: Built = {
    output: filtered(source, evaluate, starts),
    results: counts,
    positionOf: (index) => (counts.at(index) ? counts.summaryTo(index) : -1),
    update: (change) => updateRows(built.output, counts, change, emitIf),
  }
  return built
}

/** The function of `flatMapRows`: the user's, with its rows in an array of our own. */
export const listing =
  (transform: RowFunction): RowFunction =>
  (...row) => {
    const rows = transform(...row)
    if (typeof rows === 'object' && isIterable(rows)) {
      const list = [...(rows as Iterable<unknown>)]
      if (DEVELOPMENT) for (const item of list) freezeResult(item, row[0])
      return list
    }
    refuse(
      `The function of flatMap must return an array or a collection, but it returned ${show(rows)}.`,
    )
  }

const emitAll: Emit = (list, _, rows) => {
  for (const row of rows as unknown[]) list.push(row)
}

function flattened(lists: Results, starts: Int32Array): Vector {
  const rows: unknown[] = []
  for (let index = 0; index < lists.length; index++) {
    emitAll(rows, undefined, lists[index])
    starts[index + 1] = rows.length
  }
  return ImmutableVector.from(rows)
}

/** Gives the rows of all results, one after the other. The output alone holds them. */
export const flatMapRows: Operator = (source, evaluate) => {
  const starts = new Int32Array((source?.size ?? 0) + 1)
  const counts = countsOf(starts)
  const built: Built = {
    output: flattened(scan(source, evaluate), starts),
    results: {
      at(index) {
        const start = counts.summaryTo(index)
        return (built.output as Vector).slice(start, start + counts.at(index)!).toArray()
      },
      toArray() {
        const rows = (built.output as Vector).toArray()
        let end = 0
        return counts.toArray().map((count) => rows.slice(end, (end += count)))
      },
    },
    update: (change) => updateRows(built.output, counts, change, emitAll),
  }
  return built
}
