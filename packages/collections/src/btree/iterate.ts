import { BuiltInIterator } from '../protocol/built-ins'
import { childAt, Node } from './node'

/** Puts the children of `branch` on a stack so that the first to be visited is on top. */
export function pushChildren(stack: Node[], branch: Node, downward?: boolean) {
  const last = branch.items.length - 1
  for (let at = 0; at <= last; at++) stack.push(childAt(branch, downward ? at : last - at))
}

/** Iterates a tree that does not change. It is a class because generators are far slower. */
export class TreeIterator<T> extends BuiltInIterator<T> {
  readonly #pending: Node[]
  readonly #yields: 'keys' | 'items' | 'entries'
  readonly #step: number
  #keys: readonly unknown[] | undefined
  #items: readonly unknown[] = []
  #offset = 0
  #end = 0

  constructor(root: Node, yields: 'keys' | 'items' | 'entries', downward?: boolean) {
    super()
    this.#pending = root.size ? [root] : []
    this.#yields = yields
    this.#step = downward ? -1 : 1
  }

  #enterLeaf(): boolean {
    const downward = this.#step < 0
    let node = this.#pending.pop()
    for (; node?.height; node = this.#pending.pop()) pushChildren(this.#pending, node, downward)
    if (!node) return false
    this.#keys = this.#yields === 'entries' ? node.keys : undefined
    this.#items = this.#yields === 'keys' ? node.keys : node.items
    this.#offset = downward ? node.size - 1 : 0
    this.#end = downward ? -1 : node.size
    return true
  }

  next(): IteratorResult<T, undefined> {
    // One result literal for both outcomes lets the engine skip allocating it.
    const done = this.#offset === this.#end && !this.#enterLeaf()
    let value: unknown
    if (!done) {
      const offset = this.#offset
      this.#offset = offset + this.#step
      value = this.#keys ? [this.#keys[offset], this.#items[offset]] : this.#items[offset]
    }
    return { value, done } as IteratorResult<T, undefined>
  }
}

export type Visit = (value: unknown, key: unknown) => unknown

/** Calls `visit` with each entry, in order, and with `collection`. */
export function visitAll<C>(
  node: Node,
  visit: (value: unknown, key: unknown, collection: C) => unknown,
  collection?: C,
) {
  const { height, keys, items } = node
  if (height) for (const child of items) visitAll(child as Node, visit, collection)
  else for (let at = 0; at < items.length; at++) visit(items[at], keys[at], collection as C)
}

/** A map's tree with each value transformed. Nodes in which none changes are kept. */
export function mapValues(node: Node, transform: Visit): Node {
  const { height, size, sortKeys, keys } = node
  let items = node.items
  for (let at = 0; at < items.length; at++) {
    const item = height ? mapValues(items[at] as Node, transform) : transform(items[at], keys[at])
    if (Object.is(item, items[at])) continue
    if (items === node.items) items = items.slice()
    items[at] = item
  }
  return items === node.items ? node : new Node(undefined, height, size, sortKeys, keys, items)
}
