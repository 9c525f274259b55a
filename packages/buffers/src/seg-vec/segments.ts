import {
  isSettled,
  newOwner,
  RETIRED,
  UNCHECKED,
  type Chunk,
  type Owner,
  type Settled,
} from '@varve/collections/protocol'
import { Backing, VACANT, type Run } from '../backing/backing'

// An engine fills an array as it allocates it, so a segment in one piece would stall the push that
// opens it. A segment is therefore a table of pages, each allocated when it is first written.
const PAGE_BITS = 10
const PAGE_SIZE = 1 << PAGE_BITS
const PAGE_MASK = PAGE_SIZE - 1

/** A segment or a page. Its `size` counts slots, so it is a valid chunk only while it is full. */
interface Node<Item> extends Chunk {
  owner: Owner
  readonly items: Item[]
}
type Page<T> = Node<T>
type Segment<T> = Node<Page<T>>

// Segments have 1, 1, 2, 4, 8... slots, so each starts at the capacity of those before it.
const segmentOf = (index: number) => 32 - Math.clz32(index)
const startOf = (segment: number) => (1 << segment) >>> 1
const segmentsFor = (size: number) => (size ? segmentOf(size - 1) + 1 : 0)

const node = <Item>(owner: Owner, size: number, height: number, items: Item[]): Node<Item> => ({
  owner,
  size,
  height,
  items,
})

/** Doubling segments. A copy shares them all, and a write copies one page and its segment's table. */
export class Segments<T> extends Backing<T> {
  private segments: Segment<T>[] = []
  private owner = newOwner()

  at(index: number): T {
    const segment = segmentOf(index)
    const offset = index - startOf(segment)
    return this.segments[segment]!.items[offset >> PAGE_BITS]!.items[offset & PAGE_MASK] as T
  }

  /** The node at a position in a list, copied first if it is not ours. */
  private ownNode<Item>(nodes: Node<Item>[], position: number): Node<Item> {
    const found = nodes[position]!
    if (found.owner === this.owner) return found
    return (nodes[position] = node(this.owner, found.size, found.height, found.items.slice()))
  }

  /** The slots of the page that holds an index, to write. Their number is a power of two. */
  private pageFor(index: number): T[] {
    const number = segmentOf(index)
    const segment = this.ownNode(this.segments, number)
    const position = (index - startOf(number)) >> PAGE_BITS
    if (position === segment.items.length) {
      const size = Math.min(segment.size, PAGE_SIZE)
      segment.items.push(node(this.owner, size, 0, new Array<T>(size)))
    }
    return this.ownNode(segment.items, position).items
  }

  put(index: number, item: T) {
    const page = this.pageFor(index)
    page[index & (page.length - 1)] = item
  }

  insert(index: number, item: T) {
    const size = ++this.size
    if (size > this.capacity()) this.reserve(size)
    while (index < size) {
      const page = this.pageFor(index)
      for (let slot = index & (page.length - 1); slot < page.length && index < size; index++) {
        const displaced = page[slot] as T
        page[slot++] = item
        item = displaced
      }
    }
  }

  remove(index: number): T {
    let item: T = VACANT
    for (let next = --this.size; next >= index;) {
      const page = this.pageFor(next)
      for (let slot = next & (page.length - 1); slot >= 0 && next >= index; next--) {
        const displaced = page[slot] as T
        page[slot--] = item
        item = displaced
      }
    }
    return item
  }

  truncate(size: number) {
    const count = segmentsFor(size)
    this.segments.length = count
    this.size = size
    if (size === this.capacity()) return
    const last = size - 1
    const page = this.pageFor(last)
    page.fill(VACANT, (last & (page.length - 1)) + 1)
    this.segments[count - 1]!.items.length = ((last - startOf(count - 1)) >> PAGE_BITS) + 1
  }

  capacity(): number {
    return startOf(this.segments.length)
  }

  reserve(capacity: number) {
    while (this.capacity() < capacity) {
      this.segments.push(node(this.owner, this.capacity() || 1, 1, []))
    }
  }

  blank(): Segments<T> {
    return new Segments()
  }

  protected copy(): Segments<T> {
    const copy = this.blank()
    copy.segments = this.segments.slice()
    // The nodes are shared from now on, so whoever still holds this backing must copy them too.
    this.owner = newOwner()
    return copy
  }

  /** The run of each page below `end`, without the segments and pages that `skip` picks. */
  private runs(
    end: number,
    skip: (node: Node<unknown>, segment: number, page?: number) => boolean,
  ) {
    const runs: Run[] = []
    this.segments.forEach((segment, number) => {
      if (skip(segment, number)) return
      segment.items.forEach((page, position) => {
        const start = startOf(number) + position * PAGE_SIZE
        if (start < end && !skip(page, number, position)) {
          runs.push([start, Math.min(end, start + page.size)])
        }
      })
    })
    return runs
  }

  override unsettled(level: Settled): Run[] {
    return this.runs(this.size, ({ owner }) => isSettled(owner, level))
  }

  override settle(level: Settled, walked: boolean) {
    if (level === UNCHECKED) return
    if (!walked) {
      this.owner.settled = level
      return
    }
    for (const segment of this.segments) {
      if (isSettled(segment.owner, level)) continue
      for (const part of [segment, ...segment.items]) {
        if (!isSettled(part.owner, level)) part.owner = RETIRED[level]
      }
    }
  }

  override unshared(other: Segments<T>): Run[] {
    return this.runs(Math.min(this.size, other.size), (node, segment, page) => {
      const theirs = other.segments[segment]
      return node === (page === undefined ? theirs : theirs?.items[page])
    })
  }

  override chunks(): Chunk[] {
    const chunks: Chunk[] = []
    let left = this.size
    for (const segment of this.segments) {
      for (const part of segment.size <= left ? [segment] : segment.items) {
        if (left === 0) return chunks
        const size = Math.min(left, part.size)
        chunks.push(
          size === part.size ? part : { size, height: 0, items: part.items.slice(0, size) },
        )
        left -= size
      }
    }
    return chunks
  }
}
