// Adding a million keys one by one misses the cache at every level of the trie, and `from` takes one
// long task. Here leaves are made as the entries come, and the trie afterwards, one of the root's
// slots at a time, so that the caller can pause in between.
import { FILL, makeLeaf, stackLeaves, type Node } from '../btree/node'
import { isKeyed, tableOf } from '../keyed/collection'
import { emptyColumns } from '../keyed/table'
import { refuse } from '../protocol/checks'
import { BITS } from './bits'
import { trieOfIndexes } from './build-trie'
import { hashOf } from './hash'
import { HashTable } from './table'
import { addKey, HEADER, slotOf, type Trie } from './trie'

const KEYS_BETWEEN_PAUSES = 10_000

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
  const hashes: number[] = []
  const stampsBySlot = Array.from({ length: 1 << BITS }, (): number[] => [])
  const leaves: Node[] = []

  function addLeaf() {
    const start = leaves.length * FILL
    const leafKeys = keys.slice(start)
    const columns = {
      sortKeys: leafKeys.map((_, offset) => start + offset),
      keys: leafKeys,
      // A map's values are kept only until their leaf is made.
      items: values === keys ? leafKeys : values.splice(0),
    }
    leaves.push(makeLeaf((table as HashTable).owner, columns, (name) => columns[name]))
  }

  return {
    add(key, value) {
      const hash = hashOf(key)
      stampsBySlot[slotOf(hash, 0)]!.push(keys.length)
      hashes.push(hash)
      if (values !== keys) values.push(value)
      if (keys.push(key) % FILL === 0) addLeaf()
    },
    *finish() {
      if (keys.length % FILL) addLeaf()
      if (leaves.length) table.root = stackLeaves(leaves)
      let root: Trie = [undefined, 0, 0]
      let sincePause = 0
      // A node keeps its children from the last slot to the first.
      for (const stamps of stampsBySlot.reverse()) {
        if (stamps.length < 2) continue
        const own = trieOfIndexes(keys, hashes, Int32Array.from(stamps), () =>
          refuse('A key came twice.'),
        )
        root[2] = (root[2] as number) | (own[2] as number)
        root.push(own[HEADER])
        if ((sincePause += stamps.length) < KEYS_BETWEEN_PAUSES) continue
        sincePause = 0
        yield
      }
      for (const [stamp, other] of stampsBySlot) {
        if (stamp === undefined || other !== undefined) continue
        root = addKey(root, undefined, hashes[stamp]!, keys[stamp], stamp)
      }
      table.trie = root
    },
  }
}
