import { VarveError } from '@varve/core'
import { showKeys } from '@varve/core/internal'
import type { Prepared } from '../stored/revision'

/** Records that need not be decoded again. They were refused for `error`, or else are damaged. */
interface Verdict {
  readonly count: number
  readonly text: string | undefined
  readonly error?: VarveError | undefined
}

/** What is known to be wrong with the stored data, and what could not be stored. */
export class Faults {
  verdict: Verdict | undefined
  /** The paths that have been reported as left out, with all indexes taken for one. */
  private readonly reported = new Set<string>()
  private complaint: VarveError | undefined

  /** Whether the storage holds unreadable records, which have been copied aside. */
  get isDamaged(): boolean {
    return !!this.verdict && !this.verdict.error
  }

  judge(texts: readonly string[], error?: VarveError) {
    this.verdict = { count: texts.length, text: texts.at(-1), error }
  }

  /** Whether these are the records that were judged. Throws if they were refused. */
  hasJudged(texts: readonly string[]): boolean {
    const { verdict } = this
    if (verdict?.count !== texts.length || verdict.text !== texts.at(-1)) return false
    if (verdict.error) throw verdict.error
    return true
  }

  noteLeftOut({ leftOut }: Prepared) {
    const fresh = leftOut.filter(([path]) => {
      const name = showKeys(path.map((key) => (typeof key === 'number' ? 0 : key)))
      return this.reported.size < this.reported.add(name).size
    })
    if (!fresh.length) return
    const paths = fresh.slice(0, 5).map(([path]) => `state${showKeys(path)}`)
    const more = fresh.length > paths.length ? ` and ${fresh.length - paths.length} more` : ''
    const cause = fresh[0]![1]
    const reason = cause.message.slice(cause.message.indexOf(': ') + 2)
    const message = `All was saved except ${paths.join(', ')}${more}: ${reason}`
    this.complaint ??= new VarveError(cause.code, message, { cause })
  }

  /** Throws once for the values that have newly been left out. */
  complain() {
    const { complaint } = this
    this.complaint = undefined
    if (complaint) throw complaint
  }
}
