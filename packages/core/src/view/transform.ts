import { ImmutableVector } from '@varve/collections'
import { protocolOf, type Collection } from '@varve/collections/protocol'
import { isValueChange, type Entry, type Run } from '../diff/align'
import type { Operator, Table, Updater } from './stage'
import { applyRuns, Fold, type Vector } from './vectors'

/** A map of the source's type and order, or a vector. A missing source stays missing. */
function createLike({ source, keyed }: Table, rows: readonly unknown[]): unknown {
  if (!keyed) return source && ImmutableVector.from(rows)
  const protocol = protocolOf(source)!
  return protocol.create(rows, protocol.orderOf?.(source as Collection))
}

function applyEntryRuns(map: Collection, runs: readonly Run<Entry>[]): Collection {
  const protocol = protocolOf(map)!
  const handle = protocol.edit(map)
  // A key that moves has to be gone before it is added again.
  for (const run of runs) {
    if (!isValueChange(run)) for (const [key] of run.removed) protocol.remove(handle, key)
  }
  for (const run of runs) {
    if (isValueChange(run)) protocol.set(handle, ...run.added[0]!)
    else {
      let index = run.bStart
      for (const [key, value] of run.added) protocol.insert(handle, key, value, index++)
    }
  }
  return protocol.seal(handle, 0)
}

const withValues = (entries: readonly unknown[], values: readonly unknown[]) =>
  entries.map((entry, index): Entry => [(entry as Entry)[0], values[index]])

const mapUpdater = (): Updater => ({
  update: (output, { keyed, rowRuns, resultRuns }) =>
    keyed
      ? applyEntryRuns(
          output as Collection,
          (rowRuns as Run<Entry>[]).map((run, index) => ({
            ...run,
            added: withValues(run.added, resultRuns[index]!.added),
          })),
        )
      : applyRuns(output as Vector, resultRuns),
})

/** Gives each row's result in its place. */
export const mapRows: Operator = (table) => ({
  output: createLike(table, table.keyed ? withValues(table.rows, table.results) : table.results),
  prepare: mapUpdater,
})

function keep(rows: readonly unknown[], flags: readonly unknown[]): unknown[] {
  const kept = new Array<unknown>(rows.length)
  let count = 0
  // No branch, since which rows pass is often as good as random.
  for (let index = 0; index < rows.length; index++) {
    kept[count] = rows[index]
    count += +!!flags[index]
  }
  kept.length = count
  return kept
}

function filterUpdater(): Updater {
  const keptRows = new Fold(
    0,
    (total, count) => total + count,
    (flag) => +!!flag,
  )
  return {
    update(output, { keyed, rowRuns, resultRuns, results }) {
      const runs: Run[] = []
      let growth = 0
      rowRuns.forEach((run, index) => {
        const removed = keep(run.removed, resultRuns[index]!.removed)
        const added = keep(run.added, resultRuns[index]!.added)
        if (!removed.length && !added.length) return
        const bStart = keptRows.upTo(results, run.bStart)
        runs.push({ aStart: bStart - growth, bStart, removed, added })
        growth += added.length - removed.length
      })
      if (!runs.length) return output
      return keyed
        ? applyEntryRuns(output as Collection, runs as Run<Entry>[])
        : applyRuns(output as Vector, runs)
    },
  }
}

/** Keeps the rows whose result is truthy. */
export const filterRows: Operator = (table) => ({
  output: createLike(table, keep(table.rows, table.results)),
  prepare: filterUpdater,
})
