import { readKey, select } from '../btree/position'
import { tableOf, type AnyKeyed } from '../keyed/collection'
import { protocolOf, type KeyWatch } from '../protocol/protocol'

const MISSING = Symbol()

/** The key that the collection holds for this one, which its order may spell otherwise. */
function heldKey(collection: AnyKeyed, key: unknown): unknown {
  const index = protocolOf(collection)!.indexOf!(collection, key)
  return index < 0 ? MISSING : select(tableOf(collection).root, index, readKey)
}

/**
 * A user's order can take two different keys for one, so a changed key does not name all who watch
 * it. Those who spell it as the collection does are found by it. The rest are checked each time.
 */
export class SortedKeyWatch implements KeyWatch {
  #latest: AnyKeyed
  /** The watched keys that `#latest` does not hold in that very spelling. */
  readonly #loose = new Set<unknown>()

  constructor(collection: AnyKeyed) {
    this.#latest = collection
  }

  add(key: unknown) {
    if (Object.is(heldKey(this.#latest, key), key)) this.#loose.delete(key)
    else this.#loose.add(key)
  }

  delete(key: unknown) {
    this.#loose.delete(key)
  }

  changed(after: AnyKeyed, before: unknown, watched: ReadonlyMap<unknown, unknown>) {
    const latest = this.#latest
    const protocol = protocolOf(after)!
    const suspects = new Set(this.#loose)
    let budget = watched.size
    const gaveUp =
      before !== latest ||
      protocolOf(latest) !== protocol ||
      protocol.mismatches!(after, latest, (key) => {
        const held = heldKey(latest, key)
        if (watched.has(held)) suspects.add(held)
        return --budget < 0
      })
    const keys = gaveUp ? [...watched.keys()] : suspects
    this.#latest = after
    for (const key of keys) this.add(key)
    return keys
  }
}
