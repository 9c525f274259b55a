import { accessOf } from './draft-access'
import type { Settled } from './owner'
import { protocolOf, type Collection } from './protocol'

/** Putting nodes back looks at the items of both versions. This many cost as much as one draft. */
const ITEMS_FOR_A_DRAFT = 64

/**
 * A node that held a draft is a copy, even if the draft was only read. So a loop or a `map` over a
 * draft would leave nothing shared with the version before. While one collection is sealed, this
 * finds the collection that most such drafts came from, whose nodes can then be put back.
 */
export class Reuse {
  #old: unknown
  /** A majority vote, in one pass: how far `#old` is ahead of the other sources. */
  #lead = 0

  /** Sealing has replaced `item` by `value`. */
  note(item: unknown, value: unknown) {
    const access = accessOf(item)
    if (!access || access.base !== value) return
    if (!this.#lead) this.#old = access.foundIn
    this.#lead += this.#old === access.foundIn ? 1 : -1
  }

  /** `sealed`, or its equal with old nodes, which `putBack` makes of a snapshot of their source. */
  finish<C extends Collection>(sealed: C, level: Settled, putBack: (old: C) => C): C {
    const protocol = protocolOf(sealed)!
    if (!this.#lead || protocolOf(this.#old) !== protocol) return sealed
    const old = (this.#old as { snapshot(): C }).snapshot()
    const reused = protocol.same(old, sealed)
      ? old
      : this.#lead * ITEMS_FOR_A_DRAFT > old.size + sealed.size && putBack(old)
    return reused ? (protocol.seal(reused, level, (item) => item) as C) : sealed
  }
}
