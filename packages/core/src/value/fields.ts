import { isObject, isPlainObject } from '@varve/collections/protocol'
import type { Fields } from './kind'

const define = (target: object, key: PropertyKey, value: unknown, enumerable = true) =>
  Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true })

/** Sets an own property, never through an inherited setter such as `__proto__`. */
export function putField(target: Fields, key: PropertyKey, value: unknown) {
  if (key === '__proto__') define(target, key, value)
  else target[key] = value
}

/** A writable shallow copy of an array or a record, with the same prototype. */
export function copyFields(source: object, literal?: boolean): Fields {
  if (literal) return { ...source }
  if (Array.isArray(source)) return source.slice() as unknown as Fields
  const prototype = Reflect.getPrototypeOf(source)
  if (prototype === Object.prototype) return { ...source }
  const copy = Object.create(prototype) as Fields
  for (const key of Reflect.ownKeys(source)) {
    const { enumerable } = Object.getOwnPropertyDescriptor(source, key)!
    define(copy, key, (source as Fields)[key], enumerable)
  }
  return copy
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

/** Whether two values are the same, or plain arrays or objects with the same members. O(members). */
export const shallowEqual = (a: unknown, b: unknown): boolean =>
  Object.is(a, b) ||
  (isObject(a) &&
    isObject(b) &&
    (Array.isArray(a) ? Array.isArray(b) : isPlainObject(a) && isPlainObject(b)) &&
    sameFields(a, b))
