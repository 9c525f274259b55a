import {
  DRAFT,
  INSPECT,
  protocolOf,
  refuse,
  reveal,
  UNCHECKED,
  UNCLONEABLE,
} from '@varve/collections/protocol'
import type { NativeProtocol } from '../value/native'
import { development } from './development'
import { settle } from './settle'
import type { Drafted, DraftState } from './state'

type DraftClass = new (state: DraftState) => object
type Method = (state: DraftState, ...args: never[]) => unknown

const call = (receiver: unknown, name: string | symbol, args: unknown[]) =>
  (receiver as Record<string | symbol, (...args: unknown[]) => unknown>)[name]!(...args)

/** What a method does on a draft, by the collection's rules. `undefined` leaves it as it is. */
function methodFor({ drafts }: NativeProtocol, name: string | symbol): Method | undefined {
  const listed = (names?: string) => names?.split(' ').includes(name as string)
  if (Object.hasOwn(drafts.methods, name)) return drafts.methods[name] as unknown as Method
  if (listed(drafts.inherited)) return undefined
  if (listed(drafts.edits)) return (state, ...args) => call(state.write(args), name, args)
  if (listed(drafts.bulkEdits)) {
    return (state, ...args) => {
      state.fresh = true
      return call(state.write(), name, args)
    }
  }
  if (name === INSPECT || listed('snapshot edit clone')) {
    return (state, ...args) => call(settle(state.draft, UNCHECKED), name, args)
  }
  return (state, ...args) => call(state.read(), name, args)
}

/** The one entry that the draft of a native Map or Set really has, so that `structuredClone` throws. */
const IN_PLACE_OF_ENTRIES = /* @__PURE__ */ Symbol('Varve draft: take current(draft)')

/** A draft is a real Map or Set, since libraries such as lodash skip the entries of any other. */
const nativeDraftClass = (Native: MapConstructor) =>
  class NativeDraft extends Native<unknown, unknown> {
    readonly #state: DraftState
    constructor(state: DraftState) {
      super()
      // React Native compiles `super()` to make whatever `constructor` names, which is the native class.
      Object.setPrototypeOf(this, NativeDraft.prototype)
      this.#state = state
      const { set, add = set } = Native.prototype as Map<unknown, unknown> & { add?: never }
      add.call(this, IN_PLACE_OF_ENTRIES, undefined)
    }
    get [DRAFT]() {
      return this.#state
    }
  }

const ownDraftClass = () =>
  class {
    // Test tools compare a draft with a collection, so both have the same own properties.
    readonly _varve = UNCLONEABLE
    readonly #state: DraftState
    constructor(state: DraftState) {
      this.#state = state
      reveal?.items(this)
    }
    get [DRAFT]() {
      return this.#state
    }
  }

function refuseAssignment(name: string, key: PropertyKey): never {
  refuse(
    `Assigning to "${String(key)}" does not edit a draft of ${name}. Call one of its methods, such as replace, set, truncate or clear.`,
  )
}

/** Builds the class of a collection's drafts: an instance of the collection, with every method guarded. */
function draftClassFor(protocol: NativeProtocol, base: object): DraftClass {
  const type = base.constructor as MapConstructor
  const prototype: object = type.prototype
  const Draft = protocolOf(base) ? ownDraftClass() : nativeDraftClass(type)
  type Instance = InstanceType<typeof Draft>
  const drafted: object = Draft.prototype
  const define = (name: string | symbol, descriptor: PropertyDescriptor) =>
    Object.hasOwn(drafted, name) || Object.defineProperty(drafted, name, descriptor)
  const guarded = (method: Method, isVariadic?: boolean) =>
    function (this: Instance, ...args: never[]) {
      const state = this[DRAFT]
      state.scope.checkOpen()
      const result = isVariadic ? method(state, args as never) : method(state, ...args)
      return result && result === state.copy ? this : result
    }

  Object.defineProperty(drafted, 'constructor', { value: type })
  // React Native compiles a field to an assignment, which must not reach the proxy below.
  define('_varve', { writable: true })
  const { variadic = {} } = protocol.drafts
  for (let owner = prototype; Reflect.getPrototypeOf(owner); owner = Object.getPrototypeOf(owner)) {
    for (const name of Reflect.ownKeys(owner) as string[]) {
      const descriptor = Object.getOwnPropertyDescriptor(owner, name)!
      const isVariadic = Object.hasOwn(variadic, name)
      const method = isVariadic
        ? (variadic[name] as Method)
        : typeof descriptor.value === 'function' && methodFor(protocol, name)
      if (method) {
        define(name, { value: guarded(method, isVariadic) })
      } else if (name === 'size') {
        define(name, {
          get(this: Instance) {
            return this[DRAFT].peek().size
          },
          set: () => refuseAssignment(protocol.name, name),
        })
      } else {
        define(name, descriptor)
      }
    }
  }
  // Every name that the collection has is now on the class, so only others, such as an index or
  // `length`, reach this proxy.
  const set = (_: object, key: PropertyKey) => refuseAssignment(protocol.name, key)
  Object.setPrototypeOf(drafted, new Proxy(Object.create(prototype) as object, { set }))
  return Draft
}

const draftClasses = /* @__PURE__ */ new WeakMap<object, DraftClass>()

/** The draft of a collection, a buffer, or a native Map or Set. It needs no proxy of its own. */
export function collectionDraft(state: DraftState): Drafted {
  const type = state.base.constructor
  let Draft = draftClasses.get(type)
  if (!Draft) {
    Draft = draftClassFor(state.kind as NativeProtocol, state.base)
    draftClasses.set(type, Draft)
  }
  const draft = new Draft(state)
  development?.labelCollectionDraft(draft, state)
  return draft as Drafted
}
