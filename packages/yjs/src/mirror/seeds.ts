import type { Parsed } from '../layout/entries'
import type { Part } from '../layout/parts'
import { isSeedTag, lengthIn } from '../layout/tags'

export const seedIn = (entry: Parsed) =>
  entry.is === 'part' && !entry.steps.length && isSeedTag(entry.part.tag) ? entry.part : undefined

/** The starting values of a document, and which of them count. */
export class Seeds {
  /** The tags of those that count. */
  chosen: string[] = []
  /** Those of them that came to a document in use, and replace nothing in it. */
  fillers: string[] = []
  readonly parts = new Map<string, Part>()
  private readonly adopted = new Set<string>()
  private readonly included = new Set<string>()

  /**
   * Takes in headers, and returns whether the choice has changed. A seed counts if someone has edited
   * it, or if it is longer than all of those. A newcomer's longer defaults cannot be told from a
   * document that nobody has edited yet.
   */
  take(headers: readonly Parsed[]): boolean {
    if (!headers.length) return false
    for (const header of headers) {
      const seed = seedIn(header)
      if (header.is === 'adopted' || header.is === 'included') this[header.is].add(header.tag)
      else if (seed) this.parts.set(seed.tag, seed)
    }
    const tags = [...this.parts.keys()].sort().reverse()
    const chosen = tags.filter((tag) => this.adopted.has(tag) || this.included.has(tag))
    if (tags[0] && (!chosen[0] || lengthIn(tags[0]) > lengthIn(chosen[0]))) chosen.unshift(tags[0])
    const others = chosen.filter((tag) => !this.adopted.has(tag))
    const fillers = others.length < chosen.length ? others : []
    const hasChanged = `${chosen} ${fillers}` !== `${this.chosen} ${this.fillers}`
    this.chosen = chosen
    this.fillers = fillers
    return hasChanged
  }
}
