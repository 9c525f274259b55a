// Adding a million keys one by one misses the cache at every level of the trie, and `from` takes one
// long task. Here the entries go into the tree as they come, and the keys into the trie afterwards,
// a branch at a time, so that the caller can pause anywhere.
import { put } from '../btree/write'
import { isKeyed, tableOf } from '../keyed/collection'
import { refuse } from '../protocol/checks'
import { BITS } from './bits'
import { hashOf } from './hash'
import { searchStamps } from './stamps'
import { HashTable } from './table'
import { addKey, findStamp } from './trie'

/** The bits of a hash that choose a branch two levels down. */
const BRANCH = (1 << (2 * BITS)) - 1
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
  /** Keys and their stamps in turn. */
  const branches: unknown[][] = Array.from({ length: BRANCH + 1 }, () => [])
  return {
    add(key, value) {
      const { root, owner } = table
      const stamp = root.size
      branches[hashOf(key) & BRANCH]!.push(key, stamp)
      table.root = put(root, owner, searchStamps, stamp, key, value)
    },
    *finish() {
      let count = 0
      for (let branch; (branch = branches.pop());) {
        for (let at = 0; at < branch.length; at += 2) {
          const key = branch[at]
          const hash = hashOf(key)
          if (findStamp(table.trie, hash, key) !== undefined) refuse('A key came twice.')
          table.trie = addKey(table.trie, table.owner, hash, key, branch[at + 1] as number)
          if (++count % KEYS_BETWEEN_PAUSES === 0) yield
        }
      }
    },
  }
}
