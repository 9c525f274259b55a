import type { Rank } from '../protocol/order'
import { childAt, covering, lowered, makeBranch, portion, type Node, type Search } from './node'

/** Takes what the caller wants from one entry of a leaf. */
export type Read<T> = (leaf: Node, offset: number) => T

export const readSortKey: Read<unknown> = (leaf, offset) => leaf.sortKeys[offset]
export const readKey: Read<unknown> = (leaf, offset) => leaf.keys[offset]
export const readEntry: Read<[unknown, unknown]> = (leaf, offset) => [
  leaf.keys[offset],
  leaf.items[offset],
]

/** Reads the entry at a position, or gives `undefined` where there is none. O(log n). */
export function select<T>(node: Node, position: number, read: Read<T>): T | undefined {
  if (!(Number.isInteger(position) && position >= 0 && position < node.size)) return undefined
  while (node.height) {
    let at = 0
    while (position >= childAt(node, at).size) position -= childAt(node, at++).size
    node = childAt(node, at)
  }
  return read(node, position)
}

/** The position that `sortKey` has, or would have. O(log n). */
export function rank(node: Node, search: Search, sortKey: unknown): Rank {
  let before = 0
  while (node.height) {
    const at = covering(search(node.sortKeys, sortKey))
    for (let index = 0; index < at; index++) before += childAt(node, index).size
    node = childAt(node, at)
  }
  const offset = search(node.sortKeys, sortKey)
  return { found: offset >= 0, index: before + (offset < 0 ? ~offset : offset) }
}

function cut(node: Node, start: number, end: number): Node {
  if (start <= 0 && end >= node.size) return node
  if (!node.height) return portion(node, undefined, Math.max(start, 0), end)
  const children: Node[] = []
  for (const child of node.items as Node[]) {
    if (end > 0 && start < child.size) children.push(cut(child, start, end))
    start -= child.size
    end -= child.size
  }
  return makeBranch(undefined, node.height, children.slice())
}

/** The tree of the entries from position `start` up to `end`. O(log n). */
export function slice(root: Node, start: number, end: number): Node {
  if (start < end) return lowered(cut(root, start, end))
  while (root.height) root = childAt(root, 0)
  return cut(root, 0, 0)
}
