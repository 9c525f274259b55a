import { DRAFT, INSPECT, reveal, UNCLONEABLE } from '@varve/collections/protocol'
import type { NativeProtocol } from '../value/native'
import { settle } from './settle'
import type { Container, DraftState } from './state'

type DraftClass = new (state: DraftState) => object
type Method = (state: DraftState, ...args: unknown[]) => unknown

const call = (receiver: unknown, name: string | symbol, args: unknown[]) =>
  (receiver as Record<string | symbol, (...args: unknown[]) => unknown>)[name]!(...args)

/** What a method does on a draft, by the collection's rules. `undefined` leaves it as it is. */
function methodFor({ drafts }: NativeProtocol, name: string | symbol): Method | undefined {
  const listed = (names?: string) => names?.split(' ').includes(name as string)
  if (Object.hasOwn(drafts.methods, name)) {
    return drafts.methods[name] as unknown as Method
  }
  if (listed(drafts.inherited)) return undefined
  if (listed(drafts.edits)) return (state, ...args) => call(state.write(args), name, args)
  if (listed(drafts.bulkEdits)) {
    return (state, ...args) => {
      state.fresh = true
      return call(state.write(), name, args)
    }
  }
  if (name === INSPECT || listed('snapshot edit clone')) {
    return (state, ...args) => call(settle(state.draft, 0), name, args)
  }
  return (state, ...args) => {
    const contents = state.read()
    // A native Set's handle is a Map, which lacks the set algebra.
    return call(name in contents ? contents : new Set(state.draft), name, args)
  }
}

/** Builds the class of a collection's drafts: an instance of the collection, with every method guarded. */
function draftClassFor(protocol: NativeProtocol, prototype: object): DraftClass {
  class CollectionDraft {
    readonly #state: DraftState
    declare _varve?: unknown
    constructor(state: DraftState) {
      this.#state = state
      // Test tools compare a draft with a collection, so both have the same own properties.
      if ('_varve' in state.base) {
        this._varve = UNCLONEABLE
        reveal?.items(this)
      }
    }
    get [DRAFT]() {
      return this.#state
    }
  }
  const drafted = Object.setPrototypeOf(CollectionDraft.prototype, prototype) as object
  const define = (name: string | symbol, descriptor: PropertyDescriptor) =>
    Object.hasOwn(drafted, name) || Object.defineProperty(drafted, name, descriptor)

  Object.defineProperty(drafted, 'constructor', { value: prototype.constructor })
  for (let owner = prototype; Reflect.getPrototypeOf(owner); owner = Object.getPrototypeOf(owner)) {
    for (const name of Reflect.ownKeys(owner)) {
      const { value, get } = Object.getOwnPropertyDescriptor(owner, name)!
      const method = typeof value === 'function' && methodFor(protocol, name)
      if (method) {
        define(name, {
          value(this: CollectionDraft, ...args: unknown[]) {
            const state = this[DRAFT]
            state.scope.checkOpen()
            const result = method(state, ...args)
            return result && result === state.copy ? this : result
          },
        })
      } else if (get && typeof name === 'string') {
        define(name, {
          get(this: CollectionDraft) {
            return this[DRAFT].peek()[name]
          },
        })
      }
    }
  }
  return CollectionDraft
}

const draftClasses = /* @__PURE__ */ new WeakMap<object, DraftClass>()

/** The draft of a collection, a buffer, or a native Map or Set. It needs no proxy. */
export function collectionDraft(state: DraftState): Container {
  const type = state.base.constructor
  let Draft = draftClasses.get(type)
  if (!Draft) {
    Draft = draftClassFor(state.kind as NativeProtocol, type.prototype as object)
    draftClasses.set(type, Draft)
  }
  return new Draft(state) as Container
}
