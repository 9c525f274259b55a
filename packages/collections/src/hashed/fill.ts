// Adding a million keys one by one misses the cache at every level of the trie, and `from` takes one
// long task. Here leaves are made as the entries come, and the trie afterwards, one of the root's
// slots at a time, so that the caller can pause in between.
import { FILL, makeLeaf, stackLeaves, type Node } from '../btree/node'
import { isKeyed, tableOf } from '../keyed/collection'
import { emptyColumns } from '../keyed/table'
import { refuse } from '../protocol/checks'
import { BITS } from './bits'
import { trieOf } from './build-trie'
import { hashOf } from './hash'
import { HashTable } from './table'
import { addKey, HEADER, slotOf, type Trie } from './trie'

const KEYS_BETWEEN_PAUSES = 10_000

/** The keys under one of the root's slots. Kept together, they fit in the cache. */
interface Slot {
  readonly keys: unknown[]
  readonly hashes: number[]
  readonly stamps: number[]
}

export interface Filler {
  add(key: unknown, value: unknown): void
  /** Throws if a key came twice. The handle cannot be used until this has run to its end. */
  finish(): Iterable<void>
}

/** Fills an empty handle of a hashed map or set. Gives `undefined` for any other value. */
export function hashedFiller(handle: unknown): Filler | undefined {
  const table = isKeyed(handle) && tableOf(handle)
  if (!(table instanceof HashTable)) return undefined
  const [keys, values] = emptyColumns(table.root)
  const slots = Array.from({ length: 1 << BITS }, (): Slot => ({
    keys: [],
    hashes: [],
    stamps: [],
  }))
  const leaves: Node[] = []
  let size = 0

  function addLeaf() {
    const start = size - keys.length
    const leafKeys = keys.splice(0)
    const columns = {
      sortKeys: leafKeys.map((_, offset) => start + offset),
      keys: leafKeys,
      items: values === keys ? leafKeys : values.splice(0),
    }
    leaves.push(makeLeaf((table as HashTable).owner, columns, (name) => columns[name]))
  }

  return {
    add(key, value) {
      const hash = hashOf(key)
      const slot = slots[slotOf(hash, 0)]!
      slot.keys.push(key)
      slot.hashes.push(hash)
      slot.stamps.push(size++)
      if (values !== keys) values.push(value)
      if (keys.push(key) === FILL) addLeaf()
    },
    *finish() {
      if (keys.length) addLeaf()
      if (leaves.length) table.root = stackLeaves(leaves)
      if (size > KEYS_BETWEEN_PAUSES) yield
      let root: Trie = [undefined, 0, 0]
      let sincePause = 0
      // A node keeps its children from the last slot to the first.
      for (const { keys, hashes, stamps } of slots.reverse()) {
        if (keys.length < 2) continue
        const own = trieOf(keys, hashes, () => refuse('A key came twice.'), stamps)
        root[2] = (root[2] as number) | (own[2] as number)
        root.push(own[HEADER])
        if ((sincePause += keys.length) < KEYS_BETWEEN_PAUSES) continue
        sincePause = 0
        yield
      }
      for (const { keys, hashes, stamps } of slots) {
        if (keys.length === 1) root = addKey(root, undefined, hashes[0]!, keys[0], stamps[0]!)
      }
      table.trie = root
    },
  }
}
