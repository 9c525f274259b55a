/** Work that yields wherever it can pause. Work on no more than `PIECE` rows never does. */
export type Work<T = void> = Generator<void, T, void>

/** How many rows lie between two places to pause. */
export const PIECE = 256

/** Says when work has to pause. An ordinary read has none, and takes work to its end. */
export interface Budget {
  isSpent(): boolean
  /** Hears of work that has to pause for the first time. */
  onPause(bench: Workbench): void
  /** Paused work has thrown, maybe for a row that is gone by now. Gives whether to begin again. */
  forgives(bench: Workbench, error: unknown): boolean
}

/** Calls `run` for each piece of the indexes below `count`. */
export function* inPieces(
  count: number,
  run: (start: number, end: number) => void,
  piece = PIECE,
): Work {
  for (let start = 0; start < count; start += piece) {
    run(start, Math.min(start + piece, count))
    if (count > piece) yield
  }
}

/** Does some work with no pause. */
export function toEnd<T>(work: Work<T>): T {
  for (let step; ;) if ((step = work.next()).done) return step.value
}

/** Holds the work that is under way between two reads. */
export class Workbench {
  private paused: Work | undefined

  /** Begins some work, after `resume` has given true. Gives whether the caller may go on. */
  start(work: Work, budget?: Budget): boolean {
    if (this.run(work, budget)) return true
    budget!.onPause(this)
    return false
  }

  /** Goes on with paused work. Gives whether there is none left, and the caller may go on. */
  resume(budget: Budget | undefined): boolean {
    const { paused } = this
    if (!paused) return true
    if (budget?.isSpent()) return false
    try {
      if (!this.run(paused, budget)) return false
    } catch (error) {
      // The row at fault may be gone by now. If it is not, the next work meets it again.
      if (budget && !budget.forgives(this, error)) throw error
    }
    return !budget?.isSpent()
  }

  drop() {
    this.paused = undefined
  }

  private run(work: Work, budget: Budget | undefined): boolean {
    this.paused = undefined
    while (!work.next().done) {
      if (!budget?.isSpent()) continue
      this.paused = work
      return false
    }
    return true
  }
}
