import {
  accessOf,
  baseOf,
  FROZEN,
  isObject,
  isOpaque,
  UNCHECKED,
  type Collection,
  type DraftAccess,
  type DraftLink,
} from '@varve/collections/protocol'
import { copyFields, putField } from '../value/fields'
import { ARRAY, isLiteral, kindOf, RECORD, type Fields, type Kind } from '../value/kind'
import {
  childAt,
  forEachChild,
  forgetChildren,
  setChild,
  type Child,
  type ChildTable,
} from './children'
import { collectionDraft } from './collection-draft'
import { draftOfCopy, type COPIED } from './copied'
import { development } from './development'
import { IdleDrafts } from './idle'
import { watchInstance } from './instances'
import { isKnownSettled } from './settled'
import { proxyDraft } from './proxy'
import type { Scope } from './scope'
import { settle } from './settle'

/** What a draft stands for: fields for a record or an array, a collection otherwise. */
export type Drafted = Fields & Collection

export const stateOf = accessOf as (value: unknown) => DraftState | undefined

/** Starts a draft, unless the value is indivisible. */
export function draftStateOf(scope: Scope, value: object, fresh: boolean): DraftState | undefined {
  const literal = isLiteral(value)
  const kind = kindOf(value, literal)
  return kind
    ? new DraftState(scope, value as Drafted, kind, fresh, literal)
    : draftOfCopy(scope, value, fresh)
}

/**
 * The inside of a draft: a value that is copied on its first write. It has no link to its parent, so
 * a write touches this state alone, and the commit walks down through the children that were read.
 */
export class DraftState implements DraftAccess<Drafted>, ChildTable {
  // Declared fields are set once, in the constructor. Others would be defined first and set again.
  declare readonly scope: Scope
  declare base: Drafted
  declare readonly kind: Kind | typeof COPIED
  /** Whether the contents come from outside the state, so that the commit must scan them. */
  declare fresh: boolean
  declare readonly literal: boolean
  /** The writable copy or handle, made on the first write. */
  declare copy: Drafted | undefined
  /** For a base that its owner can still write to: what it held when it was copied. */
  declare copiedFrom: Drafted | undefined
  /** Whether some of the scope's `incoming` values may be among the items. */
  declare mixed: boolean
  /** The key written last: the likeliest proof that the copy differs from the base. */
  declare lastKey: PropertyKey | undefined
  /** What the commit made of this draft, for one that was placed twice. */
  declare result: unknown
  declare link: DraftLink | undefined
  declare foundIn: unknown
  /** What the recipe holds, once it has asked for it. */
  declare made: Drafted | undefined
  declare firstKey: unknown
  declare firstChild: Child | undefined
  declare children: Map<unknown, Child> | undefined

  constructor(
    scope: Scope,
    base: Drafted,
    kind: Kind | typeof COPIED,
    fresh: boolean,
    literal: boolean,
  ) {
    this.scope = scope
    this.base = base
    this.kind = kind
    this.fresh = fresh && !isKnownSettled(base, scope.level)
    this.literal = literal
    this.mixed = false
    this.copy = this.copiedFrom = this.lastKey = this.result = this.link = this.made = undefined
    this.foundIn = this.firstKey = this.firstChild = this.children = undefined
    scope.drafts++
  }

  get draft(): Drafted {
    return (this.made ??= isObject(this.kind) ? collectionDraft(this) : proxyDraft(this))
  }

  peek(): Drafted {
    this.scope.checkOpen()
    return this.copy ?? this.base
  }

  /** The copy, without counting as a write. */
  open(): Drafted {
    this.scope.checkOpen()
    if (this.copy) return this.copy
    let source = this.base
    if (this.fresh && !Object.isFrozen(source)) source = this.copiedFrom = this.copyOf(source)
    return (this.copy = this.copyOf(source))
  }

  copyOf(source: Drafted): Drafted {
    const { kind } = this
    return (isObject(kind) ? kind.edit(source) : copyFields(source, this.literal)) as Drafted
  }

  read(): Drafted {
    this.link?.catchUp()
    this.link?.idle?.takeAll()
    this.storeChildren()
    return this.peek()
  }

  write(incoming?: readonly unknown[]): Drafted {
    this.link?.beforeWrite()
    this.storeChildren()
    return this.receive(incoming)
  }

  writeAt(key: unknown, incoming?: readonly unknown[]): Drafted {
    this.link?.beforeWriteAt(key)
    setChild(this, key, undefined)
    return this.receive(incoming)
  }

  /** Sets a property of a record or an array. */
  assign(key: PropertyKey, value: unknown) {
    // A shorter length drops items, and their drafts must go with them.
    const copy = key === 'length' && this.kind === ARRAY ? this.write() : this.receive()
    putField(copy, key, value)
    this.lastKey = key
    setChild(this, key, isObject(value) ? null : undefined)
  }

