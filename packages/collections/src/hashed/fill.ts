// Adding a million keys one by one misses the cache at every level of the trie, and `from` takes one
// long task. Here leaves are made as the entries come, and the trie afterwards, a few thousand keys
// at a time, so that the caller can pause in between.
import { FILL, makeLeaf, stackLeaves, type Node } from '../btree/node'
import { isKeyed, tableOf } from '../keyed/collection'
import { emptyColumns } from '../keyed/table'
import { refuse } from '../protocol/checks'
import { BITS } from './bits'
import { trieOf } from './build-trie'
import { hashOf } from './hash'
import { HashTable } from './table'
import { addKey, HASH_BITS, slotOf, type Trie } from './trie'

const KEYS_BETWEEN_PAUSES = 4000

/** The keys under one slot of a node. Kept together, they fit in the cache. */
interface Slot {
  readonly keys: unknown[]
  readonly hashes: number[]
  readonly stamps: number[]
}

const emptySlots = () =>
  Array.from({ length: 1 << BITS }, (): Slot => ({ keys: [], hashes: [], stamps: [] }))

function putKey(slots: Slot[], level: number, key: unknown, hash: number, stamp: number) {
  const slot = slots[slotOf(hash, level * BITS)]!
  slot.keys.push(key)
  slot.hashes.push(hash)
  slot.stamps.push(stamp)
}

function* trieOver(rootSlots: Slot[]): Generator<void, Trie> {
  const loners: Slot[] = []
  let sincePause = 0

  function* nodeOver(slots: Slot[], level: number): Generator<void, Trie> {
    const node: Trie = [undefined, 0, 0]
    // A node keeps its children from the last slot to the first.
    for (let slot; (slot = slots.pop());) {
      if (slot.keys.length === 1) loners.push(slot)
      if (slot.keys.length < 2) continue
      node[2] = (node[2] as number) | (1 << slots.length)
      node.push(yield* childOf(slot, level + 1))
    }
    return node
  }

  function* childOf({ keys, hashes, stamps }: Slot, level: number): Generator<void, Trie> {
    if ((sincePause += keys.length) > KEYS_BETWEEN_PAUSES) {
      sincePause = 0
      yield
    }
    if (keys.length <= KEYS_BETWEEN_PAUSES || level * BITS >= HASH_BITS) {
      return trieOf(keys, hashes, () => refuse('A key came twice.'), stamps, level)
    }
    const slots = emptySlots()
    keys.forEach((key, at) => putKey(slots, level, key, hashes[at]!, stamps[at]!))
    return yield* nodeOver(slots, level)
  }

  let root = yield* nodeOver(rootSlots, 0)
  for (const { keys, hashes, stamps } of loners) {
    root = addKey(root, undefined, hashes[0]!, keys[0], stamps[0]!)
  }
  return root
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
  const slots = emptySlots()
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
      putKey(slots, 0, key, hashOf(key), size++)
      if (values !== keys) values.push(value)
      if (keys.push(key) === FILL) addLeaf()
    },
    *finish() {
      if (keys.length) addLeaf()
      if (leaves.length) table.root = stackLeaves(leaves)
      if (size > KEYS_BETWEEN_PAUSES) yield
      table.trie = yield* trieOver(slots)
    },
  }
}
