// To accept `draft.entity = entity`, the compiler compares the entity's type with its draft's, link
// by link, and gives up after some fifty types: fewer than a large schema has. Where nothing is
// read-only, a draft's type can go over into the entity's own, which ends that comparison.

import type { Atom, HasHiddenMembers, IsForeign, Shape } from '@varve/collections/protocol'

/** How many links away a read-only part is still found. */
type Reach = 16

type Same<A, B> = (<U>() => U extends A ? 1 : 2) extends <U>() => U extends B ? 1 : 2 ? true : false

export type HasReadonlyField<T> =
  Same<{ [K in keyof T]: 0 }, { -readonly [K in keyof T]: 0 }> extends true ? false : true

type Native = readonly unknown[] | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>

/** The writing methods of a snapshot's arrays, maps and sets take a `this` that nothing is. */
type IsReadonly<T> = T extends { readonly '~shape': Shape }
  ? false
  : T extends Native
    ? T extends { pop: infer Write } | { clear: infer Write }
      ? unknown extends ThisParameterType<Write>
        ? false
        : true
      : true
    : HasReadonlyField<T>

/** The members of a union that have state inside. */
type Containers<T> = unknown extends T
  ? never
  : T extends Atom
    ? never
    : IsForeign<T> extends true
      ? never
      : T

type Linked<T> = T extends { readonly '~shape': infer S extends Shape }
  ? Containers<S['value']>
  : T extends Native & { values(): Iterable<infer Item> }
    ? Containers<Item>
    : { [K in keyof T]-?: Containers<T[K]> }[keyof T]

/** Follows all links at once, since that never compares one type with another. */
type Walk<Types, Steps extends 0[] = []> = [Types] extends [never]
  ? 'ends'
  : true extends IsReadonly<Types>
    ? 'read-only'
    : Steps['length'] extends Reach
      ? 'goes on'
      : Walk<Linked<Types>, [...Steps, 0]>

/** False too while `T` holds a type parameter: inside an object, `Same` does not wait for it. */
export type IsLinkedAndWritable<T> = Same<
  T extends unknown ? { walk: Walk<T> } : never,
  { walk: 'goes on' }
>

/** `T`, with its nearest interfaces spelled out, since only then do they fit an index signature. */
export type Unrolled<T, Steps extends 0[] = []> = Steps['length'] extends 10
  ? T
  : T extends { readonly '~shape': infer S extends Shape }
    ? (S & { readonly newValue: { is: Unrolled<S['value'], [...Steps, 0]> } })['rebuilt']
    : [Containers<T>] extends [never]
      ? T
      : HasHiddenMembers<T> extends true
        ? T
        : T extends Map<infer K, infer V>
          ? Map<K, Unrolled<V, [...Steps, 0]>>
          : T extends Set<infer Member>
            ? Set<Unrolled<Member, [...Steps, 0]>>
            : { [K in keyof T]: Unrolled<T[K], [...Steps, 0]> }
