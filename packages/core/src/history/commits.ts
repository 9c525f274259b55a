import { refuse } from '@varve/collections/protocol'
import { isInRecipe } from '../store/inside'
import type { Commit, Cursor } from '../store/types'

/**
 * Reports each commit of a source, and whether it is to be ignored. A write from inside an `onCommit` listener
 * is reported only after that listener returns, so a flag alone cannot say which ones to leave out.
 */
export class CommitFilter<T> {
  private unsubscribe: (() => void) | undefined
  /** The value as of the last commit that was reported. */
  private reported: unknown
  private ignoring = 0
  /** Stretches of commits that are made but not reported yet, and are to be left out. */
  private readonly skips: { from: unknown; to: unknown }[] = []

  constructor(
    private readonly source: Cursor<T>,
    listener: (commit: Commit<T>, ignored: boolean) => void,
  ) {
    this.reported = source.get()
    this.unsubscribe = source.onCommit((commit) => {
      this.reported = commit.state
      listener(commit, this.isSkipped(commit) || this.ignoring > 0 || !!commit.origin)
    })
  }

  stop() {
    this.unsubscribe?.()
    this.unsubscribe = this.reported = undefined
  }

  ignore<R>(run: () => R): R {
    const from = this.source.get()
    this.ignoring++
    try {
      return run()
    } finally {
      if (!--this.ignoring) this.skipUnreported(from)
    }
  }

  /** Leaves out every commit that is still to be reported. */
  skipAllUnreported() {
    this.skips.length = 0
    this.skipUnreported(this.reported)
  }

  private skipUnreported(from: unknown) {
    const to = this.source.get()
    if (this.isBehind() && !Object.is(to, from)) this.skips.push({ from, to })
  }

  /** Throws unless a write made now would be a commit of its own, after all that we know of. */
  checkSettled(method: string) {
    const fault = isInRecipe(this.source)
      ? 'a recipe, which may yet fail. Call it before or after the update.'
      : this.isBehind() &&
        'onCommit, before the history has heard of the commit. Call it from subscribe.'
    if (fault) refuse(`history.${method} cannot run inside ${fault}`)
  }

  private isBehind(): boolean {
    return !!this.unsubscribe && !Object.is(this.source.get(), this.reported)
  }

  private isSkipped({ state, previous }: Commit<T>): boolean {
    const skip = this.skips[0]
    if (!skip || !Object.is(skip.from, previous)) return false
    if (Object.is(skip.to, state)) this.skips.shift()
    else skip.from = state
    return true
  }
}
