import { isSettled, RETIRED, type Settled } from '../protocol/owner'
import { isObject } from '../protocol/plain'
import type { Resolve } from '../protocol/protocol'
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
export function sealTree(node: Node, level: Settled, resolve: Resolve, rekeyed: Rekeyed[]): Node {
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
    const item = height ? sealTree(items[at] as Node, level, resolve, rekeyed) : resolve(items[at])
    if (!Object.is(item, items[at])) {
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
