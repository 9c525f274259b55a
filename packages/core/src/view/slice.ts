import { protocolOf, refuse, UNCHECKED } from '@varve/collections/protocol'
import { isValueChange, type Entry, type Run } from '../align/runs'
import { show } from '../value/show'
import { changesBetween } from './changes'
import type { LinkStep } from './link'
import { isKeyed, toSource, visitRows, type AnyMap, type Source } from './source'
import { keepIfSame } from './vectors'
import { toEnd } from './work'

/** A map's window of up to this many rows is read afresh, which costs less than finding changes. */
const FEW_ROWS = 32

export function checkBound(bound: unknown): number | undefined {
  if (bound === undefined || (typeof bound === 'number' && bound === bound)) return bound
  refuse(`slice needs numbers, or Readables of numbers, but got ${show(bound)}.`)
}

/** A bound as `Array`'s `slice` takes it. */
function clamp(bound: number, size: number): number {
  const whole = Math.trunc(bound)
  return whole < 0 ? Math.max(size + whole, 0) : Math.min(whole, size)
}

/** How many rows from the front decide a slice. A negative bound counts from the end, so all do. */
export function rowsNeeded(start: unknown, end: unknown): number {
  const [from = 0, to = Infinity] = [start, end].map(checkBound)
  return from < 0 || to < 0 ? Infinity : Math.trunc(to)
}

function entriesBetween(map: AnyMap, start: number, end: number): Entry[] {
  const entries: Entry[] = []
  if (start < end) visitRows(map, start, (entry) => entries.push(entry as Entry) >= end - start)
  return entries
}

/** Turns a window of a map's last version into one of `map`, by edits. `undefined` if no row stays. */
function moveWindow(old: AnyMap, map: AnyMap, runs: Run<Entry>[], start: number, end: number) {
  const { has, set, insert, remove, seal } = protocolOf(old)!
  const window = old.edit()
  for (const run of runs) {
    for (const [key] of run.removed) {
      if (!has(window, key)) continue
      if (isValueChange(run)) set(window, key, run.added[0]![1])
      else remove(window, key)
    }
  }
  // What is left is in the map's order, and only added rows lie between its rows.
  const positionOf = (entry: Entry | undefined) => (entry ? map.rank(entry[0]).index : NaN)
  if (!(positionOf(window.first()) < end && positionOf(window.last()) >= start)) return undefined
  while (positionOf(window.first()) < start) remove(window, window.first()![0])
  while (positionOf(window.last()) >= end) remove(window, window.last()![0])
  if (!window.size) return undefined
  const [first, last] = [positionOf(window.first()), positionOf(window.last())]
  const fill = (from: number, entries: readonly Entry[]) =>
    entries.forEach(([key, value], at) => insert(window, key, value, from + at - start))
  fill(start, entriesBetween(map, start, first))
  for (const run of runs) {
    if (run.bStart > first && run.bStart < last && !isValueChange(run)) fill(run.bStart, run.added)
  }
  fill(last + 1, entriesBetween(map, last + 1, end))
  return seal(window, UNCHECKED) as AnyMap
}

/** Takes rows, a start and an end. The output has the source's type. */
export class Slice implements LinkStep {
  private input: unknown
  private source: Source
  private output: Source
  private start = 0
  private end = 0

  read(input: unknown, from: unknown, to: unknown): Source {
    const source = input === this.input ? this.source : toSource(input)
    const size = source?.size ?? 0
    const start = clamp(checkBound(from) ?? 0, size)
    const end = Math.max(start, clamp(checkBound(to) ?? size, size))
    if (source !== this.source || start !== this.start || end !== this.end) {
      this.output = keepIfSame(this.output, this.cut(source, start, end))
      this.source = source
      this.start = start
      this.end = end
    }
    this.input = input
    return this.output
  }

  positionOf(index: number): number {
    return index >= this.start && index < this.end ? index - this.start : -1
  }

  private cut(source: Source, start: number, end: number): Source {
    if (!source || end - start === source.size) return source
    if (!isKeyed(source)) return source.slice(start, end)
    const runs = end - start > FEW_ROWS && toEnd(changesBetween(this.source, source))
    const { create, orderOf } = protocolOf(source)!
    return (
      (Array.isArray(runs) &&
        moveWindow(this.output as AnyMap, source, runs as Run<Entry>[], start, end)) ||
      (create(entriesBetween(source, start, end), orderOf?.(source)) as AnyMap)
    )
  }
}
