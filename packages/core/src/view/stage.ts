import { isValueChange, type Entry, type Run } from '../align/runs'
import { changesBetween, manyRuns } from './changes'
import { NEW } from './origins'
import {
  callWith,
  isKeyed,
  rowAt,
  toSource,
  valueOf,
  visitRows,
  type RowFunction,
  type Source,
} from './source'
import { keepIfSame } from './vectors'
import { inPieces, PIECE, Workbench, type Budget, type Work } from './work'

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

/** Brings `results` up to date, and gives the next output. In pieces, if it runs the user's code. */
type Updater =
  { update(change: Change): unknown } | { updateInPieces(change: Change): Work<unknown> }

/** An output, and what it takes to keep it up to date. */
export type Built = Updater & {
  output: unknown
  readonly results: ResultList
  /** Where the source's row at an index is in the output, or -1. Absent if rows lose their identity. */
  readonly positionOf?: (index: number) => number
}

/**
 * Builds an output, calling `evaluate` once for each row, in order. `previous` is the output that
 * it replaces, if there is one. `mayPause` says whether it is worth working in pieces.
 */
export type Operator<State extends Built = Built> = (
  source: Source,
  evaluate: RowFunction,
  previous: unknown,
  mayPause: boolean,
) => State | Work<State>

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

function rowsIn(runs: readonly Run[]): number {
  let rows = 0
  for (const { removed, added } of runs) rows += removed.length + added.length
  return rows
}

/** Past this, tree edits one by one cost more than building from the known results. */
function isBulk(runs: readonly Run[], size: number): boolean {
  const rows = rowsIn(runs)
  return rows > 256 && (runs.length > manyRuns(size) || rows * 4 > size)
}

/** Calls `evaluate` for all rows, and gives a function that hands out the results in order. */
function* evaluateAhead(
  source: NonNullable<Source>,
  evaluate: RowFunction,
  piece: number,
): Work<RowFunction> {
  const keyed = isKeyed(source)
  const results = new Array<unknown>(source.size)
  const evaluateRows = (index: number, end: number) =>
    visitRows(source, index, (row) => {
      results[index] = callWith(evaluate, row, keyed)
      return ++index === end
    })
  yield* inPieces(source.size, evaluateRows, piece)
  let next = 0
  return () => results[next++]
}

/**
 * Runs one function over the rows of a source. It turns each version of the source into an output,
 * starting from the last version that it saw. The user's function runs before any state changes, so
 * one that throws leaves the stage as it was.
 *
 * Work that has paused is taken to its end, for the version that it began with, before the stage
 * turns to the next version. Only `restart` drops it.
 */
export class Stage<State extends Built = Built> {
  /** `undefined` until the first build, and during an update or after one that broke off. */
  state: State | undefined
  output: unknown
  readonly bench = new Workbench()
  private input: unknown
  private source: Source

  constructor(
    private readonly evaluate: RowFunction,
    private readonly operator: Operator<State>,
    /** How many calls of `evaluate` lie between two places to pause. */
    private readonly piece = PIECE,
  ) {}

  read(input: unknown): unknown {
    this.prepare(undefined, input)
    return this.output
  }

  /** `startsAfresh` hears that nothing can be kept, and may give another input to start from. */
  prepare(budget: Budget | undefined, input: unknown, startsAfresh?: () => unknown): boolean {
    const { bench } = this
    if (!bench.resume(budget)) return false
    if (this.state && input === this.input) return true
    return bench.start(this.catchUp(input, !!budget, startsAfresh), budget)
  }

  get positionOf() {
    return this.state?.positionOf
  }

  /** Drops all results, because the function now gives others. */
  restart() {
    this.state = undefined
    this.bench.drop()
  }

  /** After `read`: gives the rows at these indexes the results that `redo` gives. */
  *redo(indexes: number[], redo: (row: unknown, old: unknown) => unknown, mayPause = false): Work {
    const rowRuns: Run[] = []
    const resultRuns: Run[] = []
    for (const index of Int32Array.from(indexes).sort()) {
      const rows = [rowAt(this.source, index)]
      const old = this.state!.results.at(index)
      rowRuns.push({ aStart: index, bStart: index, removed: rows, added: rows })
      resultRuns.push({ aStart: index, bStart: index, removed: [old], added: [redo(rows[0], old)] })
      if (rowRuns.length % PIECE === 0 && indexes.length > PIECE) yield
    }
    yield* this.apply(this.source, rowRuns, resultRuns, mayPause)
  }

