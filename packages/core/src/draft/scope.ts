import { VarveError, type Settled } from '@varve/collections/protocol'

/** What all drafts of one transaction share. */
export class Scope {
  /** How many transactions are open. With none, no value can hold a live draft. */
  static open = 0

  ended = false
  /** Whether the recipe attempted a write, even one that changed nothing. */
  wrote = false
  /** The objects and drafts stored in containers whose keys shift, which the commit looks for. */
  incoming: Set<unknown> | undefined
  /** Counts the drafts made of items that a derived draft may hold too. */
  itemDrafts = 0
  /** The last indivisible object read, which a recipe may return without meaning it as new state. */
  lastAtom: unknown
  /** When freezing: the fields that each instance of an unmarked class had when it was first read. */
  instances: Map<object, object> | undefined

  constructor(readonly level: Settled) {
    Scope.open++
  }

  checkOpen() {
    if (this.ended) {
      throw new VarveError(
        'draft-ended',
        "This draft's transaction has ended. To keep a value, take current(draft) inside the recipe.",
      )
    }
  }

  end() {
    if (!this.ended) Scope.open--
    this.ended = true
  }
}
