import { VarveError, type DraftScope, type Settled } from '@varve/collections/protocol'
import type { Undo } from './instances'

/** What all drafts of one transaction share. */
export class Scope implements DraftScope {
  /** How many transactions are open. With none, no value can hold a live draft. */
  static open = 0

  ended = false
  drafts = 0
  writes = 0
  /** The objects and drafts stored in containers whose keys shift, which the commit looks for. */
  incoming: Set<unknown> | undefined
  /** The last indivisible object read, which a recipe may return without meaning it as new state. */
  lastAtom: unknown
  // Few transactions need these, and a field that is only declared costs the others nothing.
  /** When freezing: how to undo a write to each instance of an unmarked class that was read. */
  declare instances?: Map<object, Undo[]>
  /** The copies of binary data and URLs that were handed out as drafts. */
  declare copies?: object[]
  /** In development: a derived draft that a recipe returned, and so probably meant to keep. */
  declare returned?: { readonly result: unknown }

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
