import { checkDescent, checkOverflow } from './errors'
import { isObject, isOpaque, isRecord } from './plain'
import { protocolOf } from './protocol'

// Shared by nested calls, which reach each other through the `equals` methods of collections.
let depth = 0
const ancestors: unknown[] = []

/** False for a subclass with methods or getters, which may stand for private state. */
function showsAll(value: object): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null
  const type = prototype?.constructor
  return (
    !type ||
    type === Reflect.get(globalThis, type.name) ||
    (Reflect.ownKeys(prototype).length < 2 && showsAll(prototype))
  )
}

/** What an error, a pattern, an address or binary data holds, as `serialize` stores it. */
function partsOf(value: object): unknown[] | undefined {
  const tag = Object.prototype.toString.call(value)
  if (value instanceof Error) {
    const { name, message, cause, errors } = value as AggregateError
    return [name, message, cause, errors, { ...value }]
  }
  if (/ (RegExp|URL|URLSearchParams)]/.test(tag)) return [tag, (value as URL).toString()]
  const { buffer = value } = value as Partial<DataView>
  if (buffer instanceof ArrayBuffer && (buffer === value || ArrayBuffer.isView(value))) {
    const view = value as DataView
    // A buffer that was transferred away has no length, and cannot be viewed.
    return [
      tag,
      buffer.byteLength &&
        view.byteLength &&
        new Uint8Array(buffer, view.byteOffset, view.byteLength),
    ]
  }
}

function equalInstances(a: object, b: object): boolean {
  if (!showsAll(a) && !showsAll(b)) return false
  if (a instanceof Uint8Array && b instanceof Uint8Array) {
    return a.length === b.length && a.every((byte, index) => byte === b[index])
  }
  const parts = partsOf(a)
  return !!parts && equalContents(parts, partsOf(b) ?? [])
}

function equalContents(a: object, b: object): boolean {
  if (protocolOf(a)) return (a as { equals(other: unknown): boolean }).equals(b)
  if (a instanceof Date) return b instanceof Date && Object.is(+a, +b)
  if (a instanceof Map || a instanceof Set) {
    const other = b as typeof a
    return (
      b instanceof a.constructor &&
      a.size === other.size &&
      [...a.entries()].every(
        ([key, value]) =>
          other.has(key) && (other instanceof Set || deepEqual(value, other.get(key))),
      )
    )
  }
  if (Array.isArray(a)) {
    return (
      Array.isArray(b) &&
      a.length === b.length &&
      a.findIndex((item, index) => !deepEqual(item, b[index])) < 0
    )
  }
  if (!isRecord(a) || !isRecord(b)) return equalInstances(a, b)
  const keys = Reflect.ownKeys(a)
  return (
    keys.length === Reflect.ownKeys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && deepEqual(a[key], b[key]))
  )
}

/** Compares by contents. Opaque values and instances of the app's unmarked classes go by identity. */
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
