import { BuiltInIterator } from '../protocol/built-ins'
import { childrenOf, slotOf, startOf, type Node } from './node'
import type { Reducer } from './sequence'

export function itemAt(node: Node, index: number): unknown {
  while (node.height) {
    const slot = slotOf(node, index)
    index -= startOf(node, slot)
    node = childrenOf(node)[slot]!
  }
  return node.items[index]
}

/** The leaf that holds an index. Walks ask once for each leaf, which spares them a stack. */
export function leafAt(node: Node, tail: Node, index: number): Node {
  if (index >= node.size) return tail
  while (node.height) {
    const slot = slotOf(node, index)
    index -= startOf(node, slot)
    node = childrenOf(node)[slot]!
  }
  return node
}

/** Folds a node's items from index `from`, which is 0 or 1. `offset` is the node's first index. */
export function foldTree<T, C>(
  { items, height, size }: Node,
  reducer: Reducer<T, C>,
  total: T,
  collection: C,
  offset: number,
  from: number,
): T {
  if (height) {
    for (const child of items as Node[]) {
      total = foldTree(child, reducer, total, collection, offset, from)
      offset += child.size
    }
  } else {
    for (let slot = offset ? 0 : from; slot < size; slot++) {
      total = reducer(total, items[slot] as T, offset + slot, collection)
    }
  }
  return total
}

/** A class and not a generator, because engines inline its `next` into a for-of loop. */
export class ItemIterator<T> extends BuiltInIterator<T> {
  readonly #root: Node
  readonly #tail: Node
  #items: unknown[] = []
  #offset = 0
  #leafSize = 0
  #leafEnd = 0

  constructor(root: Node, tail: Node) {
    super()
    this.#root = root
    this.#tail = tail
  }

  next(): IteratorResult<T> {
    const done = this.#offset === this.#leafSize && !this.#nextLeaf()
    // One object literal for both outcomes, so that escape analysis can remove it.
    return { value: done ? undefined : this.#items[this.#offset++], done } as IteratorResult<T>
  }

  #nextLeaf(): boolean {
    if (this.#leafEnd === this.#root.size + this.#tail.size) return false
    const leaf = leafAt(this.#root, this.#tail, this.#leafEnd)
    this.#items = leaf.items
    this.#offset = 0
    this.#leafEnd += this.#leafSize = leaf.size
    return true
  }
}

/**
 * Calls `visit` with each index at which two runs of nodes hold different items, until it returns
 * true. Skips each node that both hold at the same offset.
 */
export function someMismatch(
  left: Node[],
  right: Node[],
  visit: (index: number) => boolean,
  leftStart = 0,
  rightStart = 0,
): boolean {
  for (let i = 0, j = 0; i < left.length && j < right.length;) {
    const a = left[i]!
    const b = right[j]!
    const leftEnd = leftStart + a.size
    const rightEnd = rightStart + b.size
    if (a !== b || leftStart !== rightStart) {
      let index = Math.max(leftStart, rightStart)
      const end = Math.min(leftEnd, rightEnd)
      const aligned = leftStart === rightStart && leftEnd === rightEnd && a.starts === b.starts
      if (aligned && a.height && a.height === b.height) {
        // After a replace the children line up, so the shared ones need not even be loaded.
        for (let slot = 0; slot < a.items.length; slot++) {
          const x = a.items[slot] as Node
          const y = b.items[slot] as Node
          if (x === y) continue
          const start = index + startOf(a, slot)
          if (someMismatch([x], [y], visit, start, start)) return true
        }
      } else if (index < end && a.height + b.height) {
        if (someMismatch(beside(a, b), beside(b, a), visit, leftStart, rightStart)) return true
      } else {
        for (; index < end; index++) {
          if (!Object.is(a.items[index - leftStart], b.items[index - rightStart]) && visit(index)) {
            return true
          }
        }
      }
    }
    if (leftEnd <= rightEnd) {
      leftStart = leftEnd
      i++
    }
    if (rightEnd <= leftEnd) {
      rightStart = rightEnd
      j++
    }
  }
  return false
}

/** One step down for the taller of two nodes: its children. The shorter one waits as it is. */
export const beside = (node: Node, other: Node): Node[] =>
  node.height < other.height ? [node] : childrenOf(node)
