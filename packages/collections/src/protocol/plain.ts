const IMMERABLE = Symbol.for('immer-draftable')

// One set for every copy of the package in a program, so that they agree on what is opaque.
// It is looked up once, because every draft asks it and the global object is slow to read.
type Shared = Record<symbol, { values?: WeakSet<object> }>
const registry = /* @__PURE__ */ (() =>
  ((globalThis as Shared)[Symbol.for('varve.opaque')] ??= {}))()

export const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null

/**
 * Marks an object that Varve never drafts, freezes or looks into, and returns it. O(1).
 *
 * @example
 * const store = createStore({ canvas: opaque(document.createElement('canvas')) })
 */
export function opaque<T>(value: T): T {
  if (isObject(value)) (registry.values ??= new WeakSet()).add(value)
  return value
}

/** Whether a value is a React element or component type. Data from outside cannot hold the symbol. */
export const isReactValue = (value: object): boolean =>
  typeof (value as { $$typeof?: unknown }).$$typeof === 'symbol'

export const isOpaque = (value: object): boolean =>
  !!registry.values?.has(value) || isReactValue(value)

/** An object literal from any realm, or an object with no prototype. */
export function isPlainObject(value: object): boolean {
  const prototype: unknown = Reflect.getPrototypeOf(value)
  return prototype === Object.prototype || !prototype || !Reflect.getPrototypeOf(prototype)
}

type Marked = { [IMMERABLE]?: unknown; constructor?: { [IMMERABLE]?: unknown } }

/** An object whose fields are state: a plain one, or one of a class marked `immerable`. */
export const isRecord = (value: object): value is Record<PropertyKey, unknown> =>
  isPlainObject(value) ||
  !!((value as Marked)[IMMERABLE] ?? (value as Marked).constructor?.[IMMERABLE])
