import { readItems } from '../protocol/checks'
import { setDrafts } from '../keyed/drafts'
import { snapshotOf } from '../keyed/input'
import { keyedProtocol } from '../keyed/protocol'
import { KeyedSet } from '../keyed/set'
import { PROTOCOL, type Shape } from '../protocol/protocol'
import { nameClass } from '../protocol/reveal'
import { positionDrafts } from './drafts'
import { equalsInAnyOrder } from './equals'
import { insertAt, moveTo } from './positions'
import { HashTable } from './table'

interface ImmutableSetShape<T> extends Shape {
  readonly kind: 'set'
  readonly key: T
  readonly value: T
  readonly rebuilt: ImmutableSet<T>
}

/**
 * A persistent hash set. Members compare as in Set, and iterate in the order of insertion. An edit
 * returns a new set on a snapshot, and changes a handle or a draft in place.
 *
 * @example
 * ImmutableSet.of('b').add('a').add('b').toArray() // ['b', 'a']
 */
export class ImmutableSet<T> extends KeyedSet<T> {
  declare readonly '~shape': ImmutableSetShape<T>
  declare readonly [Symbol.toStringTag]: 'ImmutableSet'

  static {
    nameClass(this, 'ImmutableSet')
  }

  /** A set with no members. */
  static empty<T = never>(): ImmutableSet<T> {
    return ImmutableSet.from([])
  }

  /** A set of the arguments. */
  static of<T>(...members: T[]): ImmutableSet<T> {
    return ImmutableSet.from(members)
  }

  /** A set of what an iterable yields. A repeated member has its first place. O(n). */
  static from<T>(members: Iterable<T>): ImmutableSet<T> {
    const same = snapshotOf<ImmutableSet<T>>(members, 'ImmutableSet')
    if (same) return same
    const keys = readItems('ImmutableSet.from', members)
    return new ImmutableSet(HashTable.of(keys, keys))
  }

  /** Edit: adds a member that is missing, so that it has position `index`. Amortised O(log n). */
  insert(index: number, member: T): this {
    return insertAt(this, index, member, member)
  }

  /** Edit: moves a member, so that it has position `index`. Amortised O(log n). */
  move(member: T, index: number): this {
    return moveTo(this, member, index)
  }

  /** A set of the members that pass the test. O(n). */
  override filter<S extends T>(test: (member: T) => member is S): ImmutableSet<S>
  override filter(test: (member: T) => unknown): this
  override filter(test: (member: T) => unknown) {
    return super.filter(test)
  }

  /** Whether `other` is an ImmutableSet of the same members, in any order. Skips shared nodes. */
  equals(other: unknown): boolean {
    return equalsInAnyOrder(this, other)
  }

  /** @internal */
  get [PROTOCOL]() {
    return protocol
  }
}

const protocol = /* @__PURE__ */ keyedProtocol({
  name: 'ImmutableSet',
  kind: 'set',
  create: (members) => ImmutableSet.from(members),
  drafts: /* @__PURE__ */ setDrafts(positionDrafts),
})
