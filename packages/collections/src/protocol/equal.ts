import { builtInOf, equalBuiltIns, tagOf } from './built-ins'
import { checkDescent, checkOverflow } from './errors'
import { isObject, isOpaque, isRecord } from './plain'
import { protocolOf } from './protocol'

// Shared by nested calls, which reach each other through the `equals` methods of collections.
let depth = 0
const ancestors: unknown[] = []

function equalNatives(a: object, b: object): boolean {
  const [left, right] = [a, b] as [Map<unknown, unknown>, Map<unknown, unknown>]
  return (
    tagOf(a) === tagOf(b) &&
    left.size === right.size &&
    [...left.entries()].every(
      ([key, value]) => right.has(key) && (!right.get || deepEqual(value, right.get(key))),
    )
  )
}

/** False for a subclass with methods or getters, which may stand for private state. */
function showsAll(value: object): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null
  const type = prototype?.constructor
  return (
    !type ||
    !!builtInOf(value) ||
    type === Reflect.get(globalThis, type.name) ||
    (Reflect.ownKeys(prototype).length < 2 && showsAll(prototype))
  )
}

/** What an error holds, as `serialize` stores it. */
function partsOf(error: Error) {
  const { name, message, cause, errors } = error as AggregateError
  return [name, message, cause, errors, { ...error }]
}

function equalInstances(a: object, b: object): boolean {
  const tag = tagOf(a)
  if (tag === 'Map' || tag === 'Set') return equalNatives(a, b)
  if (tag !== 'Date' && !showsAll(a) && !showsAll(b)) return false
  return a instanceof Error && b instanceof Error
    ? equalContents(partsOf(a), partsOf(b))
    : equalBuiltIns(a, b)
}

function equalContents(a: object, b: object): boolean {
  if (protocolOf(a)) return (a as { equals(other: unknown): boolean }).equals(b)
  if (Array.isArray(a)) {
    return (
      Array.isArray(b) &&
      a.length === b.length &&
      a.findIndex((item, index) => !deepEqual(item, b[index])) < 0
    )
  }
  if (!isRecord(a)) return equalInstances(a, b)
  if (!isRecord(b)) return false
  const keys = Reflect.ownKeys(a)
  return (
    keys.length === Reflect.ownKeys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && deepEqual(a[key], b[key]))
  )
}

/**
 * Compares by contents, those of errors, binary data, dates, URLs and patterns included. Opaque
 * values and instances of the app's unmarked classes compare by identity.
 */
export function deepEqual(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true
  if (!isObject(a) || !isObject(b) || isOpaque(a) || isOpaque(b)) return false
  try {
    checkDescent(ancestors, ++depth, a, b)
    return equalContents(a, b)
  } catch (error) {
    checkOverflow(error)
    throw error
  } finally {
    // The list must not keep the values alive.
    ancestors[2 * depth] = ancestors[2 * depth + 1] = undefined
    depth--
  }
}
