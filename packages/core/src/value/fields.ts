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
  for (const key in record) count += key === '__proto__' ? FEW_KEYS + 1 : 1
  return count
}

/** A writable shallow copy of an array or a record, with the same prototype. */
export function copyFields(source: object, literal?: boolean): Fields {
  if (Array.isArray(source)) {
    // `slice` is many times slower on a frozen array, but a spread would fill holes.
    const spreads = Object.isFrozen(source) && !includes.call(source, undefined)
    return (spreads && source.constructor === Array ? [...source] : slice.call(source)) as never
  }
  const prototype = literal ? Object.prototype : Reflect.getPrototypeOf(source)
  const width = prototype === Object.prototype ? Object.getOwnPropertyNames(source).length : NaN
  if (width <= FEW_KEYS && countKeys(source) === width) return Object.assign({}, source) as Fields
  let names = width >= 0 && Object.keys(source)
  // A spread would drop the fields that are not enumerable.
  if (names && names.length !== width) names = false
  if (names && width <= MANY_KEYS) return { ...source }
  // With no prototype yet, a wide copy starts as a dictionary, and no key meets an inherited setter.
  const copy = Object.create(names ? null : prototype) as Fields
  if (names) for (const name of names) copy[name] = (source as Fields)[name]
  for (const key of names ? Object.getOwnPropertySymbols(source) : Reflect.ownKeys(source)) {
    const { enumerable } = Object.getOwnPropertyDescriptor(source, key)!
    define(copy, key, (source as Fields)[key], enumerable)
  }
  return Object.setPrototypeOf(copy, prototype) as Fields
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
