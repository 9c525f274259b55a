import { ParameterStep, type ParameterFunction } from './parameter'
import { Slice } from './slice'
import { callWith, isKeyed, toSource, visitRows, type Source } from './source'
import { filterRows } from './transform'
import { keepIfSame } from './vectors'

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

  override read(input: unknown, parameter: unknown, rowsNeeded: unknown = Infinity): unknown {
    const needed = rowsNeeded as number
    const { stage } = this
    this.take(parameter)
    if (input !== this.input) this.takeRows(input, needed)
    if (!stage.follow(this.frontRows())) {
      this.reach = needed < Infinity ? 0 : (this.source?.size ?? 0)
      stage.restart()
    }
    const { source } = this
    let kept = stage.read(this.frontRows()) as Source
    if (source && kept!.size < needed && this.reach < source.size) {
      kept = this.reachFurther(source, needed - kept!.size)
    }
    return needed < Infinity ? kept : (this.whole = keepIfSame(this.whole, kept))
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

  private reachFurther(source: NonNullable<Source>, missing: number): Source {
    const keyed = isKeyed(source)
    const rows: unknown[] = []
    const results: unknown[] = []
    visitRows(source, this.reach, (row) => {
      const passes = callWith(this.evaluate, row, keyed)
      rows.push(row)
      results.push(passes)
      return !!passes && !--missing
    })
    this.reach += rows.length
    return this.stage.append(this.frontRows()!, rows, results) as Source
  }
}