  /** What the latest contents hold at a key, which may lack edits made through its draft. */
  itemAt(key: unknown): unknown {
    const { kind } = this
    return isObject(kind) ? kind.get(this.peek(), key) : this.peek()[key as string]
  }

  child(key: unknown): unknown {
    const { kind } = this
    if (kind === ARRAY && typeof key === 'number') key = `${key}`
    const value = this.itemAt(key)
    // A sequence or a map has values to draft; so has a native Set, but no set of Varve's.
    const isMember = isObject(kind) && kind.kind === 'set' && kind.name !== 'Set'
    return isObject(value) && !isMember ? this.childWith(key, value) : value
  }

  childWith(key: unknown, value: object): unknown {
    const known = childAt(this, key)
    if (known) return known.draft
    const child = this.link ? this.sharedDraftOf(key, value) : this.draftOf(value, known === null)
    if (!child) return value
    this.keep(key, child)
    return child.draft
  }

  idleChild(index: number): unknown {
    const item = this.itemAt(index)
    if (!isObject(item)) return item
    // When freezing, every draft gets a target that a console can show.
    const isPlain = !this.fresh && !this.mixed && this.scope.level !== FROZEN && isLiteral(item)
    if (!isPlain || isOpaque(item) || childAt(this, index)) return this.childWith(index, item)
    this.scope.drafts++
    return ((this.link!.idle ??= new IdleDrafts()) as IdleDrafts).draftAt(
      this,
      index,
      item as Fields,
    )
  }

  /** Gives an idle draft its state. */
  wakeChild(index: number, item: Fields, draft: Drafted): DraftState {
    const child = new DraftState(this.scope, item as Drafted, RECORD, false, true)
    child.made = draft
    child.foundIn = this.base
    setChild(this, index, child)
    return child
  }

  childSoFar(key: unknown): unknown {
    const child = childAt(this, this.kind === ARRAY ? `${key}` : key) ?? this.link?.find(key)
    return child?.draft ?? this.itemAt(key)
  }

  adopt(key: unknown, child: DraftAccess) {
    if (!childAt(this, key) && this.itemAt(key) === child.base) this.keep(key, child as DraftState)
  }

  /** A new draft for an item, unless it is indivisible or a draft already. */
  draftOf(value: object, fresh?: boolean): DraftState | undefined {
    const { scope } = this
    fresh ||= this.mixed && scope.incoming?.has(value)
    if ((fresh || this.fresh) && stateOf(value)) return undefined
    const state = draftStateOf(scope, value, fresh || this.fresh)
    if (state) return state
    scope.lastAtom = value
    if (scope.level === FROZEN && (!fresh || development?.published.has(value))) {
      watchInstance(scope, value, development?.watchDeeply)
    }
    return undefined
  }

  keyFor(key: unknown): unknown {
    if (!isObject(key)) return key
    const kind = this.kind as Kind & object
    // A sorted key must not change while it is in the tree; any other keeps its identity.
    if (kind.sorted) return settle(key, UNCHECKED)
    const source = this.peek()
    return !kind.has(source, key) && kind.has(source, baseOf(key)) ? baseOf(key) : key
  }

  derive<D>(result: D, ownItemsOnly: boolean): DraftAccess<D> {
    const derived = draftStateOf(this.scope, result as object, this.fresh || !ownItemsOnly)!
    derived.mixed = true
    return derived as DraftAccess as DraftAccess<D>
  }

  /** Starts again from another value of the same kind. */
  rebase(base: Drafted) {
    this.link?.beforeWrite()
    this.base = base
    this.fresh = true
    this.copy = this.copiedFrom = this.link = undefined
    forgetChildren(this)
  }

  /** `draftOf` for a linked draft: a relative's draft if there is one. */
  private sharedDraftOf(key: unknown, value: object): DraftState | undefined {
    let child = this.link!.find(key) as DraftState | undefined
    if (child?.base !== value && (child = this.draftOf(value))) this.link!.add(key, child)
    return child
  }

  private keep(key: unknown, child: DraftState) {
    const { kind } = this
    child.foundIn ??= this.base
    // Where an order can take two different keys for one, the side table cannot be keyed by them.
    if (isObject(kind) && kind.sorted && (isObject(key) || kind.orderOf?.(this.base))) {
      this.store(child, key)
    } else {
      setChild(this, key, child)
    }
  }

  private storeChildren() {
    forEachChild(this, this.store)
    forgetChildren(this)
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

  private receive(incoming?: readonly unknown[]): Drafted {
    const copy = this.open()
    this.scope.writes++
    if (incoming) for (const value of incoming) this.note(value)
    return copy
  }
}
