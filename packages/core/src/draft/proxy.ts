import { DRAFT, INSPECT, isObject, refuse } from '@varve/collections/protocol'
import { ARRAY } from '../value/kind'
import { arrayMethods } from './array-methods'
import { childAt } from './children'
import { development } from './development'
import { showDraft } from './display'
import { takeLateWriteAt } from './late-writes'
import type { Drafted, DraftState } from './state'

interface Target {
  state: DraftState
}

function refuseChange(): never {
  refuse(
    'A draft cannot be frozen or given an accessor or a prototype. Use current(draft) for a plain value.',
  )
}

export const traps: ProxyHandler<Target> = {
  get({ state }, key, draft) {
    if (key === DRAFT) return state
    if (state.copiedFrom) takeLateWriteAt(state, key)
    const source = state.peek()
    // Only a class has inherited accessors, which must run on the draft. The rest skip the test.
    const mayInherit = key === '__proto__' || (!state.literal && state.kind !== ARRAY)
    if (mayInherit && !Object.hasOwn(source, key)) {
      return key === '__proto__' ? undefined : Reflect.get(source, key, draft)
    }
    const value = source[key]
    if (isObject(value)) return state.childWith(key, value)
    return (typeof value === 'function' && state.kind === ARRAY && arrayMethods.get(key)) || value
  },
  set({ state }, key, value, draft) {
    if (state.copiedFrom) takeLateWriteAt(state, key)
    const source = state.peek()
    const isClass = !state.literal && state.kind !== ARRAY
    if (isClass && key !== '__proto__' && key in source && !Object.hasOwn(source, key)) {
      // A setter runs on the draft. An inherited field comes back to `defineProperty`.
      return Reflect.set(source, key, value, draft)
    }
    const old = source[key]
    // Only saves the copy, so `===` can go first, though it leaves NaN to the commit.
    if (
      old === value &&
      Object.is(old, value) &&
      Object.hasOwn(source, key) &&
      !childAt(state, key)
    ) {
      state.scope.writes++
      development?.checkUnchanged(value)
    } else {
      state.assign(key, value)
    }
    return true
  },
  defineProperty({ state }, key, descriptor) {
    if (!('value' in descriptor)) refuseChange()
    state.assign(key, descriptor.value)
    return true
  },
  deleteProperty: ({ state }, key) => Reflect.deleteProperty(state.writeAt(key), key),
  has: ({ state }, key) => key in state.peek(),
  ownKeys: ({ state }) => Reflect.ownKeys(state.peek()),
  getOwnPropertyDescriptor({ state }, key) {
    const source = state.peek()
    const own = Reflect.getOwnPropertyDescriptor(source, key)
    if (!own) return undefined
    const { enumerable } = own
    const value = source[key]
    // `Object.keys` asks for every descriptor, so an object is drafted only if it is then read.
    return isObject(value)
      ? { enumerable, configurable: true, get: () => state.child(key) }
      : {
          enumerable,
          configurable: state.kind !== ARRAY || key !== 'length',
          writable: true,
          value,
        }
  },
  getPrototypeOf: ({ state }) => Object.getPrototypeOf(state.base) as object | null,
  setPrototypeOf: refuseChange,
  preventExtensions: refuseChange,
}

/** The engine searches the target after each trap, so it has as few properties as it can. */
class RecordTarget {
  declare state: DraftState

  constructor(state: DraftState) {
    this.state = state
  }

  get [INSPECT]() {
    return showDraft
  }
}

function targetFor(state: DraftState): Target {
  if (state.kind !== ARRAY) return new RecordTarget(state)
  // A proxy is an array only if its target is one.
  const target = [] as unknown as Target & { [INSPECT]: unknown }
  target.state = state
  target[INSPECT] = showDraft
  return target
}

/** The draft of a record or an array. */
export const proxyDraft = (state: DraftState) =>
  new Proxy(development?.displayTarget(state) ?? targetFor(state), traps) as unknown as Drafted
