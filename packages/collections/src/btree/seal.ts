import { isSettled, RETIRED, type Settled } from '../protocol/owner'
import { isObject } from '../protocol/plain'
import type { Resolve } from '../protocol/protocol'
import type { Reuse } from '../protocol/reuse'
import { Node } from './node'

/** A key that sealing has replaced, at the sort key that its entry had. */
export interface Rekeyed {
  readonly sortKey: unknown
  readonly from: unknown
  readonly to: unknown
}

/**
 * Passes the entries of unsettled nodes through `resolve`. Replaced keys are listed in `rekeyed`,
 * in order: the caller has to bring its index, or the order of the tree, in line with them.
 */
export function sealTree(
  node: Node,
  level: Settled,
  resolve: Resolve,
  rekeyed: Rekeyed[],
  reuse: Reuse,
): Node {
  if (isSettled(node.owner, level)) return node
  const { height, size, sortKeys } = node
  const isSet = node.items === node.keys
  let keys = node.keys as unknown[]
  let items = node.items
  for (let at = 0; at < items.length; at++) {
    const from = keys[at]
    const to = !height && (isSet || isObject(from)) ? resolve(from) : from
    if (!Object.is(to, from)) {
      if (keys === node.keys) keys = keys.slice()
      keys[at] = to
      rekeyed.push({ sortKey: sortKeys[at], from, to })
    }
    if (isSet) continue
    const item = height
      ? sealTree(items[at] as Node, level, resolve, rekeyed, reuse)
      : resolve(items[at])
    if (!Object.is(item, items[at])) {
      reuse.note(items[at], item)
      if (items === node.items) items = items.slice()
      items[at] = item
    }
  }
  if (keys !== node.keys || items !== node.items) {
    return new Node(RETIRED[level], height, size, sortKeys, keys, isSet ? keys : items)
  }
  node.owner = RETIRED[level]
  return node
}

/** The tree, with each node of `old` in place of a copy of it that has the same items again. O(n). */
export function reuseNodes(root: Node, old: Node): Node {
  // Replacing values keeps a node's sort keys, so that array leads from a copy to its original.
  const originals = new Map<unknown, Node>()
  function note(node: Node) {
    originals.set(node.sortKeys, node)
    if (node.height) (node.items as Node[]).forEach(note)
  }
  function reuse(node: Node): Node {
    const { height, size, sortKeys, keys } = node
    const items = height ? (node.items as Node[]).map(reuse) : node.items
    const original = originals.get(sortKeys)
    if (original?.keys === keys && items.every((item, at) => Object.is(item, original.items[at]))) {
      return original
    }
    return height ? new Node(undefined, height, size, sortKeys, keys, items) : node
  }
  note(old)
  return reuse(root)
}
