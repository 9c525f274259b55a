import type { EditToken } from '../protocol/owner'
import { BITS } from './bits'
import { hashOf } from './hash'

/**
 * A node of the hash trie that leads from a key to its stamp. It is one flat array, which saves an
 * object and a pointer chase at each level:
 *
 *   [writer, pair bitmap, child bitmap, key, stamp, key, stamp, ..., second child, first child]
 *
 * Below the root a node holds two keys or more. Once the hash is used up, a node is a list of
 * colliding pairs with empty bitmaps.
 */
export type Trie = unknown[]

export const HEADER = 3
export const HASH_BITS = 32

export const slotOf = (hash: number, shift: number) => (hash >>> shift) & ((1 << BITS) - 1)

const isSameKey = (a: unknown, b: unknown) => a === b || (a !== a && b !== b)

function countBits(bits: number): number {
  bits -= (bits >>> 1) & 0x55555555
  bits = (bits & 0x33333333) + ((bits >>> 2) & 0x33333333)
  return Math.imul((bits + (bits >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24
}

const pairIndex = (pairs: number, bit: number) => HEADER + 2 * countBits(pairs & ~-bit)
const childIndex = (node: Trie, children: number, bit: number) =>
  node.length - 1 - countBits(children & ~-bit)

/** The index of `key` in a list of colliding pairs, or the list's length. */
export function listIndex(list: Trie, key: unknown): number {
  let at = HEADER
  while (at < list.length && !isSameKey(list[at], key)) at += 2
  return at
}

/** The stamp of `key`, if the trie has it. */
export function findStamp(node: Trie, hash: number, key: unknown): number | undefined {
  for (let shift = 0; shift < HASH_BITS; shift += BITS) {
    const bit = 1 << slotOf(hash, shift)
    const children = node[2] as number
    if (children & bit) {
      node = node[childIndex(node, children, bit)] as Trie
      continue
    }
    const pairs = node[1] as number
    if (!(pairs & bit)) return undefined
    const at = pairIndex(pairs, bit)
    return isSameKey(node[at], key) ? (node[at + 1] as number) : undefined
  }
  return node[listIndex(node, key) + 1] as number | undefined
}

function withSlot(node: Trie, token: EditToken, at: number, item: unknown): Trie {
  if (node[at] === item) return node
  if (!token || node[0] !== token) {
    node = node.slice()
    node[0] = token
  }
  node[at] = item
  return node
}

/** A copy with `change` more slots at `at`, left empty, or with that many fewer. */
function resized(node: Trie, token: EditToken, at: number, change: number): Trie {
  const copy = new Array<unknown>(node.length + change)
  copy[0] = token
  for (let index = 1; index < at; index++) copy[index] = node[index]
  for (let index = change < 0 ? at : at + change; index < copy.length; index++) {
    copy[index] = node[index - change]
  }
  return copy
}

function withPair(node: Trie, token: EditToken, bit: number, key: unknown, stamp: unknown): Trie {
  const at = bit ? pairIndex(node[1] as number, bit) : node.length
  node = resized(node, token, at, 2)
  node[1] = (node[1] as number) | bit
  node[at] = key
  node[at + 1] = stamp
  return node
}

function withoutPair(node: Trie, token: EditToken, bit: number, at: number): Trie {
  node = resized(node, token, at, -2)
  node[1] = (node[1] as number) ^ bit
  return node
}

/** Adds a key that the trie lacks. */
export function addKey(
  node: Trie,
  token: EditToken,
  hash: number,
  key: unknown,
  stamp: number,
  shift = 0,
): Trie {
  if (shift >= HASH_BITS) return withPair(node, token, 0, key, stamp)
  const bit = 1 << slotOf(hash, shift)
  const pairs = node[1] as number
  const children = node[2] as number
  shift += BITS
  if (children & bit) {
    const at = childIndex(node, children, bit)
    return withSlot(node, token, at, addKey(node[at] as Trie, token, hash, key, stamp, shift))
  }
  if (!(pairs & bit)) return withPair(node, token, bit, key, stamp)

  // The slot is taken, so both pairs move into a new child.
  const from = pairIndex(pairs, bit)
  const lowerBit = shift < HASH_BITS ? 1 << slotOf(hashOf(node[from]), shift) : 0
  const child = [token, lowerBit, 0, node[from], node[from + 1]]
  const copy = resized(node, token, from, -1)
  const to = childIndex(copy, children, bit)
  for (let index = from; index < to; index++) copy[index] = copy[index + 1]
  copy[1] = pairs ^ bit
  copy[2] = children | bit
  copy[to] = addKey(child, token, hash, key, stamp, shift)
  return copy
}

/** Removes a key that the trie has. */
export function removeKey(
  node: Trie,
  token: EditToken,
  hash: number,
  key: unknown,
  shift = 0,
): Trie {
  if (shift >= HASH_BITS) return withoutPair(node, token, 0, listIndex(node, key))
  const bit = 1 << slotOf(hash, shift)
  const pairs = node[1] as number
  const children = node[2] as number
  if (pairs & bit) return withoutPair(node, token, bit, pairIndex(pairs, bit))
  const from = childIndex(node, children, bit)
  const child = removeKey(node[from] as Trie, token, hash, key, shift + BITS)
  if (child[2] || child.length > HEADER + 2) return withSlot(node, token, from, child)

  // The child's last pair moves up, so that the trie shrinks with its contents.
  const copy = resized(node, token, from, 1)
  const to = pairIndex(pairs, bit)
  for (let index = from + 1; index > to + 1; index--) copy[index] = copy[index - 2]
  copy[1] = pairs | bit
  copy[2] = children ^ bit
  copy[to] = child[HEADER]
  copy[to + 1] = child[HEADER + 1]
  return copy
}
