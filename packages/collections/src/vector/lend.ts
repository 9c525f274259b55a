import type { DraftAccess } from '../protocol/draft-access'
import { RETIRED, UNCHECKED } from '../protocol/owner'
import { isObject } from '../protocol/plain'
import { childrenOf, copyItems, own, startOf, type Node } from './node'

/**
 * A node of a snapshot that holds a draft's items, as `page.concat(draft)` makes. It drafts a leaf's
 * items when they are first looked at, so the parts that nobody reads cost nothing.
 */
export interface LentNode extends Node {
  /** An ordinary node for the commit, with the drafts that its items have by now. */
  repay(): Node
}

export const isLent = (node: Node): node is LentNode => 'repay' in node

/**
 * Lends a node of `fork`, a draft that nobody edits, at which its items start from `offset`.
 * `latest` finds the node in the same place of `fork.read()`, whose tree has the same shape.
 */
export function lend(node: Node, offset: number, fork: DraftAccess, latest: () => Node): Node {
  if (isLent(node) || !node.size) return node
  let items: unknown[] | undefined
  const lendItem = (item: unknown, slot: number) =>
    node.height
      ? lend(item as Node, offset + startOf(node, slot), fork, () => childrenOf(latest())[slot]!)
      : isObject(item)
        ? fork.childWith(offset + slot, item)
        : item
  const lent: LentNode = {
    size: node.size,
    height: node.height,
    starts: node.starts,
    owner: RETIRED[UNCHECKED],
    get items() {
      return (items ??= copyItems(node).map(lendItem))
    },
    // A snapshot that holds no drafts may outlive the recipe.
    repay: () => (fork.scope.ended ? own(lent, undefined) : latest()),
  }
  return lent
}
