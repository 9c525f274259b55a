import { isObject } from './plain'

/** The key under which a draft gives its `DraftAccess`. */
export const DRAFT: unique symbol = Symbol.for('varve.draft')

/**
 * The inside of one collection's draft. Drafts of items wait in a side table until a whole-collection
 * read or an edit that moves items; then they are stored in the handle, where they follow their item.
 */
export interface DraftAccess<C> {
  /** The value that was drafted. */
  readonly base: C
  /** What the recipe holds. */
  readonly draft: C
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
  /** The key that `key` stands for, which differs only where it is, or holds, a draft. */
  keyFor(key: unknown): unknown
  /**
   * Drafts a snapshot derived from `read()` so that it shares item drafts with its sources: this
   * draft and `others`. `origin` gives the source's draft for a key of the result, on demand.
   * `ownItemsOnly` spares the commit from scanning a result that holds nothing from elsewhere.
   */
  derive<D>(
    result: D,
    origin: (key: never) => unknown,
    others?: DraftAccess<unknown>[],
    ownItemsOnly?: boolean,
  ): D
  /** Runs `hook` once, before the next edit that moves or replaces an item. Returns its remover. */
  beforeEdit(hook: () => void): () => void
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
  readonly edits: string
  /** Methods that change the receiver and store what an iterable or a callback gives. */
  readonly bulkEdits?: string
  /** Methods that use only other public methods of `this`, and so work on the draft unchanged. */
  readonly inherited?: string
  /** Replacements, which win over the lists. One for a method that the class lacks is ignored. */
  readonly methods: { readonly [name: string | symbol]: DraftMethod<C> }
}

export const accessOf = <C>(value: unknown): DraftAccess<C> | undefined =>
  isObject(value) ? (value as { [DRAFT]?: DraftAccess<C> })[DRAFT] : undefined

/** The value behind a draft, or the value itself. */
export const baseOf = (value: unknown): unknown => accessOf(value)?.base ?? value
