import { readKey, select } from '../btree/position'
import { checkCallback } from '../protocol/checks'
import {
  difference,
  every,
  intersection,
  operand,
  symmetricDifference,
  union,
  type Members,
} from './algebra'
import { derived, edited, KeyedCollection, openTable, tableOf, written } from './collection'
import { sieve } from './table'

export type AnySet = KeyedSet<unknown>

/**
 * What `ImmutableSet` and `SortedSet` have in common. In the costs, s is the size of the smaller of
 * two sets, and m that of the argument.
 */
export abstract class KeyedSet<T> extends KeyedCollection<T, T, T> {
  [Symbol.iterator](): IterableIterator<T> {
    return this.values()
  }

  /** The member at a position, or `undefined`. O(log n). */
  select(index: number): T | undefined {
    return select(tableOf(this).root, index, readKey) as T | undefined
  }

  /** Edit: adds the member. An equal one that is present stays as it is. O(log n). */
  add(member: T): this {
    const table = openTable(this)
    table.set(member, member)
    return written(this, table)
  }

  /** Edit: keeps only the members that pass the test. O(n). */
  retain(test: (member: T) => unknown): this {
    checkCallback(test)
    return edited(
      this,
      sieve(tableOf(this), (member) => test(member as T)),
    )
  }

  /** A set of the members that pass the test. O(n). */
  filter(test: (member: T) => unknown): this {
    checkCallback(test)
    return derived(
      this,
      sieve(tableOf(this), (member) => test(member as T)),
    )
  }

  /** The members of either, these first. O(s log n) for two of a kind, otherwise O(m log n). */
  union(other: Members<T>): this {
    return union(this, operand(this, 'union', other))
  }

  /** The members that `other` has too, in this set's order. O(s log n). */
  intersection(other: Members<T>): this {
    return intersection(this, operand(this, 'intersection', other))
  }

  /** The members that `other` lacks. O(s log n). */
  difference(other: Members<T>): this {
    return difference(this, operand(this, 'difference', other))
  }

  /** The members of exactly one of the two, these first. It costs as `union` does. */
  symmetricDifference(other: Members<T>): this {
    return symmetricDifference(this, operand(this, 'symmetricDifference', other))
  }

  /** Whether `other` has every member of this set. O(s log n). */
  isSubsetOf(other: Members<T>): boolean {
    const members = operand(this, 'isSubsetOf', other)
    return this.size <= members.size && every(this, (member) => members.has(member))
  }

  /** Whether this set has every member of `other`. O(s log n). */
  isSupersetOf(other: Members<T>): boolean {
    const members = operand(this, 'isSupersetOf', other)
    return this.size >= members.size && every(members, (member) => this.has(member as T))
  }

  /** Whether the two have no member in common. O(s log n). */
  isDisjointFrom(other: Members<T>): boolean {
    const members = operand(this, 'isDisjointFrom', other)
    return this.size <= members.size
      ? every(this, (member) => !members.has(member))
      : every(members, (member) => !this.has(member as T))
  }
}
