import {
  accessOf,
  baseOf,
  INSPECT,
  isObject,
  type Collection,
  type DraftAccess,
} from '@varve/collections/protocol'
import { copyFields, putField } from '../value/fields'
import { ARRAY, isLiteral, kindOf, type Fields, type Kind } from '../value/kind'
import { collectionDraft } from './collection-draft'
import { watchInstance } from './freeze'
import { isMarked } from './marks'
import { proxyDraft, showDraft } from './proxy'
import type { Scope } from './scope'
import { settle } from './settle'

/** What a draft stands for: fields for a record or an array, a collection otherwise. */
export type Container = Fields & Collection

/** A key's draft, or null where the recipe stored an object that has not been read back yet. */
export type Child = DraftState | null

/** Drafts that may hold the same items. The scope is the family that includes all others. */
interface Family {
  /** How many item drafts have been made in them. */
  itemDrafts: number
}

interface Link {
  origin: (key: never) => unknown
  /** How many of the family's item drafts the derived draft knows of. */
  known: number
  /** Whether a source's item may be at two keys, so that to read one is not to know of both. */
  overlaps: boolean
}

export const stateOf = accessOf as (value: unknown) => DraftState | undefined

/** Starts a draft, unless the value is indivisible. */
export function draftStateOf(scope: Scope, value: object, fresh: boolean): DraftState | undefined {
  const literal = isLiteral(value)
  const kind = kindOf(value, literal)
  return kind && new DraftState(scope, value as Container, kind, fresh, literal)
}

/**
 * The inside of a draft. It has no link to its parent: a write touches this state alone, and the
 * commit walks down from the root through the children that were read.
 */
export class DraftState implements DraftAccess<Container> {
  /** The writable copy or handle, made on the first write. */
  copy: Container | undefined
  // Most drafts have one child, which these two fields hold without a Map.
  firstKey: unknown
  firstChild: Child | undefined
  children: Map<unknown, Child> | undefined
  /** Whether some of the scope's `incoming` values may be among the items. */
  mixed = false
  /** The key written last: the likeliest proof that the copy differs from the base. */
  lastKey: PropertyKey | undefined
  /** What the commit made of this draft, for one that was placed twice. */
  result: unknown
  /** Present on a derived draft until it holds the drafts of all its items. */
  link: Link | undefined
  /** Present on a derived draft and on its sources. */
  family: Family | undefined
  hooks: Set<() => void> | undefined
  #draft: Container | undefined

  constructor(
    readonly scope: Scope,
    public base: Container,
    readonly kind: Kind,
    /** Whether the contents come from outside the state, so that the commit must scan them. */
    public fresh: boolean,
    readonly literal: boolean,
  ) {
    if (fresh && isMarked(base, scope.level)) this.fresh = false
  }

