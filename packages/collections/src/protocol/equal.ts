import { checkDepth } from './errors'
import { isObject, isOpaque, isRecord } from './plain'
import { protocolOf } from './protocol'

// Shared by nested calls, which reach each other through the `equals` methods of collections.
let depth = 0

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
  if (!isRecord(a) || !isRecord(b)) return false
  const keys = Reflect.ownKeys(a)
  return (
    keys.length === Reflect.ownKeys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && deepEqual(a[key], b[key]))
  )
}

/** Compares by contents. Opaque values and instances of unmarked classes compare by identity. */
export function deepEqual(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true
  if (!isObject(a) || !isObject(b) || isOpaque(a) || isOpaque(b)) return false
  try {
    checkDepth(++depth)
    return equalContents(a, b)
  } finally {
    depth--
  }
}
