import type { Fields } from './kind'

const define = (target: object, key: PropertyKey, value: unknown, enumerable = true) =>
  Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true })

/** Sets an own property, never through an inherited setter such as `__proto__`. */
export function putField(target: Fields, key: PropertyKey, value: unknown) {
  if (key === '__proto__') define(target, key, value)
  else target[key] = value
}

/** Up to this many keys, `Object.assign` beats a spread, and its copies all share one hidden class. */
const FEW_KEYS = 8

/** Past this many keys, a spread is slower than filling a dictionary. */
const MANY_KEYS = 256

// An array may have properties of its own by these names.
const { includes, slice } = Array.prototype

/** The enumerable keys. `__proto__` counts as too many, since assigning it would run a setter. */
function countKeys(record: object): number {
  let count = 0
  for (const key in record) count += key === '__proto__' ? MANY_KEYS + 1 : 1
  return count
}

function defineAll(copy: Fields, source: object, keys: PropertyKey[]): Fields {
  for (const key of keys) {
    const { enumerable } = Object.getOwnPropertyDescriptor(source, key)!
    define(copy, key, (source as Fields)[key], enumerable)
  }
  return copy
}

/** Their names are all enumerable, which takes longer to find out than the copy takes. */
let wideCopies: WeakSet<object> | undefined

function copyWide(source: object, names: string[]): Fields {
  // With no prototype yet, the copy starts as a dictionary, and no key meets an inherited setter.
  const copy = Object.create(null) as Fields
  for (const name of names) copy[name] = (source as Fields)[name]
  defineAll(copy, source, Object.getOwnPropertySymbols(source))
  ;(wideCopies ??= new WeakSet()).add(copy)
  return Object.setPrototypeOf(copy, Object.prototype) as Fields
}

/** A writable shallow copy of an array or a record, with the same prototype. */
export function copyFields(source: object, literal?: boolean): Fields {
  if (Array.isArray(source)) {
    // `slice` is many times slower on a frozen array, but a spread would fill holes.
    const spreads = Object.isFrozen(source) && !includes.call(source, undefined)
    return (spreads && source.constructor === Array ? [...source] : slice.call(source)) as never
  }
  const prototype = literal ? Object.prototype : Reflect.getPrototypeOf(source)
  if (prototype !== Object.prototype) {
    return defineAll(Object.create(prototype) as Fields, source, Reflect.ownKeys(source))
  }
  if (wideCopies?.has(source)) return copyWide(source, Object.keys(source))
  const names = Object.getOwnPropertyNames(source)
  const isWide = names.length > MANY_KEYS
  // Each of the quicker ways would drop the fields that are not enumerable.
  if ((isWide ? Object.keys(source).length : countKeys(source)) !== names.length) {
    return defineAll({}, source, Reflect.ownKeys(source))
  }
  if (isWide) return copyWide(source, names)
  return names.length <= FEW_KEYS ? (Object.assign({}, source) as Fields) : { ...source }
}

/** Whether two arrays or two records have the same keys, in any order, with the same values. */
export function sameFields(a: object, b: object): boolean {
  const sameAt = (key: PropertyKey) => {
    const value = (a as Fields)[key]
    return (
      Object.is(value, (b as Fields)[key]) &&
      (value !== undefined || Object.hasOwn(a, key) === Object.hasOwn(b, key))
    )
  }
  if (Array.isArray(a)) return sameAt('length') && a.findIndex((_, index) => !sameAt(index)) < 0
  const keys = Reflect.ownKeys(a)
  return keys.length === Reflect.ownKeys(b).length && keys.every(sameAt)
}
