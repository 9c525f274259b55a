import type { Entry, Run } from '../align/runs'
import { changesBetween, manyRuns } from './changes'
import { NEW } from './origins'
import {
  callWith,
  isKeyed,
  rowAt,
  toSource,
  valueOf,
  type RowFunction,
  type Source,
} from './source'
import { keepIfSame } from './vectors'

/** How a source has changed. `resultRuns[i]` holds the results for the rows of `rowRuns[i]`. */
export interface Change {
  readonly source: Source
  readonly keyed: boolean
  readonly rowRuns: readonly Run[]
  readonly resultRuns: readonly Run[]
}

/** What the function gave for each row, in source order. */
export interface ResultList {
  at(index: number): unknown
  toArray(): ArrayLike<unknown>
}

/** An output, and what it takes to keep it up to date. */
export interface Built {
  output: unknown
  readonly results: ResultList
  /** Brings `results` up to date, and gives the next output. */
  update(change: Change): unknown
  /** Where the source's row at an index is in the output, or -1. Absent if rows lose their identity. */
  readonly positionOf?: (index: number) => number
}

/**
 * Builds an output, calling `evaluate` once for each row, in order. `previous` is the output that
 * it replaces, if there is one.
 */
export type Operator<State extends Built = Built> = (
  source: Source,
  evaluate: RowFunction,
  previous: unknown,
) => State

/** Gives the results of the new version one by one, from those of the old one and the changes. */
function replay(old: ArrayLike<unknown>, runs: readonly Run[]): () => unknown {
  let x = 0
  let y = 0
  let next = 0
  return () => {
    for (let run; (run = runs[next]) && y >= run.bStart; next++) {
      if (y < run.bStart + run.added.length) return run.added[y++ - run.bStart]
      x = run.aStart + run.removed.length
    }
    y++
    return old[x++]
  }
}

/** Past this, tree edits one by one cost more than building from the known results. */
function isBulk(runs: readonly Run[], size: number): boolean {
  let rows = 0
  for (const { removed, added } of runs) rows += removed.length + added.length
  return rows > 256 && (runs.length > manyRuns(size) || rows * 4 > size)
}

/**
 * Runs one function over the rows of a source. It turns each version of the source into an output,
 * starting from the last version that it saw. The user's function runs before any state changes, so
 * one that throws leaves the stage as it was.
 */
export class Stage<State extends Built = Built> {
  /** `undefined` until the first build, and after an update that broke off. */
  state: State | undefined
  private input: unknown
  private source: Source
  private output: unknown

  constructor(
    private readonly evaluate: RowFunction,
    private readonly operator: Operator<State>,
  ) {}

  read(input: unknown): unknown {
    if (!this.follow(input)) {
      this.build(toSource(input), this.evaluate)
      this.input = input
    }
    return this.output
  }

  /** Catches up from the changes. Does nothing and gives false if that would be a fresh start. */
  follow(input: unknown): boolean {
    if (!this.state) return false
    if (input === this.input) return true
    const source = toSource(input)
    const changes = changesBetween(this.source, source)
    if (!changes) return false
    if (Array.isArray(changes)) this.apply(source, changes, this.evaluateRuns(changes))
    else this.build(source, this.reusing(changes))
    this.input = input
    return true
  }

  get positionOf() {
    return this.state?.positionOf
  }

  /** Drops all results, because the function now gives others. */
  restart() {
    this.state = undefined
  }

  /** After `read`: gives the rows at these indexes the results that `redo` gives. */
  redo(indexes: number[], redo: (row: unknown, old: unknown) => unknown): unknown {
    const rowRuns: Run[] = []
    const resultRuns: Run[] = []
    for (const index of indexes.sort((a, b) => a - b)) {
      const rows = [rowAt(this.source, index)]
      const old = this.state!.results.at(index)
      const place = { aStart: index, bStart: index }
      rowRuns.push({ ...place, removed: rows, added: rows })
      resultRuns.push({ ...place, removed: [old], added: [redo(rows[0], old)] })
    }
    return this.apply(this.source, rowRuns, resultRuns)
  }

  /** After `read`: takes a source that has more rows at its end, whose results are known. */
  append(
    source: NonNullable<Source>,
    rows: readonly unknown[],
    results: readonly unknown[],
  ): unknown {
    const end = source.size - rows.length
    const runsOf = (added: readonly unknown[]) => [{ aStart: end, bStart: end, removed: [], added }]
    this.apply(source, runsOf(rows), runsOf(results))
    this.input = source
    return this.output
  }

  private finish(source: Source, state: State, output: unknown): unknown {
    this.source = source
    this.state = state
    return (this.output = state.output = keepIfSame(this.output, output))
  }

  private build(source: Source, evaluate: RowFunction): unknown {
    const state = this.operator(source, evaluate, this.output)
    return this.finish(source, state, state.output)
  }

  /** The function for one build, which calls the user's for the new rows alone. */
  private reusing(origins: Int32Array): RowFunction {
    const { evaluate } = this
    const old = this.state!.results.toArray()
    const keyed = isKeyed(this.source)
    let index = 0
    return (value, key) => {
      const origin = origins[index++]!
      return origin !== NEW ? old[origin] : keyed ? evaluate(value, key) : evaluate(value)
    }
  }

  private apply(source: Source, rowRuns: readonly Run[], resultRuns: readonly Run[]): unknown {
    const state = this.state!
    if (!rowRuns.length) return this.finish(source, state, this.output)
    if (isBulk(rowRuns, source!.size)) {
      return this.build(source, replay(state.results.toArray(), resultRuns))
    }
    // An operator can still throw, on keys that have no order. The next read then starts afresh.
    this.state = undefined
    const output = state.update({ source, keyed: isKeyed(source), rowRuns, resultRuns })
    return this.finish(source, state, output)
  }

  private evaluateRuns(rowRuns: readonly Run[]): Run[] {
    const { results } = this.state!
    const keyed = isKeyed(this.source)
    const all = isBulk(rowRuns, this.source!.size) ? results.toArray() : undefined
    // A row that has only moved keeps its result.
    const mayMove = rowRuns.length > 1 || rowRuns.some(({ removed }) => removed.length > 1)
    const left = mayMove ? new Map<unknown, [row: unknown, result: unknown]>() : undefined
    const identify = (row: unknown) => (keyed ? (row as Entry)[0] : row)
    const removed = rowRuns.map(({ aStart, removed }) =>
      removed.map((row, offset) => {
        const result = all ? all[aStart + offset] : results.at(aStart + offset)
        left?.set(identify(row), [row, result])
        return result
      }),
    )
    return rowRuns.map(({ aStart, bStart, added }, run) => ({
      aStart,
      bStart,
      removed: removed[run]!,
      added: added.map((row) => {
        const old = left?.get(identify(row))
        return old && Object.is(valueOf(old[0], keyed), valueOf(row, keyed))
          ? old[1]
          : callWith(this.evaluate, row, keyed)
      }),
    }))
  }
}
