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

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the rules of one list have keys of many types
type AnyKey = any

type Compare<Key> = (a: NonNullable<Key>, b: NonNullable<Key>) => number

/**
 * One rule of `sortBy`. `Key` is what `key` gives, and `MapKey` the type of a source map's keys.
 *
 * @example const byName: SortRule<User> = { key: (user) => user.name, compare: collator.compare }
 */
export interface SortRule<Row, Key = AnyKey, MapKey = unknown> {
  readonly key: (value: Row, key: MapKey) => Key
  /** Largest key first. Ties and missing keys are placed as without it. */
  readonly descending?: boolean | undefined
  /** Orders two keys, in place of the default order. It never gets a missing one. */
  readonly compare?: Compare<unknown extends Key ? AnyKey : Key> | undefined
}

type RuleOf<S, Key> = SortRule<ValueOf<S>, Key, KeyOf<S>>

/** A `Readable`, of which only the value matters. */
interface Live<T> {
  get(): T
  subscribe(listener: () => void): () => void
}

/** A `Readable`, or an array of them. */
type Parameter = Live<unknown> | readonly Live<unknown>[]

type ParameterValue<P> =
  P extends Live<infer T>
    ? T
    : { readonly [Index in keyof P]: P[Index] extends Live<infer T> ? T : never }

/** A function of one row and a parameter's value. The third argument is a map's key. */
type With<S, P, Result> = (value: ValueOf<S>, parameter: ParameterValue<P>, key: KeyOf<S>) => Result

/** A parameter may hold a value that no row has, such as `'all'` beside a union of states. */
type Widened<T> = T extends string ? string : T extends number ? number : T

/** A fixed value, or a parameter that gives one. While it gives none, nothing is found. */
type Argument<T> =
  | T
  | Live<Widened<T> | Missing>
  | (T extends readonly unknown[]
      ? { readonly [Index in keyof T]: T[Index] | Live<T[Index]> }
      : never)

/** What `join` can look in. */
type Table = { readonly '~shape': { readonly kind: 'map' } } | undefined

/** A map's keys, or a sequence's indexes. */
type PlaceIn<S> = S extends { readonly '~shape': { readonly kind: 'map'; readonly key: infer Key } }
  ? Key
  : S extends undefined
    ? never
    : number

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
  /**
   * The rows that pass a test with a parameter's value. Just before `slice`, a new value runs the
   * test only until the window is full.
   *
   * @example rows.filter(store.at('search'), (row, text) => row.title.includes(text))
   */
  filter<const P extends Parameter, Kept extends ValueOf<S>>(
    parameter: P,
    test: (value: ValueOf<S>, parameter: ParameterValue<P>, key: KeyOf<S>) => value is Kept,
  ): View<Holding<S, Kept>>
  filter<const P extends Parameter>(
    parameter: P,
    test: With<S, P, unknown>,
  ): View<Holding<S, ValueOf<S>>>
  /** What a function makes of each row, in a map of the same type or in a vector. */
  map<Value>(transform: Of<S, Value>): View<Holding<S, Value>>
  /**
   * What a function makes of each row and a parameter's value.
   *
   * @example orders.map(store.at('rate'), (order, rate) => order.total * rate)
   */
  map<const P extends Parameter, Value>(
    parameter: P,
    transform: With<S, P, Value>,
  ): View<Holding<S, Value>>
  /**
   * Any number of rows for each row, in one vector.
   *
   * @example posts.flatMap((post) => post.tags.map((tag) => ({ tag, post })))
   */
  flatMap<Value>(transform: Of<S, Iterable<Value> & object>): View<ImmutableVector<Value>>
  /**
   * Each row combined with the entry of a map that it points to, or with `undefined` if there is
   * none. A changed entry costs the rows that point to it.
   *
   * @example issues.join(store.at('users'), (issue) => issue.owner, (issue, user) => ({ ...issue, user }))
   */
  join<T extends Table, Value>(
    table: Live<T>,
    key: Of<S, PlaceIn<T> | Missing>,
    combine: (value: ValueOf<S>, match: ValueOf<T> | undefined, key: KeyOf<S>) => Value,
  ): View<Holding<S, Value>>
  /**
   * The values by a list of rules, each of which breaks the ties of those before it. An empty list
   * keeps the source's order.
   *
   * @example rows.sortBy([{ key: (row) => row.team }, { key: (row) => row.score, descending: true }])
   */
  sortBy<First, Second, Third, Fourth>(
    order: readonly [RuleOf<S, First>?, RuleOf<S, Second>?, RuleOf<S, Third>?, RuleOf<S, Fourth>?] &
      readonly object[],
  ): View<ImmutableVector<ValueOf<S>>>
  /** The values by a longer list of rules, in which `compare` has to declare the type of its keys. */
  sortBy<Keys extends readonly unknown[] | []>(order: {
    readonly [Index in keyof Keys]: RuleOf<S, Keys[Index]>
  }): View<ImmutableVector<ValueOf<S>>>
  /** The values by whichever list of rules a `Readable` holds. */
  sortBy(order: Live<readonly RuleOf<S, AnyKey>[]>): View<ImmutableVector<ValueOf<S>>>
  /** The values by a key of any type, which `compare` orders. */
  sortBy<Key>(
    key: Of<S, Key>,
    options: { readonly descending?: boolean | undefined; readonly compare: Compare<Key> },
  ): View<ImmutableVector<ValueOf<S>>>
  /** The values by a key. Ties keep their source order; `undefined`, `null` and NaN come last. */
  sortBy(
    key: Of<S, SortKey>,
    options?: {
      /** Largest key first. Ties and missing keys are placed as without it. */
      readonly descending?: boolean | undefined
    },
  ): View<ImmutableVector<ValueOf<S>>>
  /**
   * The rows from `start` up to `end`, as `Array`'s `slice` counts them, in a map of the same type
   * or in a vector.
   *
   * @example rows.slice(store.at('start'), store.at('end'))
   */
  slice(
    start: number | Live<number>,
    end?: number | Live<number | undefined>,
  ): View<Holding<S, ValueOf<S>>>
  /**
   * The values by a unique key. A repeated key has its first place and its last value.
   *
   * @example view(store.at('users')).keyBy((user) => user.email)
   */
  keyBy<Key>(key: Of<S, Key>): View<ImmutableMap<Key, ValueOf<S>>>
  /**
   * The value at a map's key or a vector's index. Its subscribers wake only when that value changes.
   *
   * @example issues.groupBy((issue) => issue.owner).at(store.at('user'))
   */
  at(key: Argument<PlaceIn<S>>): Readable<ValueOf<S> | undefined>
  /**
   * A row's position, or -1, in O(log n). The id is the row's key in the nearest map up the chain,
   * or else its `rowId`.
   *
   * @example ranking.indexOf(store.at('selectedId'))
   */
  indexOf(id: unknown): Readable<number>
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
