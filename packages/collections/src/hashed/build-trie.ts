import { BITS } from './bits'
import { hashOf } from './hash'
import { addKey, findStamp, HASH_BITS, HEADER, listIndex, slotOf, type Trie } from './trie'

type Repeated = (first: number, later: number) => void

/** Up to this many keys, adding them in turn costs less than setting up the sort. */
const FEW_KEYS = 16

function buildInTurn(keys: readonly unknown[], repeated: Repeated): Trie {
  let trie: Trie = [undefined, 0, 0]
  keys.forEach((key, index) => {
    const hash = hashOf(key)
    const first = findStamp(trie, hash, key)
    if (first === undefined) trie = addKey(trie, undefined, hash, key, index)
    else repeated(first, index)
  })
  return trie
}

/**
 * Builds the trie in which each key's stamp is its first index in `keys`, and reports each later
 * index of a key to `repeated`, in rising order. It sorts the indexes by one level's bits at a
 * time, so that every node is allocated once. O(n log n), with a base of 32.
 */
export function buildTrie(keys: readonly unknown[], repeated: Repeated): Trie {
  if (keys.length <= FEW_KEYS) return buildInTurn(keys, repeated)
  const hashes = new Int32Array(keys.length)
  for (let index = 0; index < keys.length; index++) hashes[index] = hashOf(keys[index])
  return trieOf(keys, hashes, repeated)
}

/** `buildTrie` for keys whose hashes are known. Distinct keys may bring `stamps`, and start lower down. */
export function trieOf(
  keys: readonly unknown[],
  hashes: ArrayLike<number>,
  repeated: Repeated,
  stamps?: readonly number[],
  firstLevel = 0,
): Trie {
  const indexes = new Int32Array(keys.length)
  for (let index = 0; index < keys.length; index++) indexes[index] = index
  const slots = 1 << BITS
  // For each level, where each slot's run of indexes ends. All zero between nodes.
  const ends = new Int32Array(slots * Math.ceil(HASH_BITS / BITS))

  function buildList(from: Int32Array, start: number, end: number): Trie {
    const list: Trie = [undefined, 0, 0]
    for (const index of from.subarray(start, end)) {
      const at = listIndex(list, keys[index])
      if (at < list.length) repeated(list[at + 1] as number, index)
      else list.push(keys[index], stamps ? stamps[index] : index)
    }
    return list
  }

  // The slots of the nodes under construction, innermost last: each a child or the index of a key.
  const parts: unknown[] = []
  let top = 0

  function build(from: Int32Array, to: Int32Array, start: number, end: number, level: number) {
    const shift = level * BITS
    if (shift >= HASH_BITS) return buildList(from, start, end)
    const base = level * slots
    let used = 0
    for (let at = start; at < end; at++) {
      const slot = slotOf(hashes[from[at]!]!, shift)
      used |= 1 << slot
      ends[base + slot]!++
    }
    for (let rest = used, next = start; rest; rest &= rest - 1) {
      const slot = base + 31 - Math.clz32(rest & -rest)
      const count = ends[slot]!
      ends[slot] = next
      next += count
    }
    for (let at = start; at < end; at++) {
      to[ends[base + slotOf(hashes[from[at]!]!, shift)]!++] = from[at]!
    }

    const bottom = top
    let pairs = 0
    let length = HEADER
    for (let rest = used; rest; rest &= rest - 1) {
      const bit = rest & -rest
      const slot = base + 31 - Math.clz32(bit)
      const stop = ends[slot]!
      ends[slot] = 0
      const child = stop - start > 1 ? build(to, from, start, stop, level + 1) : undefined
      if (child && (child[2] || child.length > HEADER + 2)) {
        parts[top++] = child
        length++
      } else {
        parts[top++] = child ? child[HEADER + 1] : to[start]
        pairs |= bit
        length += 2
      }
      start = stop
    }

    const node: Trie = new Array(length)
    node[0] = undefined
    node[1] = pairs
    node[2] = used ^ pairs
    for (let at = bottom, front = HEADER; at < top; at++) {
      const part = parts[at]
      if (typeof part === 'number') {
        node[front++] = keys[part]
        node[front++] = stamps ? stamps[part] : part
      } else {
        node[--length] = part
      }
    }
    top = bottom
    return node
  }

  return build(indexes, new Int32Array(indexes.length), 0, indexes.length, firstLevel)
}
