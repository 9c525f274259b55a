import { BuiltInIterator } from './built-ins'
import { inDevelopment } from './development'
import type { DraftAccess } from './draft-access'
import type { Collection } from './protocol'
import { linkOf, type SequenceLink, type Walk } from './sequence-link'
import { slotAt } from './slots'

/** Yields the draft of each item that is there at the start, whatever is edited on the way. */
export class DraftIterator extends BuiltInIterator<unknown> {
  readonly #link: SequenceLink
  readonly #size: number
  readonly #withIndexes: boolean
  readonly #walk: Walk
  #index = 0
  #counted = true

  constructor(access: DraftAccess<Collection>, withIndexes = false) {
    super()
    this.#size = access.peek().size
    this.#withIndexes = withIndexes
    this.#link = linkOf(access)
    this.#walk = this.#link.join()
  }

  next(): IteratorResult<unknown> {
    if (this.#index === this.#size) return this.return()
    this.#count(true)
    const index = this.#index++
    const { source } = this.#walk
    const item = linkOf(source).childInLoop(index)
    if (this.#link.replaced?.has(slotAt(linkOf(source).slots(), index))) {
      inDevelopment((warn) =>
        warn(
          'A loop over a draft has come to an item that it had replaced. It gets the old item, and edits to that are dropped. Loop over indexes with get() to see the new one.',
        ),
      )
    }
    return { value: this.#withIndexes ? [index, item] : item, done: false }
  }

  /** Spares the next edit a fork. As with an array's iterator, `next` still goes on afterwards. */
  return(): IteratorResult<unknown> {
    this.#count(false)
    return { value: undefined, done: true }
  }

  #count(counted: boolean) {
    this.#walk.iterators += +counted - +this.#counted
    this.#counted = counted
  }
}
