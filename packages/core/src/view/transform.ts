import { ImmutableVector } from '@varve/collections'
import { protocolOf, UNCHECKED, type Collection } from '@varve/collections/protocol'
import { isValueChange, type Entry, type Run } from '../align/runs'
import { isKeyed } from './source'
import type { Operator, Updater } from './stage'
import { applyRuns, leavesOf, type Vector } from './vectors'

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
  return protocol.seal(handle, UNCHECKED)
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

/** Gives each row's result in its place. A missing source stays missing. */
export const mapRows: Operator = (source, evaluate) => {
  const output = isKeyed(source)
    ? source.map((value, key) => evaluate(value, key))
    : source?.map((value) => evaluate(value))
  return { output, results: () => [...(output?.values() ?? [])], prepare: mapUpdater }
}

const keep = (rows: readonly unknown[], flags: readonly unknown[]) =>
  rows.filter((_, index) => flags[index])

function filterUpdater(): Updater {
  return {
    normalize: (flag) => (flag ? 1 : 0),
    summarize: (counts) => (counts as number[]).reduce((total, count) => total + count, 0),
    update(output, { keyed, rowRuns, resultRuns, results }) {
      const runs: Run[] = []
      let growth = 0
      rowRuns.forEach((run, index) => {
        const removed = keep(run.removed, resultRuns[index]!.removed)
        const added = keep(run.added, resultRuns[index]!.added)
        if (!removed.length && !added.length) return
        const bStart = results.summaryTo(run.bStart) as number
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

/** Keeps the rows whose result is truthy. A missing source stays missing. */
export const filterRows: Operator = (source, evaluate) => {
  const results = new Uint8Array(source?.size ?? 0)
  let index = 0
  let output: unknown
  if (isKeyed(source)) {
    output = source.filter((value, key) => (results[index++] = evaluate(value, key) ? 1 : 0))
  } else if (source) {
    const kept: unknown[] = []
    for (const { items, size } of leavesOf(source)) {
      for (let offset = 0; offset < size; offset++, index++) {
        if (!evaluate(items[offset])) continue
        results[index] = 1
        kept.push(items[offset])
      }
    }
    output = ImmutableVector.from(kept)
  }
  return { output, results: () => results, prepare: filterUpdater }
}
