import { BuiltInIterator } from './built-ins'
import type { DraftAccess } from './draft-access'
import type { Collection } from './protocol'
import { linkOf, type Walk } from './sequence-link'

/** Yields the draft of each item that is there at the start, whatever is edited on the way. */
export class DraftIterator extends BuiltInIterator<unknown> {
  readonly #size: number
  readonly #withIndexes: boolean
  readonly #walk: Walk
  #index = 0
  #counted = true

  constructor(access: DraftAccess<Collection>, withIndexes = false) {
    super()
    this.#size = access.peek().size
    this.#withIndexes = withIndexes
    this.#walk = linkOf(access).join()
  }

  next(): IteratorResult<unknown> {
    if (this.#index === this.#size) return this.return()
    this.#count(true)
    const index = this.#index++
    const item = this.#walk.source.child(index)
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
