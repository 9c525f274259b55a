import { TreeIterator } from '../btree/iterate'
import { slice } from '../btree/position'
import { operand, union, type Members } from '../keyed/algebra'
import { edited, tableOf } from '../keyed/collection'
import { snapshotOf } from '../keyed/input'
import { KeyedSet } from '../keyed/set'
import { share } from '../keyed/table'
import { checkIndex } from '../protocol/errors'
import type { Bounds, Compare } from '../protocol/order'
import { PROTOCOL, type Shape } from '../protocol/protocol'
import { nameClass } from '../protocol/reveal'
import { sortedSetDrafts } from './drafts'
import { equalsInOrder, rangeOf, splitAt } from './operations'
import { sortedProtocol } from './protocol'
import { SortedTable } from './table'

interface SortedSetShape<T> extends Shape {
  readonly kind: 'set'
  readonly key: T
  readonly value: T
  readonly rebuilt: SortedSet<T>
}

/**
 * A persistent set in the order of its members. The default order covers numbers, strings, bigints,
 * dates and tuples of them. An edit returns a new set on a snapshot, and changes a handle or a
 * draft in place.
 *
 * @example
 * SortedSet.of(30, 4, 100).range({ gt: 4 }).toArray() // [30, 100]
 */
export class SortedSet<T> extends KeyedSet<T> {
  declare readonly '~shape': SortedSetShape<T>
  declare readonly [Symbol.toStringTag]: 'SortedSet'

  static {
    nameClass(this, 'SortedSet')
  }

  /** A set with no members, in the order of `compare` or the default one. */
  static empty<T = never>(compare?: Compare<T>): SortedSet<T> {
    return SortedSet.from<T>([], compare)
  }

  /** A set of the arguments, in the default order. */
  static of<T>(...members: T[]): SortedSet<T> {
    return SortedSet.from(members)
  }

  /** A set of what an iterable yields; of equals, the first. O(n) if sorted, else O(n log n). */
  static from<T>(members: Iterable<T>, compare?: Compare<T>): SortedSet<T> {
    return (
      snapshotOf(members, 'SortedSet', compare) ??
      new SortedSet(SortedTable.of(members, false, compare))
    )
  }

  /** The stored member that the order finds equal to this one, or `undefined`. O(log n). */
  get(member: T): T | undefined {
    return tableOf(this).get(member) as T | undefined
  }

  /** The members from the highest down. */
  reversed(): IterableIterator<T> {
    return new TreeIterator(share(tableOf(this)), 'keys', true)
  }

  /** Edit: adds every member of `other`, which stays as it is. It costs as `union` does. */
  append(other: Members<T>): this {
    const { root } = tableOf(union(this, operand(this, 'append', other)))
    return edited(this, (table) => (table.root = root))
  }

  /** Edit: keeps the lowest `size` members, or all if there are no more. O(log n). */
  truncate(size: number): this {
    checkIndex('SortedSet.truncate', size, this.size, Infinity)
    return edited(this, (table) => (table.root = slice(table.root, 0, Math.min(size, this.size))))
  }

  /** A set of the members within the bounds. O(log n). */
  range(bounds: Bounds<T> = {}): SortedSet<T> {
    return rangeOf(this, bounds)
  }

  /** The members below this one, and those from it on. O(log n). */
  split(member: T): [below: SortedSet<T>, fromMemberOn: SortedSet<T>] {
    return splitAt(this, member)
  }

  /** A set of the members that pass the test. O(n). */
  override filter<S extends T>(test: (member: T) => member is S): SortedSet<S>
  override filter(test: (member: T) => unknown): this
  override filter(test: (member: T) => unknown) {
    return super.filter(test)
  }

  /** Whether `other` is a SortedSet of deeply equal members in one order. Skips shared nodes. */
  equals(other: unknown): boolean {
    return equalsInOrder(this, other)
  }

  /** @internal */
  get [PROTOCOL]() {
    return protocol
  }
}

const protocol = /* @__PURE__ */ sortedProtocol({
  name: 'SortedSet',
  kind: 'set',
  create: (members, order) => SortedSet.from(members, order),
  drafts: /* @__PURE__ */ sortedSetDrafts(),
})
