import type { ImmutableMap, ImmutableVector } from '@varve/collections'
import type { Shape } from '@varve/collections/protocol'
import type { Readable } from '../store/types'

/** What a view can read: a vector, a map or an array, or nothing where a path is missing. */
export type ViewSource =
  { readonly '~shape': { readonly kind: 'sequence' | 'map' } } | readonly unknown[] | undefined

type ValueOf<S> = S extends readonly (infer Item)[]
  ? Item
  : S extends { readonly '~shape': { readonly value: infer Value } }
    ? Value
    : never

type KeyOf<S> = S extends { readonly '~shape': { readonly kind: 'map'; readonly key: infer Key } }
  ? Key
  : S extends undefined
    ? never
    : undefined

/** A function of one row. The second argument is a map's key; there is never an index. */
type Of<S, Result> = (value: ValueOf<S>, key: KeyOf<S>) => Result

/** The same kind of source with other values. */
type Holding<S, Value> = S extends undefined
  ? undefined
  : S extends { readonly '~shape': infer Kind extends Shape & { readonly kind: 'map' } }
    ? (Kind & { readonly newValue: { is: Value } })['rebuilt']
    : ImmutableVector<Value>

type Missing = null | undefined

/** What `sortBy`, `min` and `max` can order. Tuples compare item by item. */
type SortKey = number | string | bigint | boolean | Date | Missing | readonly SortKey[]

/**
 * Rows that are kept up to date from the changes of their source. A changed row costs one call of
 * each function and O(log n). Functions must depend on their arguments alone.
 */
export interface View<S> extends Readable<S> {
  /** The rows that pass a test, in a map of the same type or in a vector. */
  filter<Kept extends ValueOf<S>>(
    test: (value: ValueOf<S>, key: KeyOf<S>) => value is Kept,
  ): View<Holding<S, Kept>>
  filter(test: Of<S, unknown>): View<Holding<S, ValueOf<S>>>
  /** What a function makes of each row, in a map of the same type or in a vector. */
  map<Value>(transform: Of<S, Value>): View<Holding<S, Value>>
  /** The values by a key. Ties keep their source order; `undefined`, `null` and NaN come last. */
  sortBy(
    key: Of<S, SortKey>,
    options?: {
      /** Largest key first. Ties and missing keys are placed as without it. */
      readonly descending?: boolean
    },
  ): View<ImmutableVector<ValueOf<S>>>
  /** The values under keys that compare as in `Map`, in the order of each group's first row. */
  groupBy<Key>(key: Of<S, Key>): GroupedView<Key, ValueOf<S>>
  /** The number of rows. */
  count(): Readable<number>
  /** The exact sum, rounded once, so that it does not depend on the edits that led to it. */
  sum(term: Of<S, number>): Readable<number>
  /** The least result, passing over `undefined`, `null` and NaN. `undefined` if there is none. */
  min<Key extends SortKey>(key: Of<S, Key>): Readable<NonNullable<Key> | undefined>
  /** The greatest result, passing over `undefined`, `null` and NaN. `undefined` if there is none. */
  max<Key extends SortKey>(key: Of<S, Key>): Readable<NonNullable<Key> | undefined>
}

/** What `groupBy` gives. */
export interface GroupedView<Key, Value> extends View<ImmutableMap<Key, ImmutableVector<Value>>> {
  /**
   * Keeps a view of each group, such as `(group) => group.sum(price)`, and gives the values of
   * these views. A changed row costs O(log n), where `map` would go over its whole group again.
   */
  mapGroups<Result>(
    build: (group: View<ImmutableVector<Value>>, key: Key) => Readable<Result>,
  ): View<ImmutableMap<Key, Result>>
}
