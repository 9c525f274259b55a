import { readItems } from '../protocol/checks'
import { TreeIterator } from '../btree/iterate'
import { readKey, select } from '../btree/position'
import { accessOf } from '../protocol/draft-access'
import { defaultCompare } from '../protocol/order'
import { newOwner } from '../protocol/owner'
import { isObject } from '../protocol/plain'
import { protocolOf, type Collection } from '../protocol/protocol'
import { derived, isKeyed, tableOf, wrap, type AnyKeyed } from './collection'
import { copyOf, sieve, type Table } from './table'

/** What the methods of the native Set take: a Set, a Map, or any set of Varve's. */
interface SetLike<T> {
  readonly size: number
  has(member: T): boolean
  keys(): Iterator<T>
}

/** The other side of a set operation. One that is only iterable is read whole. */
export type Members<T> = SetLike<T> | Iterable<T>

/** An argument that agrees with the receiver on which members are equal. */
export interface Operand extends Iterable<unknown> {
  readonly size: number
  has(member: unknown): boolean
}

export const isSetLike = (value: unknown): value is SetLike<unknown> =>
  isObject(value) &&
  typeof (value as SetLike<unknown>).size === 'number' &&
  typeof (value as SetLike<unknown>).has === 'function' &&
  typeof (value as SetLike<unknown>).keys === 'function'

const orderOf = (set: object) => protocolOf(set)?.orderOf?.(set as Collection)

/** The comparator by which a set finds members equal, or `undefined` if it does as Set does. */
function equalityOf(set: SetLike<unknown>): unknown {
  if (!protocolOf(set)?.sorted) return undefined
  // Destructuring closes the iterator. Left open, it would make a buffer's next edit copy.
  const [first] = set.keys() as IterableIterator<unknown>
  return orderOf(set) ?? (isObject(first) ? defaultCompare : undefined)
}

/** Whether the two can share nodes: they have one class and one order. */
const isTwin = (set: AnyKeyed, other: unknown): other is AnyKeyed =>
  isKeyed(other) &&
  other.constructor === set.constructor &&
  orderOf(other) === orderOf(set) &&
  other.size > 0

export function operand(set: AnyKeyed, method: string, other: unknown): Operand {
  const drafted = accessOf(other)?.peek()
  if (isKeyed(drafted) || protocolOf(drafted)?.sorted) other = drafted
  if (isTwin(set, other)) return other
  if (isSetLike(other)) {
    const like = other as SetLike<unknown> & Collection
    const sorted = protocolOf(like)?.sorted && protocolOf(like)
    const members = (has: Operand['has']): Operand => ({
      size: like.size,
      has,
      [Symbol.iterator]: () => like.keys(),
    })
    // A sorted set's own `has` throws for a member of another kind.
    const has = (member: unknown) => (sorted ? sorted.has(like, member) : like.has(member))
    // Asking a Set of dates about a sorted set's dates would make the answer depend on the sizes.
    if (!set.size || equalityOf(like) === equalityOf(set)) return members(has)
    // A sorted set can still tell whether it holds the very member, and not just an equal one.
    if (!equalityOf(set) && sorted?.kind === 'set') {
      return members((member) => has(member) && [sorted.get(like, member)].includes(member))
    }
    other = members(has)
  }
  const members = readItems(`${protocolOf(set)?.name}.${method}`, other as Iterable<unknown>)
  const table = tableOf(set).fork(undefined)
  table.load(members, members)
  return wrap(set, table)
}

export function every(members: Iterable<unknown>, test: (member: unknown) => boolean): boolean {
  for (const member of members) if (!test(member)) return false
  return true
}

/** Between sets of like size, it is better to edit the receiver, which keeps its nodes shared. */
const isFarLarger = (a: { size: number }, b: { size: number }) => a.size > 2 * b.size

/** `other` with the members of the smaller `set` moved to its front, or else toggled. */
function startingFrom<S extends AnyKeyed>(other: AnyKeyed, set: S, toggle: boolean): S {
  const table = copyOf(tableOf(other), newOwner())
  for (const member of new TreeIterator(tableOf(set).root, 'keys', true)) {
    const { size } = table.root
    table.delete(member)
    if (!toggle || table.root.size === size) table.insert(member, member, 0)
  }
  table.owner = undefined
  return wrap(set, table)
}

function addAll(table: Table, other: Iterable<unknown>) {
  if (table.root.size) {
    for (const member of other) table.set(member, member)
  } else {
    const members = [...other]
    if (members.length) table.load(members, members)
  }
}

export const union = <S extends AnyKeyed>(set: S, other: Operand): S =>
  isFarLarger(other, set) && isTwin(set, other)
    ? startingFrom(other, set, false)
    : derived(set, (table) => addAll(table, other))

export function symmetricDifference<S extends AnyKeyed>(set: S, other: Operand): S {
  if (!set.size) return union(set, other)
  if (isFarLarger(other, set) && isTwin(set, other)) return startingFrom(other, set, true)
  return derived(set, (table) => {
    for (const member of other) {
      if (table.has(member)) table.delete(member)
      else table.set(member, member)
    }
  })
}

export const intersection = <S extends AnyKeyed>(set: S, other: Operand): S =>
  derived(set, (table) => {
    if (!isFarLarger(set, other)) return sieve(table, (member) => other.has(member))(table)
    const positions: number[] = []
    for (const member of other) {
      const { found, index } = table.rank(member)
      if (found) positions.push(index)
    }
    const members = positions.sort((a, b) => a - b).map((at) => select(table.root, at, readKey))
    table.load(members, members)
  })

export const difference = <S extends AnyKeyed>(set: S, other: Operand): S =>
  derived(set, (table) => {
    if (set.size <= other.size) sieve(table, (member) => !other.has(member))(table)
    else for (const member of other) table.delete(member)
  })
