import {
  accessOf,
  checkDescent,
  checkOverflow,
  FROZEN,
  isObject,
  isOpaque,
  protocolOf,
  refuse,
  tagOf,
  UNCHECKED,
  type Settled,
} from '@varve/collections/protocol'
import { copyFields, sameFields } from '../value/fields'
import { ARRAY, isLiteral, kindOf, type Fields, type Kind } from '../value/kind'
import type { NativeProtocol } from '../value/native'
import { hasChildAt, type Child } from './children'
import { COPIED, settleCopy } from './copied'
import { development } from './development'
import { freeze } from './freeze'
import { replaceHiddenDrafts } from './hidden-drafts'
import { takeLateWrites } from './late-writes'
import { isKnownSettled, noteSettled, publish, SLOW_SCAN } from './settled'
import { Scope } from './scope'
import type { Drafted, DraftState } from './state'

const widthOf = (value: object, kind: Kind): number =>
  isObject(kind)
    ? (value as Drafted).size
    : (kind === ARRAY ? (value as []) : Object.keys(value)).length

/** Vue's reactive objects go on changing, and must stay writable, so the state gets a copy. */
function unshared(value: object, kind: Kind): object {
  if (!(value as { __v_raw?: unknown }).__v_raw) return value
  return isObject(kind) ? new (value.constructor as SetConstructor)(value as []) : copyFields(value)
}

/** Most commits stay within this many levels, and allocate nothing to look for a cycle. */
const SHALLOW = 8

/** One walk that replaces drafts by their values, seals handles and buffers, and freezes. */
class Settler {
  depth = 0
  ancestors: unknown[] | undefined
  steps = 0
  /** The results that were slow to get, so that an object at many paths is walked once. */
  slow: Map<object, object> | undefined

  constructor(
    readonly level: Settled,
    /** The transaction that is committing, whose copies can be finished in place. */
    readonly scope?: Scope,
  ) {}

  value(value: unknown): unknown {
    this.steps++
    if (!isObject(value)) return value
    const state = accessOf(value) as DraftState | undefined
    if (state) return this.draft(state)
    const literal = isLiteral(value)
    const kind = kindOf(value, literal)
    if (!kind) return this.atom(value)
    const known = isKnownSettled(value, this.level) ? value : this.slow?.get(value)
    if (known) return known

    this.enter(value)
    const { level, steps } = this
    let result: object = isObject(kind)
      ? kind.seal(value as Drafted, level, this.resolver())
      : (this.scan(value as Drafted, undefined, literal) ?? value)
    if (result === value) result = unshared(value, kind)
    this.depth--
    if (this.steps - steps > SLOW_SCAN) {
      // A later walk passes this in one step, so its parents need no note on its account.
      this.steps = steps
      // A collection's tokens remember its level; a note would only slow down its updates.
      if (!protocolOf(result)) noteSettled(result, level, widthOf(result, kind))
      if (level === UNCHECKED || result !== value) (this.slow ??= new Map()).set(value, result)
    }
    if (level === FROZEN) freeze(result)
    return result
  }

  draft(state: DraftState): unknown {
    const committing = state.scope === this.scope
    if (committing && state.result) return state.result
    state.scope.checkOpen()
    const { base, kind } = state
    if (kind === COPIED) {
      const value = settleCopy(state)
      if (!committing) return value
      development?.checkUnchanged(value)
      return (state.result = value)
    }
    this.enter(state)
    state.link?.catchUp()
    if (state.fresh) takeLateWrites(state)
    let result = isObject(kind)
      ? this.collection(state, kind, committing)
      : this.fields(state, committing)
    this.depth--
    if (result === base && state.fresh) result = unshared(base, kind)
    if (result !== base || state.fresh) publish(result, base, this.level)
    if (committing) state.result = result
    return result
  }

  private enter(container: object) {
    if (++this.depth > SHALLOW) checkDescent((this.ancestors ??= []), this.depth, container)
  }

  /**
   * Settles a collection's items: all, or those that came in during `scope`. A closure in the callers
   * would cost each of their calls an allocation.
   */
  private resolver(scope?: Scope) {
    return (item: unknown) => (!scope || scope.incoming?.has(item) ? this.value(item) : item)
  }

