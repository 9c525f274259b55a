const WIDTH = 32

/** Sums up a node's values. It has to give the same whichever way the values are split into nodes. */
export type Summarize<T> = (values: readonly T[]) => T

interface Node<T> {
  /** A leaf's items, or the summary of each child. */
  readonly values: T[]
  /** A child that nobody has opened yet is the index of its first item among the initial ones. */
  readonly children: (Node<T> | number)[] | undefined
  /** The number of items under each child. */
  readonly sizes: number[] | undefined
}

const leafOf = <T>(values: T[]): Node<T> => ({ values, children: undefined, sizes: undefined })

const sizeOf = <T>({ values, sizes }: Node<T>) =>
  sizes ? sizes.reduce((total, size) => total + size, 0) : values.length

const lastOf = <T>(values: readonly T[]): T => values[values.length - 1]!

/**
 * A mutable list for the bookkeeping of views, with O(log n) edits and a summary of every subtree.
 * Nobody else sees it, so unlike a vector it copies nothing. A branch holds its children's sizes
 * and summaries itself, so that a walk touches one node at each level. Nodes split when they are
 * full and go when they are empty.
 *
 * Making one is O(1): a node is filled from the initial items when a walk first reaches it. So
 * neither a view's first read nor its first change pays for the whole index.
 */
export class IndexTree<T> {
  private top: Node<T> | undefined

  /** `initial` sums up the initial items from `start` up to `end`. One item is its own summary. */
  constructor(
    public size: number,
    private readonly initial: (start: number, end: number) => T,
    private readonly summarize: Summarize<T> = lastOf,
  ) {}

  /** A tree whose summaries are `lastOf`. */
  static of<T>(size: number, itemAt: (index: number) => T): IndexTree<T> {
    return new IndexTree(size, (_, end) => itemAt(end - 1))
  }

  private get root(): Node<T> {
    return (this.top ??= this.open(0, this.size))
  }

  private open(start: number, size: number): Node<T> {
    let span = 1
    while (span * WIDTH < size) span *= WIDTH
    const node: Node<T> = span > 1 ? { values: [], children: [], sizes: [] } : leafOf([])
    for (const end = start + size; start < end; start += span) {
      const stop = Math.min(start + span, end)
      node.values.push(this.initial(start, stop))
      node.children?.push(start)
      node.sizes?.push(stop - start)
    }
    return node
  }

  private childAt({ children, sizes }: Node<T>, slot: number): Node<T> {
    const child = children![slot]!
    return typeof child === 'number' ? (children![slot] = this.open(child, sizes![slot]!)) : child
  }

  private branchOf(children: Node<T>[]): Node<T> {
    const values = children.map((child) => this.summarize(child.values))
    return { values, children, sizes: children.map(sizeOf) }
  }

  at(index: number): T | undefined {
    if (index < 0 || index >= this.size) return undefined
    let node = this.root
    while (node.children) {
      const sizes = node.sizes!
      let slot = 0
      while (index >= sizes[slot]!) index -= sizes[slot++]!
      node = this.childAt(node, slot)
    }
    return node.values[index]
  }

  /** The summary of the items before `end`. */
  summaryTo(end: number): T {
    const parts: T[] = []
    let node = this.root
    while (node.children) {
      const sizes = node.sizes!
      let slot = 0
      while (end > sizes[slot]!) end -= sizes[slot++]!
      parts.push(this.summarize(node.values.slice(0, slot)))
      node = this.childAt(node, slot)
    }
    parts.push(this.summarize(node.values.slice(0, end)))
    return this.summarize(parts)
  }

  /** In a sorted tree whose summary is `lastOf`: how many items, from the start, pass the test. */
  countWhile(test: (item: T) => boolean): number {
    let count = 0
    for (let node = this.root; ;) {
      const { values, children, sizes } = node
      let low = 0
      let high = children ? values.length - 1 : values.length
      while (low < high) {
        const middle = (low + high) >>> 1
        if (test(values[middle]!)) low = middle + 1
        else high = middle
      }
      if (!children) return count + low
      for (let slot = 0; slot < low; slot++) count += sizes![slot]!
      node = this.childAt(node, low)
    }
  }

  /** Puts `items` in the place of `count` items. O(log n) for each. */
  splice(index: number, count: number, items: readonly T[]) {
    for (let offset = 0; offset < items.length; offset++) {
      this.edit(index + offset, offset < count ? 0 : 1, items[offset])
    }
    for (; count > items.length; count--) this.edit(index + items.length, -1)
  }

  /** Inserts, replaces or removes one item, as `growth` says. */
  private edit(index: number, growth: 1 | 0 | -1, item?: T) {
    const sibling = this.editBelow(this.root, index, growth, item as T)
    this.size += growth
    if (sibling) this.top = this.branchOf([this.root, sibling])
    else while (this.root.children?.length === 1) this.top = this.childAt(this.root, 0)
  }

  /** Returns the node's second half if it had to split. */
  private editBelow(node: Node<T>, index: number, growth: number, item: T): Node<T> | undefined {
    const { values, children, sizes } = node
    if (!children || !sizes) {
      if (!growth) values[index] = item
      else if (growth > 0) values.splice(index, 0, item)
      else values.splice(index, 1)
    } else {
      let slot = 0
      while (slot < sizes.length - 1 && index >= sizes[slot]!) index -= sizes[slot++]!
      const child = this.childAt(node, slot)
      const sibling = this.editBelow(child, index, growth, item)
      sizes[slot]! += growth
      if (sibling) {
        sizes.splice(slot, 1, sizeOf(child), sizeOf(sibling))
        values.splice(slot + 1, 0, this.summarize(sibling.values))
        children.splice(slot + 1, 0, sibling)
      }
      if (sizes[slot]) values[slot] = this.summarize(child.values)
      else for (const column of [values, children, sizes]) column.splice(slot, 1)
    }
    if (values.length < 2 * WIDTH) return undefined
    return {
      values: values.splice(WIDTH),
      children: children?.splice(WIDTH),
      sizes: sizes?.splice(WIDTH),
    }
  }

  toArray(): T[] {
    return this.map(
      (item) => item,
      (index) => this.initial(index, index + 1),
    )
  }

  /** Opens no node: `readInitial` gets the index of each initial item that is not in the tree yet. */
  map<U>(read: (item: T) => U, readInitial: (index: number) => U): U[] {
    const items = new Array<U>(this.size)
    let count = 0
    const collect = (node: Node<T> | number, size: number) => {
      if (typeof node === 'number') {
        for (let at = node; at < node + size; at++) items[count++] = readInitial(at)
      } else if (node.children) {
        node.children.forEach((child, slot) => collect(child, node.sizes![slot]!))
      } else for (const item of node.values) items[count++] = read(item)
    }
    collect(this.top ?? 0, this.size)
    return items
  }
}
