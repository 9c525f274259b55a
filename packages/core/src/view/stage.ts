import { ImmutableVector } from '@varve/collections'
import type { Entry, Run } from '../diff/align'
import { changesBetween, checkSource, isKeyed, rowsOf, sizeOf, type Source } from './changes'
import { applyRuns, keepIfSame, type Vector } from './vectors'

/** The user's function. It gets a key only from a map. */
export type RowFunction = (value: unknown, key?: unknown) => unknown

/** A whole source, with the result of the user's function for each row. */
export interface Table {
  readonly source: Source
  readonly keyed: boolean
  readonly rows: readonly unknown[]
  readonly results: readonly unknown[]
}

/** How a source has changed. `resultRuns[i]` holds the results for the rows of `rowRuns[i]`. */
export interface Change {
  readonly source: Source
  readonly keyed: boolean
  readonly rowRuns: readonly Run[]
  readonly resultRuns: readonly Run[]
  /** The results for the whole new source. */
  readonly results: Vector
}

/** Keeps an output up to date. */
export interface Updater {
  /** Gets the last output and gives the next. */
  update(output: unknown, change: Change): unknown
}

export interface Built {
  readonly output: unknown
  /** Called at the first change, if one comes, so that a build pays for no index. */
  readonly prepare: () => Updater
}

/** Makes an output from a table. `previous` is the output that it replaces, if there is one. */
export type Operator = (table: Table, previous: unknown) => Built

/** The value of a row. */
export const valueOf = (row: unknown, keyed: boolean): unknown => (keyed ? (row as Entry)[1] : row)

const call = (evaluate: RowFunction, row: unknown, keyed: boolean) =>
  keyed ? evaluate((row as Entry)[1], (row as Entry)[0]) : evaluate(row)

/** Past this, tree edits one by one cost more than building from the known results. */
function isBulk(runs: readonly Run[], size: number): boolean {
  let rows = 0
  for (const { removed, added } of runs) rows += removed.length + added.length
  return rows > 256 && (runs.length * 32 > size || rows * 4 > size)
}

/**
 * One link of a chain of views. It turns each version of its source into an output, starting from
 * the last version that it saw. The user's function runs before any state changes, so one that
 * throws leaves the stage as it was.
 */
export class Stage {
  private source: Source
  private output: unknown
  /** `undefined` until the first build, and after an update that broke off. */
  private updater: Updater | Built['prepare'] | undefined
  /** In source order. An array after a build, since many views are never updated. */
  private results: Vector | readonly unknown[] = []

  constructor(
    private readonly evaluate: RowFunction,
    private readonly operator: Operator,
  ) {}

  read(value: unknown): unknown {
    if (this.updater && value === this.source) return this.output
    const source = checkSource(value)
    const rowRuns = this.updater && changesBetween(this.source, source)
    const output = rowRuns ? this.update(source, rowRuns) : this.build(source)
    this.source = source
    return (this.output = keepIfSame(this.output, output))
  }

  private build(source: Source, known?: readonly unknown[]): unknown {
    const keyed = isKeyed(source)
    const rows = rowsOf(source)
    const results = known ?? this.evaluateAll(rows, keyed)
    const { output, prepare } = this.operator({ source, keyed, rows, results }, this.output)
    this.updater = prepare
    this.results = results
    return output
  }

  private evaluateAll(rows: readonly unknown[], keyed: boolean): unknown[] {
    const { evaluate } = this
    const results = new Array<unknown>(rows.length)
    for (let index = 0; index < rows.length; index++) {
      results[index] = call(evaluate, rows[index], keyed)
    }
    return results
  }

  private update(source: Source, rowRuns: readonly Run[]): unknown {
    if (!rowRuns.length) return this.output
    const keyed = isKeyed(source)
    if (Array.isArray(this.results)) this.results = ImmutableVector.from(this.results)
    const known = this.results as Vector
    const resultRuns = this.evaluateRuns(rowRuns, known, keyed)
    const results = applyRuns(known, resultRuns)
    if (isBulk(rowRuns, sizeOf(source))) return this.build(source, results.toArray())

    // An operator can still throw, on keys that have no order. The next read then starts afresh.
    const updater = typeof this.updater === 'function' ? this.updater() : this.updater!
    this.updater = undefined
    const output = updater.update(this.output, { source, keyed, rowRuns, resultRuns, results })
    this.updater = updater
    this.results = results
    return output
  }

  private evaluateRuns(rowRuns: readonly Run[], known: Vector, keyed: boolean): Run[] {
    // A row that has only moved keeps its result. It takes two runs to move one.
    const left =
      rowRuns.length > 1 ? new Map<unknown, [row: unknown, result: unknown]>() : undefined
    const identify = (row: unknown) => (keyed ? (row as Entry)[0] : row)
    const removed = rowRuns.map(({ aStart, removed }) =>
      Array.from(removed, (row, offset) => {
        const result = known.get(aStart + offset)
        left?.set(identify(row), [row, result])
        return result
      }),
    )
    return rowRuns.map(({ aStart, bStart, added }, run) => ({
      aStart,
      bStart,
      removed: removed[run]!,
      added: Array.from(added, (row) => {
        const old = left?.get(identify(row))
        return old && Object.is(valueOf(old[0], keyed), valueOf(row, keyed))
          ? old[1]
          : call(this.evaluate, row, keyed)
      }),
    }))
  }
}