  private fields(state: DraftState, committing: boolean): object {
    const { base, copy, firstChild, children, lastKey } = state
    let result: Fields | undefined = committing ? copy : copy && copyFields(copy)
    if (state.fresh || state.mixed) result = this.scan(base, result, state.literal, state)
    if (firstChild !== undefined)
      result = this.field(base, result, state.firstKey, firstChild, state.literal)
    if (children)
      for (const [key, child] of children)
        result = this.field(base, result, key, child, state.literal)
    if (!result) return base
    const differs = !copy || (lastKey && !Object.is(result[lastKey], base[lastKey]))
    return differs || !sameFields(result, base) ? result : base
  }

  /** Settles one field, and gives the copy that holds it, if one has been needed so far. */
  private field(
    base: Fields,
    copy: Fields | undefined,
    key: unknown,
    child?: Child,
    literal?: boolean,
  ) {
    const before = child ? child.base : (copy ?? base)[key as string]
    if (!isObject(before)) return copy
    const after = child ? this.draft(child) : this.value(before)
    if (after !== before) (copy ??= copyFields(base, literal))[key as string] = after
    return copy
  }

  /** Settles every field that is not in the draft's side table and may be new. */
  private scan(base: Fields, copy: Fields | undefined, literal: boolean, state?: DraftState) {
    const source = copy ?? base
    if (development && this.level !== UNCHECKED && (!state || state.fresh)) {
      development.checkNewData(base, this.level === FROZEN)
    }
    const only = state && !state.fresh && state.scope.incoming
    if (Array.isArray(source)) {
      for (let index = 0; index < source.length; index++) {
        const item: unknown = source[index]
        if (!isObject(item) || (only && !only.has(item))) continue
        if (!hasChildAt(state, index)) copy = this.field(base, copy, index)
      }
      this.steps += source.length
      return copy
    }
    // `Reflect.ownKeys` takes many times as long as the two calls that a literal needs.
    if (literal) {
      for (const key in source) {
        this.steps++
        if (isObject(source[key]) && !hasChildAt(state, key)) copy = this.field(base, copy, key)
      }
    }
    for (const key of literal ? Object.getOwnPropertySymbols(source) : Reflect.ownKeys(source)) {
      this.steps++
      if ((key as symbol).description === 'solid-proxy') {
        refuse('A Solid store goes on changing. Store a copy: structuredClone(unwrap(value)).')
      }
      if (!hasChildAt(state, key)) copy = this.field(base, copy, key)
    }
    return copy
  }

  private collection(state: DraftState, protocol: NativeProtocol, committing: boolean): object {
    const { base, copy, fresh, firstChild, children, scope } = state
    // The most common commit of all has read one item and nothing else.
    if (firstChild && !children && !copy && !fresh && !state.mixed && protocol.replaced) {
      const value = this.draft(firstChild)
      if (value === firstChild.base) return base
      return protocol.replaced(base, state.firstKey, value, this.level)
    }
    let handle = committing ? copy : copy && (protocol.edit(copy) as Drafted)
    if (firstChild) handle = this.entry(state, handle, state.firstKey, firstChild)
    if (children)
      for (const [key, child] of children) handle = this.entry(state, handle, key, child!)
    const resolve = fresh || state.mixed ? this.resolver(fresh ? undefined : scope) : undefined
    if (handle) {
      const result = protocol.seal(handle, this.level, resolve)
      if (!copy || !protocol.same(result, base)) return result
    }
    return resolve && (fresh || !handle) ? protocol.seal(base, this.level, resolve) : base
  }

  /** Settles one value of a collection, and gives the handle that holds it, if one has been needed. */
  private entry(state: DraftState, handle: Drafted | undefined, key: unknown, child: DraftState) {
    const protocol = state.kind as NativeProtocol
    const value = this.draft(child)
    if (value !== child.base) {
      protocol.set((handle ??= protocol.edit(state.base) as Drafted), key, value)
    }
    return handle
  }

  private atom(value: object): object {
    if (this.level !== UNCHECKED) development?.checkUnchanged(value)
    if (this.level === FROZEN && !isOpaque(value)) {
      if (tagOf(value) === 'Date') freeze(value)
      development?.published.add(value)
    }
    return this.level !== UNCHECKED && Scope.open
      ? replaceHiddenDrafts(value, this.resolver())
      : value
  }
}

/**
 * The value with no draft, handle or editable buffer in it, and frozen at the level `FROZEN`.
 * Whatever holds one of those is copied. Costs what has not been settled before.
 */
export function settle<T>(value: T, level: Settled, committing?: DraftState): T {
  const settler = new Settler(level, committing?.scope)
  try {
    return (committing ? settler.draft(committing) : settler.value(value)) as T
  } catch (error) {
    checkOverflow(error)
    throw error
  }
}
