import assert from 'node:assert/strict'
import { WIDTH } from '../../src/btree/width'
import { BITS } from '../../src/hashed/bits'
import { hashOf } from '../../src/hashed/hash'
import { tableOf } from '../../src/keyed/collection'
import { protocolOf } from '../../src/protocol'

export const count = (length) => Array.from({ length }, (_, index) => index)

/** A seeded source of integers below a limit. */
export function randomInts(seed) {
  return (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0
    return Math.floor((seed / 2 ** 32) * limit)
  }
}

/** Asserts that two lists hold the very same items, or pairs of the very same items. */
export function assertSame(actual, expected, pairs = false) {
  const [a, b] = [actual, expected].map((items) => (pairs ? [...items].flat() : [...items]))
  if (a.length !== b.length || a.some((item, index) => !Object.is(item, b[index]))) {
    assert.deepEqual(a, b)
    assert.fail('The items are equal but not identical.')
  }
}

function checkNode(node, onLeft, onRight, entries) {
  const width = node.items.length
  assert(width <= WIDTH && node.sortKeys.length === width && node.keys.length === width)
  assert(onLeft || onRight || width >= Math.max(2, WIDTH >> 2), 'a thin inner node')
  const before = entries.length
  node.items.forEach((child, at) => {
    if (!node.height) return entries.push([node.sortKeys[at], node.keys[at]])
    assert(child.size > 0 && child.height === node.height - 1)
    assert(Object.is(node.sortKeys[at], child.sortKeys[0]), 'a stale sortKey')
    checkNode(child, onLeft && at === 0, onRight && at === width - 1, entries)
  })
  assert.equal(node.size, entries.length - before)
}

const slotsOf = (bitmap) => count(32).filter((slot) => bitmap & (1 << slot))

function checkTrie([, pairs, children, ...rest], path, stamps) {
  const before = stamps.size
  const below = slotsOf(children)
  const inline = slotsOf(pairs)
  const isList = path.length * BITS >= 32
  assert(isList ? !pairs && !children : rest.length === inline.length * 2 + below.length)
  assert(!(pairs & children))
  for (const slot of below) checkTrie(rest.pop(), [...path, slot], stamps)
  for (let at = 0; at < rest.length; at += 2) {
    const hash = hashOf(rest[at])
    const slots = isList ? path : [...path, inline[at / 2]]
    assert(slots.every((slot, level) => slot === (hash >>> (level * BITS)) % 2 ** BITS))
    assert(!stamps.has(rest[at]), 'a key twice')
    stamps.set(rest[at], rest[at + 1])
  }
  assert(!path.length || stamps.size - before >= 2, 'a trie node with a single key')
}

/** Checks every invariant of a map's or set's tree, and of its trie if it has one. */
export function checkInvariants(collection) {
  const { root, trie, order } = tableOf(collection)
  const entries = []
  assert(!root.height || root.items.length >= 2)
  checkNode(root, true, true, entries)
  assert(entries.every(([sortKey], at) => !at || order(entries[at - 1][0], sortKey) < 0))
  if (!trie) return
  const stamps = new Map()
  checkTrie(trie, [], stamps)
  assert.equal(stamps.size, entries.length)
  assert(entries.every(([sortKey, key]) => stamps.get(key) === sortKey))
}

/** Every chunk of a collection, at all levels, parents first. */
export function chunksOf(collection) {
  const all = (chunk) => (chunk.height ? [chunk, ...chunk.items.flatMap(all)] : [chunk])
  return protocolOf(collection).chunks(collection, collection).flatMap(all)
}

/** The number of chunks in `next` that none of `sources` has. */
export function newChunks(next, ...sources) {
  const known = new Set(sources.flatMap(chunksOf))
  return chunksOf(next).filter((chunk) => !known.has(chunk)).length
}
