import type { Atom, HasHiddenMembers, IsForeign, Shape } from '@varve/collections/protocol'
import type { HasReadonlyField, IsLinkedAndWritable, Unrolled } from './linked-types'

// The writing methods below cannot be called, because no array, map or set is this string. Unlike
// `readonly T[]`, such a type can still be assigned into a draft.
type ReadOnly = 'This value is read-only. Change it in update().'

/** An array in a snapshot. */
export interface SnapshotArray<T> extends Array<T> {
  readonly [index: number]: T
  readonly length: number
  copyWithin(this: ReadOnly, target: number, start: number, end?: number): this
  fill(this: ReadOnly, value: T, start?: number, end?: number): this
  pop(this: ReadOnly): T | undefined
  push(this: ReadOnly, ...items: T[]): number
  reverse(this: ReadOnly): T[]
  shift(this: ReadOnly): T | undefined
  sort(this: ReadOnly, compare?: (a: T, b: T) => number): this
  splice(this: ReadOnly, start: number, deleteCount?: number, ...items: T[]): T[]
  unshift(this: ReadOnly, ...items: T[]): number
}

/** A native Map in a snapshot. */
export interface SnapshotMap<K, V> extends Map<K, V> {
  clear(this: ReadOnly): void
  delete(this: ReadOnly, key: K): boolean
  set(this: ReadOnly, key: K, value: V): this
}

/** A native Set in a snapshot. */
export interface SnapshotSet<T> extends Set<T> {
  add(this: ReadOnly, member: T): this
  clear(this: ReadOnly): void
  delete(this: ReadOnly, member: T): boolean
}

type Positions<Tuple> = Extract<keyof Tuple, `${number}` | 'length'>

/** Whether a class has a field such as `[immerable] = true`. */
type IsMarked<T> = true extends T[keyof T & symbol] ? true : false

/**
 * A value as the store hands it out: read-only at every depth. DOM nodes, URLs, React elements and
 * instances with private members keep their own types.
 */
export type Snapshot<T> = unknown extends T
  ? T
  : T extends Atom
    ? T
    : T extends { readonly '~shape': infer S extends Shape }
      ? (S & { readonly newValue: { is: Snapshot<S['value']> } })['rebuilt']
      : T extends readonly (infer Item)[]
        ? Item[] extends T
          ? SnapshotArray<Snapshot<Item>>
          : number extends T['length']
            ? { readonly [K in keyof T]: Snapshot<T[K]> }
            : SnapshotArray<Snapshot<Item>> & { readonly [K in Positions<T>]: Snapshot<T[K]> }
        : IsForeign<T> extends true
          ? T
          : HasHiddenMembers<T> extends true
            ? IsMarked<T> extends true
              ? T & { readonly [K in keyof T]: Snapshot<T[K]> }
              : T
            : T extends ReadonlyMap<infer K, infer V>
              ? SnapshotMap<K, Snapshot<V>>
              : T extends ReadonlySet<infer Member>
                ? SnapshotSet<Snapshot<Member>>
                : { readonly [K in keyof T]: Snapshot<T[K]> }

type Writable<T> = unknown extends T
  ? T
  : T extends Atom
    ? T
    : T extends { readonly '~shape': infer S extends Shape }
      ? (S & { readonly newValue: { is: Draft<S['value']> } })['rebuilt']
      : T extends readonly (infer Item)[]
        ? Item[] extends T
          ? Draft<Item>[]
          : { -readonly [K in keyof T]: Draft<T[K]> }
        : IsForeign<T> extends true
          ? T
          : HasHiddenMembers<T> extends true
            ? WritableInstance<T>
            : T extends ReadonlyMap<infer K, infer V>
              ? Map<K, Draft<V>>
              : T extends ReadonlySet<infer Member>
                ? Set<Draft<Member>>
                : IsLinkedAndWritable<T> extends true
                  ? Unrolled<T>
                  : { -readonly [K in keyof T]: Draft<T[K]> }

/** An intersection cannot lift `readonly`, so a marked class with such a field gives up its identity. */
type WritableInstance<T> =
  IsMarked<T> extends true
    ? (HasReadonlyField<T> extends true ? unknown : T) & { -readonly [K in keyof T]: Draft<T[K]> }
    : T

// `never` for any known type. While `T` is a type parameter it accepts a `T`, which a conditional
// type alone does not.
type WhileGeneric<T> = { generic: T }[T extends unknown ? never : 'generic']

/** A value as a recipe sees it: writable at every depth. */
export type Draft<T> = Writable<T> | WhileGeneric<T>

/**
 * Returns the value, typed so that it can be assigned into a draft though it has read-only arrays.
 *
 * @example draft.user = castDraft(response.user)
 */
export const castDraft = <T>(value: T): Draft<T> => value as Draft<T>
