import { isObject } from './plain'

/** The key under which a draft gives its `DraftAccess`. */
export const DRAFT: unique symbol = Symbol.for('varve.draft')

/** What the rules see of a transaction. */
export interface DraftScope {
  readonly ended: boolean
  /** How many drafts have been made. */
  readonly drafts: number
  /** How many writes have been attempted, counting those that changed nothing. */
  writes: number
  /** Belongs to sequence-link.ts. */
  slotBook?: unknown
}

/** The item drafts that loops have made, and that may be missing from the side table. */
export interface IdleItems {
  /** Moves the one at a key, if any, into the side table. */
  take(key: unknown): DraftAccess | undefined
  takeAll(): void
}

/**
 * Keeps a collection's draft in step with the drafts that hold the same items: those derived from
 * it, those that it was derived from, and their relatives. Most drafts never get one.
 */
export interface DraftLink {
  /** Whether the draft is a derivation's result, and so not yet part of the state. */
  readonly derived: boolean
  idle?: IdleItems | undefined
  /** The draft that the item at a key has by now, if any. */
  find(key: unknown): DraftAccess | undefined
  /** Takes note of a new draft of the item at a key. */
  add(key: unknown, child: DraftAccess): void
  /** Adopts the item drafts that were made through relatives. */
  catchUp(): void
  /** Comes before `DraftAccess.write`. */
  beforeWrite(): void
  /** Comes before `DraftAccess.writeAt`. */
  beforeWriteAt(key: unknown): void
}

/**
 * The inside of one collection's draft. Drafts of items wait in a side table until a whole-collection
 * read or an edit that moves items; then they are stored in the handle, where they follow their item.
 */
export interface DraftAccess<C = unknown> {
  readonly scope: DraftScope
  /** The value that was drafted. */
  readonly base: C
  /** For the draft of an item: the base of the draft that it was first read from. */
  readonly foundIn: unknown
  /** What the recipe holds. */
  readonly draft: C
  /** Whether any item may come from outside the state, so that the commit must look at new nodes. */
  fresh: boolean
  link: DraftLink | undefined
  /** The latest keys and size, in O(1). Its values may lack edits made through item drafts. */
  peek(): C
  /** The latest contents: each value is a plain item or its draft. Never hand out the plain ones. */
  read(): C
  /** The handle, for an edit that may move any item and may store any of `incoming`. */
  write(incoming?: readonly unknown[]): C
  /** The handle, for an edit that sets or deletes this key alone, or appends at it. */
  writeAt(key: unknown, incoming?: readonly unknown[]): C
  /** The draft of the value at a key: the same one each time. `undefined` for a missing key. */
  child(key: unknown): unknown
  /** `child`, for a caller that has already read the object at the key. */
  childWith(key: unknown, value: object): unknown
  /** As `child`, and cheaper if the item is only read. For a linked sequence that has no relatives. */
  idleChild(index: number): unknown
  /** As `child`, but it drafts nothing: an item that has no draft yet comes as it is. */
  childSoFar(key: unknown): unknown
  /** Makes a relative's draft the child at a key, if that key holds its item. */
  adopt(key: unknown, child: DraftAccess): void
  /** The key that `key` stands for, which differs only where it is, or holds, a draft. */
  keyFor(key: unknown): unknown
  /**
   * Drafts a collection that was made from this one's contents. The caller then links the two.
   * `ownItemsOnly` spares the commit from scanning a result that holds nothing from elsewhere.
   */
  derive<D>(result: D, ownItemsOnly: boolean): DraftAccess<D>
}

export type DraftMethod<C> = (access: DraftAccess<C>, ...args: never[]) => unknown

/**
 * How a collection's methods behave on its draft. Lists are method names separated by spaces. A
 * method that is named nowhere runs on `read()`, so it must change nothing and hand out no value.
 * `snapshot`, `edit` and `clone` run on the draft's current value. Returning the handle from any
 * method returns the draft.
 */
export interface DraftRules<C> {
  /** Methods that change the receiver and store nothing but their own arguments. */
  readonly edits?: string
  /** Methods that change the receiver and store what an iterable or a callback gives. */
  readonly bulkEdits?: string
  /** Methods that use only other public methods of `this`, and so work on the draft unchanged. */
  readonly inherited?: string
  /** Replacements, which win over the lists. One for a method that the class lacks is ignored. */
  readonly methods: { readonly [name: string | symbol]: DraftMethod<C> }
  /** Replacements that get their arguments as one array, which may be too long to spread again. */
  readonly variadic?: {
    readonly [name: string]: (access: DraftAccess<C>, args: never) => unknown
  }
}

export const accessOf = <C>(value: unknown): DraftAccess<C> | undefined =>
  isObject(value) ? (value as { [DRAFT]?: DraftAccess<C> })[DRAFT] : undefined

/** The value behind a draft, or the value itself. */
export const baseOf = (value: unknown): unknown => accessOf(value)?.base ?? value
