import { DRAFT, INSPECT, isObject, VarveError } from '@varve/collections/protocol'
import { ARRAY } from '../value/kind'
import { arrayMethods } from './array-methods'
import { settle } from './settle'
import type { Container, DraftState } from './state'

interface Target {
  state: DraftState
}

// Node's console.log reads this from the target, past the traps, and calls it on the proxy.
function show(this: unknown) {
  return stateIn(this).scope.ended ? '[ended draft]' : settle(this, 0)
}

const stateIn = (draft: unknown) => (draft as { [DRAFT]: DraftState })[DRAFT]

function refuse(): never {
  throw new VarveError(
    'invalid-argument',
    'A draft cannot be frozen or given an accessor or a prototype. Use current(draft) for a plain value.',
  )
}

const traps: ProxyHandler<Target> = {
  get({ state }, key, draft) {
    if (key === DRAFT) return state
    const source = state.peek()
    if (Object.hasOwn(source, key)) return state.child(key)
    if (key === '__proto__') return undefined
    return (state.kind === ARRAY && arrayMethods.get(key)) || Reflect.get(source, key, draft)
  },
  set({ state }, key, value, draft) {
    const source = state.peek()
    if (Object.hasOwn(source, key)) {
      // Saves the copy, and keeps `push`, which sets the length that it has just made, cheap.
      if (Object.is(source[key], value) && !state.childAt(key)) return (state.scope.wrote = true)
    } else if (key in source && key !== '__proto__') {
      // A class's setter runs on the draft. An inherited field comes back to `defineProperty`.
      return Reflect.set(source, key, value, draft)
    }
    state.assign(key, value)
    return true
  },
  defineProperty({ state }, key, descriptor) {
    if (!('value' in descriptor)) refuse()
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
  setPrototypeOf: refuse,
  preventExtensions: refuse,
}

/** The draft of a record or an array. */
export function proxyDraft(state: DraftState): Container {
  // A proxy is an array only if its target is one.
  const target = (state.kind === ARRAY ? [] : {}) as Target & { [INSPECT]: unknown }
  target.state = state
  target[INSPECT] = show
  return new Proxy(target, traps) as unknown as Container
}
