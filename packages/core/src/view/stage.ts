import type { Entry, Run } from '../align/runs'
import { changesBetween, manyRuns } from './changes'
import { IndexTree, type Summarize } from './index-tree'
import { NEW } from './origins'
import { isKeyed, toSource, type RowFunction, type Source } from './source'
import { keepIfSame } from './vectors'

/** How a source has changed. `resultRuns[i]` holds the results for the rows of `rowRuns[i]`. */
export interface Change {
  readonly source: Source
  readonly keyed: boolean
  readonly rowRuns: readonly Run[]
  readonly resultRuns: readonly Run[]
  /** The results for the whole new source. */
  readonly results: IndexTree<unknown>
}

/** Keeps an output up to date. */
export interface Updater {
  /** Gets the last output and gives the next. */
  update(output: unknown, change: Change): unknown
  /** What `Change.results` sums up. */
  readonly summarize?: Summarize<unknown>
  /** What to keep of a result, if not the result itself. */
  readonly normalize?: RowFunction
}

/** An output made from a whole source. */
export interface Built {
  readonly output: unknown
  /** The function's result for each row, in source order. */
  results(): ArrayLike<unknown>
  /** Called at the first change, if one comes, so that a build pays for no index. */
  prepare(): Updater
}

/**
 * Builds an output, calling `evaluate` once for each row, in order. `previous` is the output that
 * it replaces, if there is one.
 */
export type Operator = (source: Source, evaluate: RowFunction, previous: unknown) => Built

/** What a stage keeps once it has been updated. */
interface Indexed {
  readonly updater: Updater
  readonly tree: IndexTree<unknown>
}

function indexed(built: Built): Indexed {
  const updater = built.prepare()
  return { updater, tree: new IndexTree(built.results(), updater.summarize) }
}

/** The value of a row. */
export const valueOf = (row: unknown, keyed: boolean): unknown => (keyed ? (row as Entry)[1] : row)

const call = (evaluate: RowFunction, row: unknown, keyed: boolean) =>
  keyed ? evaluate((row as Entry)[1], (row as Entry)[0]) : evaluate(row)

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
 * One link of a chain of views. It turns each version of its source into an output, starting from
 * the last version that it saw. The user's function runs before any state changes, so one that
 * throws leaves the stage as it was.
 */
export class Stage {
  private input: unknown
  private source: Source
  private output: unknown
  /** `undefined` until the first build, and after an update that broke off. */
  private state: Built | Indexed | undefined

  constructor(
    private readonly evaluate: RowFunction,
    private readonly operator: Operator,
  ) {}

  read(input: unknown): unknown {
    if (this.state && input === this.input) return this.output
    const source = toSource(input)
    const changes = this.state && changesBetween(this.source, source)
    const output = Array.isArray(changes)
      ? this.update(source, changes)
      : this.build(source, changes ? this.reusing(changes) : this.evaluate)
    this.input = input
    this.source = source
    return (this.output = keepIfSame(this.output, output))
  }

  private build(source: Source, evaluate: RowFunction): unknown {
    this.state = this.operator(source, evaluate, this.output)
    return this.state.output
  }

  private knownResults(): ArrayLike<unknown> {
    const state = this.state!
    return 'tree' in state ? state.tree.toArray() : state.results()
  }

  /** The function for one build, which calls the user's for the new rows alone. */
  private reusing(origins: Int32Array): RowFunction {
    const { evaluate } = this
    const old = this.knownResults()
    const keyed = isKeyed(this.source)
    let index = 0
    return (value, key) => {
      const origin = origins[index++]!
      return origin !== NEW ? old[origin] : keyed ? evaluate(value, key) : evaluate(value)
    }
  }

  private update(source: Source, rowRuns: readonly Run[]): unknown {
    if (!rowRuns.length) return this.output
    const keyed = isKeyed(source)
    let state = this.state!
    if (isBulk(rowRuns, source!.size)) {
      const old = this.knownResults()
      const resultRuns = this.evaluateRuns(rowRuns, (index) => old[index], keyed)
      return this.build(source, replay(old, resultRuns))
    }

    if (!('tree' in state)) this.state = state = indexed(state)
    const { updater, tree: results } = state
    const resultRuns = this.evaluateRuns(rowRuns, (index) => results.at(index), keyed)
    // An operator can still throw, on keys that have no order. The next read then starts afresh.
    this.state = undefined
    for (const { bStart, removed, added } of resultRuns) {
      results.splice(
        bStart,
        removed.length,
        updater.normalize ? added.map(updater.normalize) : added,
      )
    }
    const output = updater.update(this.output, { source, keyed, rowRuns, resultRuns, results })
    this.state = state
    return output
  }

  private evaluateRuns(
    rowRuns: readonly Run[],
    known: (index: number) => unknown,
    keyed: boolean,
  ): Run[] {
    // A row that has only moved keeps its result. It takes two runs to move one.
    const left =
      rowRuns.length > 1 ? new Map<unknown, [row: unknown, result: unknown]>() : undefined
    const identify = (row: unknown) => (keyed ? (row as Entry)[0] : row)
    const removed = rowRuns.map(({ aStart, removed }) =>
      removed.map((row, offset) => {
        const result = known(aStart + offset)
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
          : call(this.evaluate, row, keyed)
      }),
    }))
  }
}