  get draft(): Container {
    return (this.#draft ??= isObject(this.kind) ? collectionDraft(this) : proxyDraft(this))
  }

  /** A record's proxy has this object as its target, which saves making another. */
  get state(): DraftState {
    return this
  }

  get [INSPECT]() {
    return showDraft
  }

  peek(): Container {
    this.scope.checkOpen()
    return this.copy ?? this.base
  }

  /** The copy, without counting as a write. */
  open(): Container {
    const { kind } = this
    const source = this.peek()
    return (this.copy ??= (
      isObject(kind) ? kind.edit(source) : copyFields(source, this.literal)
    ) as Container)
  }

  read(): Container {
    this.catchUp()
    if (this.firstChild !== undefined) this.store(this.firstChild, this.firstKey)
    this.children?.forEach(this.store, this)
    this.forgetChildren()
    return this.peek()
  }

  write(incoming?: readonly unknown[]): Container {
    this.detach()
    this.read()
    return this.receive(incoming)
  }

  writeAt(key: unknown, incoming?: readonly unknown[]): Container {
    const { kind } = this
    // A new key moves and replaces nothing, so derived drafts and iterators can stay lazy.
    if ((this.hooks || this.link) && isObject(kind) && kind.has(this.peek(), key)) this.detach()
    this.setChild(key, undefined)
    return this.receive(incoming)
  }

  /** Sets a property of a record or an array. */
  assign(key: PropertyKey, value: unknown) {
    // A shorter length drops items, and their drafts must go with them.
    const copy = key === 'length' && this.kind === ARRAY ? this.write() : this.receive()
    putField(copy, key, value)
    this.lastKey = key
    this.setChild(key, isObject(value) ? null : undefined)
  }

  child(key: unknown): unknown {
    const { kind } = this
    const source = this.peek()
    const value = isObject(kind) ? kind.get(source, key) : source[key as string]
    // A sequence or a map has values to draft; so has a native Set, but no set of Varve's.
    const isMember = isObject(kind) && kind.kind === 'set' && kind.name !== 'Set'
    return isObject(value) && !isMember ? this.childWith(key, value) : value
  }

  /** `child`, for a caller that has already read the object at the key. */
  childWith(key: unknown, value: object): unknown {
    const known = this.childAt(key)
    if (known) return known.draft
    const { kind } = this
    const child = this.family ? this.sharedDraftOf(key, value) : this.draftOf(value, known === null)
    if (!child) return value
    // Where an order can take two different keys for one, the side table cannot be keyed by them.
    if (isObject(kind) && kind.sorted && (isObject(key) || kind.orderOf?.(this.base))) {
      this.store(child, key)
    } else {
      this.setChild(key, child)
    }
    return child.draft
  }

  /** A new draft for an item, unless it is indivisible or a draft already. */
  draftOf(value: object, fresh?: boolean): DraftState | undefined {
    const { scope } = this
    fresh ||= this.mixed && scope.incoming?.has(value)
    if ((fresh || this.fresh) && stateOf(value)) return undefined
    const state = draftStateOf(scope, value, fresh || this.fresh)
    if (state) return state
    scope.lastAtom = value
    if (scope.level > 1 && !fresh) watchInstance(scope, value)
    return undefined
  }

  keyFor(key: unknown): unknown {
    if (!isObject(key)) return key
    const kind = this.kind as Kind & object
    // A sorted key must not change while it is in the tree; any other keeps its identity.
    if (kind.sorted) return settle(key, 0)
    const source = this.peek()
    return !kind.has(source, key) && kind.has(source, baseOf(key)) ? baseOf(key) : key
  }

  derive<D>(
    result: D,
    origin: (key: never) => unknown,
    others: DraftAccess<unknown>[] = [],
    ownItemsOnly?: boolean,
  ): D {
    const { scope } = this
    const fresh = this.fresh || !ownItemsOnly
    const derived = draftStateOf(scope, result as object, fresh)!
    derived.mixed = true
    const sources = [this, ...others] as DraftState[]
    const families = new Set(sources.map((source) => (source.family ??= { itemDrafts: 0 })))
    derived.family = families.size > 1 ? scope : this.family!
    derived.link = {
      origin,
      known: derived.family.itemDrafts,
      overlaps:
        families.size < sources.length ||
        sources.some(({ link, family }) => link?.overlaps || (others[0] && family === scope)),
    }
    for (const source of sources) source.beforeEdit(() => derived.unlink())
    return derived.draft as D
  }

  beforeEdit(hook: () => void): () => void {
    const hooks = (this.hooks ??= new Set()).add(hook)
    return () => hooks.delete(hook)
  }

  childAt(key: unknown): Child | undefined {
    return this.firstChild !== undefined && this.firstKey === key
      ? this.firstChild
      : this.children?.get(key)
  }

  /** For a record or an array, whose table is keyed by property name. */
  hasChildAt(key: PropertyKey): boolean {
    if (this.firstChild === undefined && !this.children) return false
    return this.childAt(typeof key === 'number' ? `${key}` : key) !== undefined
  }

  /** A derived draft learns of item drafts that its sources have made since. */
  catchUp() {
    if (this.link && this.link.known !== this.family!.itemDrafts) this.unlink()
  }

  /** Starts again from another value of the same kind. */
  rebase(base: Container) {
    this.detach()
    this.base = base
    this.fresh = true
    this.copy = undefined
    this.forgetChildren()
  }

  forgetChildren() {
    this.firstChild = this.children = undefined
  }

  /** `draftOf` within a family: a source's draft if there is one, or a new one, counted. */
  private sharedDraftOf(key: unknown, value: object): DraftState | undefined {
    if (stateOf(value)) return undefined
    const { link, scope } = this
    const family = this.family!
    const before = family.itemDrafts
    let child = stateOf(link?.origin(key as never))
    if (child?.base !== value && (child = this.draftOf(value))) {
      family.itemDrafts++
      scope.itemDrafts++
    }
    if (link && !link.overlaps) link.known += family.itemDrafts - before
    return child
  }

  private setChild(key: unknown, child: Child | undefined) {
    // NaN differs from itself, so only the Map can find it again.
    if (this.firstChild === undefined ? !this.children && key === key : this.firstKey === key) {
      this.firstKey = key
      this.firstChild = child
    } else if (child === undefined) {
      this.children?.delete(key)
    } else {
      ;(this.children ??= new Map()).set(key, child)
    }
  }

  /** Moves a child from the side table into the copy, where it follows its item. */
  private store(child: Child, key: unknown) {
    const { kind } = this
    const copy = this.open()
    if (child && isObject(kind)) kind.set(copy, key, child.draft)
    else if (child) copy[key as string] = child.draft
    this.note(child ? child.draft : copy[key as string])
  }

  private note(value: unknown) {
    if (isObject(value)) {
      this.mixed = true
      ;(this.scope.incoming ??= new Set()).add(value)
    }
  }

  private receive(incoming?: readonly unknown[]): Container {
    const copy = this.open()
    this.scope.wrote = true
    if (incoming) for (const value of incoming) this.note(value)
    return copy
  }

  /** Ends every link that goes by key, before an edit makes the keys mean other items. */
  private detach() {
    const { hooks } = this
    this.hooks = undefined
    hooks?.forEach((hook) => hook())
    this.unlink()
  }

  private unlink() {
    if (!this.link) return
    const { kind } = this.kind as Kind & object
    let index = 0
    for (const entry of this.base) this.child(kind === 'map' ? (entry as unknown[])[0] : index++)
    this.link = undefined
  }
}