  /** After `read`: takes a source that has more rows at its end, whose results are known. */
  *append(
    source: NonNullable<Source>,
    rows: readonly unknown[],
    results: readonly unknown[],
  ): Work {
    const end = source.size - rows.length
    const runsOf = (added: readonly unknown[]) => [{ aStart: end, bStart: end, removed: [], added }]
    yield* this.apply(source, runsOf(rows), runsOf(results), false)
    this.input = source
  }

  private *catchUp(input: unknown, mayPause: boolean, startsAfresh?: () => unknown): Work {
    let source = toSource(input)
    if (Math.abs((source?.size ?? 0) - (this.source?.size ?? 0)) > PIECE) yield
    const changes = this.state && (yield* changesBetween(this.source, source, mayPause))
    if (Array.isArray(changes)) {
      yield* this.apply(source, changes, yield* this.evaluateRuns(changes), mayPause)
    } else {
      if (!changes && startsAfresh) source = toSource((input = startsAfresh()))
      if (source && source.size > PIECE) yield
      let evaluate = changes ? this.reusing(changes) : this.evaluate
      if (source && mayPause) evaluate = yield* evaluateAhead(source, evaluate, this.piece)
      yield* this.build(source, evaluate, mayPause)
    }
    this.input = input
  }

  private finish(source: Source, state: State, output: unknown) {
    this.source = source
    this.state = state
    this.output = state.output = keepIfSame(this.output, output)
  }

  private *build(source: Source, evaluate: RowFunction, mayPause: boolean): Work {
    const built = this.operator(source, evaluate, this.output, mayPause)
    const state = 'output' in built ? built : yield* built
    this.finish(source, state, state.output)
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

  private *apply(
    source: Source,
    rowRuns: readonly Run[],
    resultRuns: readonly Run[],
    mayPause: boolean,
  ): Work {
    const state = this.state!
    if (!rowRuns.length) return this.finish(source, state, this.output)
    if (isBulk(rowRuns, source!.size)) {
      return yield* this.build(source, replay(state.results.toArray(), resultRuns), mayPause)
    }
    // An operator can still throw, on keys that have no order. The next read then starts afresh.
    this.state = undefined
    const change = { source, keyed: isKeyed(source), rowRuns, resultRuns }
    const updater: Updater = state
    const output =
      'update' in updater ? updater.update(change) : yield* updater.updateInPieces(change)
    this.finish(source, state, output)
  }

  private *evaluateRuns(rowRuns: readonly Run[]): Work<Run[]> {
    const { piece } = this
    const isLong = rowsIn(rowRuns) > 2 * piece
    if (isLong) yield
    const { results } = this.state!
    const keyed = isKeyed(this.source)
    const all = isBulk(rowRuns, this.source!.size) ? results.toArray() : undefined
    // A row that has only moved keeps its result.
    const mayMove =
      (rowRuns.length > 1 || rowRuns.some(({ removed }) => removed.length > 1)) &&
      rowRuns.some((run) => run.added.length && !(keyed && isValueChange(run as Run<Entry>)))
    const left = mayMove ? new Map<unknown, [row: unknown, result: unknown]>() : undefined
    const identify = (row: unknown) => (keyed ? (row as Entry)[0] : row)
    const resultRuns: (Run & { added: unknown[] })[] = []
    let count = 0
    for (const { aStart, bStart, removed: rows } of rowRuns) {
      const removed: unknown[] = []
      for (const row of rows) {
        const index = aStart + removed.length
        const result = all ? all[index] : results.at(index)
        left?.set(identify(row), [row, result])
        removed.push(result)
        if (isLong && ++count % piece === 0) yield
      }
      resultRuns.push({ aStart, bStart, removed, added: [] })
    }
    for (let run = 0; run < rowRuns.length; run++) {
      for (const row of rowRuns[run]!.added) {
        const old = left?.get(identify(row))
        const isKept = old && Object.is(valueOf(old[0], keyed), valueOf(row, keyed))
        resultRuns[run]!.added.push(isKept ? old[1] : callWith(this.evaluate, row, keyed))
        if (isLong && ++count % piece === 0) yield
      }
    }
    return resultRuns
  }
}
