import type { NotPromise, Recipe } from '../draft/produce'
import type { Draft, Snapshot } from '../value/types'
import type { KeyOf, ValueAt } from './path-types'
import type { RowId } from './row-id'

/** The options of a subscription. */
export interface SubscribeOptions<S> {
  /** Whether two values count as the same: by default `shallowEqual` with a selector, else `Object.is`. */
  readonly equals?: (a: S, b: S) => boolean
  /** Also call the listener at once, with the present value as both arguments. */
  readonly immediate?: boolean
}

/** A value that changes over time: a store, a cursor, a view, a derivation, a history. */
export interface Readable<T> {
  /** The present value. It is the same object until something in it changes. */
  get(): T
  /** Calls the listener after each change. Returns the function that unsubscribes. */
  subscribe(listener: (value: T, previous: T) => void): () => void
  // Generic, so that a hand-written `subscribe(first, listener?)` fits this signature too.
  /** Calls the listener after each change, with options. */
  subscribe<Options extends SubscribeOptions<T>>(
    listener: (value: T, previous: T) => void,
    options: Options | undefined,
  ): () => void
  /** Calls the listener when the selected part changes. */
  subscribe<S>(
    select: (value: T) => S,
    listener: (value: S, previous: S) => void,
    options?: SubscribeOptions<S>,
  ): () => void
  /** The value that the store was created with, which is what hydration has to render. */
  getInitial?(): T
}

/** What a write says about itself. */
export interface WriteInfo {
  readonly label?: string
  readonly args?: readonly unknown[]
  /**
   * Set on a write that is not this user's edit. `'external'` (loaded data, another tab) is no undo
   * step. `'travel'` (a devtools jump) is neither an undo step nor saved.
   */
  readonly origin?: 'external' | 'travel'
}

/** One change of state, as `onCommit` reports it. */
export interface Commit<T> extends WriteInfo {
  readonly state: Snapshot<T>
  readonly previous: Snapshot<T>
}

/** A transaction that stays open, across awaits if need be, until `commit` or `abort`. */
export interface Transaction<T> {
  /** Edits land in place until someone takes a snapshot. */
  readonly draft: Draft<T>
  /** The value so far. Later edits leave it as it is. */
  snapshot(): Snapshot<T>
  /** Publishes the edits. After another write to the same value, throws a `conflict` and stays open. */
  commit(): void
  /** Drops the edits. Does nothing once the transaction has ended. */
  abort(): void
}

/** Paths of up to six keys are checked, and complete in an editor. Call `at` again to go deeper. */
interface At<T> {
  (...path: unknown extends T ? readonly unknown[] : []): Cursor<T>
  <const A extends KeyOf<T>>(a: A): Cursor<ValueAt<T, A>>
  <const A extends KeyOf<T>, const B extends KeyOf<ValueAt<T, A>>>(
    a: A,
    b: B,
  ): Cursor<ValueAt<ValueAt<T, A>, B>>
  <
    const A extends KeyOf<T>,
    const B extends KeyOf<ValueAt<T, A>>,
    const C extends KeyOf<ValueAt<ValueAt<T, A>, B>>,
  >(
    a: A,
    b: B,
    c: C,
  ): Cursor<ValueAt<ValueAt<ValueAt<T, A>, B>, C>>
  <
    const A extends KeyOf<T>,
    const B extends KeyOf<ValueAt<T, A>>,
    const C extends KeyOf<ValueAt<ValueAt<T, A>, B>>,
    const D extends KeyOf<ValueAt<ValueAt<ValueAt<T, A>, B>, C>>,
  >(
    a: A,
    b: B,
    c: C,
    d: D,
  ): Cursor<ValueAt<ValueAt<ValueAt<ValueAt<T, A>, B>, C>, D>>
  <
    const A extends KeyOf<T>,
    const B extends KeyOf<ValueAt<T, A>>,
    const C extends KeyOf<ValueAt<ValueAt<T, A>, B>>,
    const D extends KeyOf<ValueAt<ValueAt<ValueAt<T, A>, B>, C>>,
    const E extends KeyOf<ValueAt<ValueAt<ValueAt<ValueAt<T, A>, B>, C>, D>>,
  >(
    a: A,
    b: B,
    c: C,
    d: D,
    e: E,
  ): Cursor<ValueAt<ValueAt<ValueAt<ValueAt<ValueAt<T, A>, B>, C>, D>, E>>
  <
    const A extends KeyOf<T>,
    const B extends KeyOf<ValueAt<T, A>>,
    const C extends KeyOf<ValueAt<ValueAt<T, A>, B>>,
    const D extends KeyOf<ValueAt<ValueAt<ValueAt<T, A>, B>, C>>,
    const E extends KeyOf<ValueAt<ValueAt<ValueAt<ValueAt<T, A>, B>, C>, D>>,
    const F extends KeyOf<ValueAt<ValueAt<ValueAt<ValueAt<ValueAt<T, A>, B>, C>, D>, E>>,
  >(
    a: A,
    b: B,
    c: C,
    d: D,
    e: E,
    f: F,
  ): Cursor<ValueAt<ValueAt<ValueAt<ValueAt<ValueAt<ValueAt<T, A>, B>, C>, D>, E>, F>>
}

/** One place in a store's state, to read, write and watch. Methods work when taken off the object. */
export interface Cursor<T> extends Readable<Snapshot<T>> {
  /** Replaces the value, with no draft. Costs the path and the new data. */
  set(value: T | Snapshot<T>, label?: string | WriteInfo): void
  /** Runs a recipe on a draft of the value and publishes the result, all or nothing. */
  update<R = void>(recipe: Recipe<NonNullable<T>, R>, label?: string | WriteInfo): void
  /** Opens a transaction that can span awaits. */
  begin(label?: string | WriteInfo): Transaction<NonNullable<T>>
  /** The cursor at a path through objects, arrays, vectors, maps and sets. O(path length). */
  readonly at: At<T>
  /** Calls the listener for each commit that changes the value, before subscribers, in a batch too. */
  onCommit(listener: (commit: Commit<T>) => void): () => void
  getInitial(): Snapshot<T>
  /** The store that this cursor points into. */
  readonly root: Store<unknown>
  /** The keys that lead from the store's state to this value. */
  readonly path: readonly unknown[]
}

/** Recipes that take arguments after the draft, by name. */
export type ActionRecipes<T> = Record<string, (draft: Draft<T>, ...args: never[]) => unknown>

/** The functions that `actions` makes: each takes its recipe's arguments. */
export type BoundActions<Recipes> = {
  readonly [Name in keyof Recipes]: Recipes[Name] extends (
    draft: never,
    ...args: infer A
  ) => unknown
    ? (...args: A) => void
    : never
}

type Synchronous<Recipes> = {
  [Name in keyof Recipes]: Recipes[Name] extends (...args: never[]) => infer R
    ? NotPromise<R>
    : unknown
}

/** The cursor at the root of a state, with actions and batches. */
export interface Store<T> extends Cursor<T> {
  /** Binds recipes to the store. Each call is one update, labelled with its name and arguments. */
  actions<Recipes extends ActionRecipes<T>>(
    recipes: Recipes & Synchronous<Recipes>,
  ): BoundActions<Recipes>
  /** Runs `run`, in which each write commits on its own, and notifies subscribers once at the end. */
  batch(run: () => void): void
  /** Says which row is which, for undo, saving and optimistic edits. The default reads `row.id`. */
  readonly rowId: RowId
}
