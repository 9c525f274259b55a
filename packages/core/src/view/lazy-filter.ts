import { ParameterStep, type ParameterFunction } from './parameter'
import { Slice } from './slice'
import { callWith, isKeyed, toSource, visitRows, type Source } from './source'
import { filterRows } from './transform'
import { keepIfSame } from './vectors'
import { PIECE, type Budget, type Work } from './work'

/**
 * A filter with a parameter. It takes rows, the parameter and, from a window, how many rows are
 * needed. It filters only the front of its source, and reaches further when too few rows there
 * pass. All windows on one filter, and readers of the whole, share what has been tested.
 */
export class LazyFilter extends ParameterStep {
  private readonly front = new Slice()
  /** How many rows from the front have been tested. */
  private reach = 0
  private input: unknown
  private source: Source
  private whole: Source

  constructor(test: ParameterFunction) {
    super(test, filterRows)
  }

  override read(input: unknown, parameter: unknown, needed: unknown = Infinity): unknown {
    this.prepare(undefined, input, parameter, needed)
    const kept = this.stage.output as Source
    return needed === Infinity ? (this.whole = keepIfSame(this.whole, kept)) : kept
  }

  override prepare(
    budget: Budget | undefined,
    input: unknown,
    parameter: unknown,
    rowsNeeded: unknown = Infinity,
  ): boolean {
    const needed = rowsNeeded as number
    const { stage } = this
    this.take(parameter)
    if (!stage.bench.resume(budget)) return false
    if (input !== this.input) this.takeRows(input, needed)
    const { source } = this
    const startAfresh = () => {
      this.reach = needed < Infinity ? 0 : (source?.size ?? 0)
      return this.frontRows()
    }
    if (!stage.prepare(budget, this.frontRows(), startAfresh)) return false
    if (!source || this.reach === source.size) return true
    const missing = needed - (stage.output as NonNullable<Source>).size
    return missing <= 0 || stage.bench.start(this.reachFurther(source, missing), budget)
  }

  private takeRows(input: unknown, needed: number) {
    const source = toSource(input)
    // If all rows were tested, the front grows with the source, so that an insert pushes none out.
    if (this.reach === this.source?.size) this.reach += needed
    this.reach = Math.min(this.reach, source?.size ?? 0)
    this.source = source
    this.input = input
  }

  private frontRows(): Source {
    return this.front.read(this.source, 0, this.reach)
  }

  private *reachFurther(source: NonNullable<Source>, missing: number): Work {
    const keyed = isKeyed(source)
    const rows: unknown[] = []
    const results: unknown[] = []
    const test = (row: unknown) => {
      const passes = callWith(this.evaluate, row, keyed)
      rows.push(row)
      results.push(passes)
      return (!!passes && !--missing) || rows.length % PIECE === 0
    }
    for (;;) {
      visitRows(source, this.reach + rows.length, test)
      if (!missing || this.reach + rows.length === source.size) break
      yield
    }
    this.reach += rows.length
    yield* this.stage.append(this.frontRows()!, rows, results)
  }
}
