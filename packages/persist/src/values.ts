import {
  contentsOf,
  deserialize,
  diff,
  serialize,
  type Contents,
  type SerializeOptions,
} from '@varve/core'

export type Path = readonly unknown[]

export const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null

export const valueAt = (root: unknown, path: Path): unknown =>
  path.reduce((parent, key) => contentsOf(parent)?.get(key), root)

/** A text that equal values share. A value that cannot be stored stands for itself. */
function fingerprint(value: unknown, options: SerializeOptions): unknown {
  try {
    return serialize(value, options)
  } catch {
    return value
  }
}

/** Whether two values would be stored alike. Skips what they share. */
export function equal(a: unknown, b: unknown, options: SerializeOptions): boolean {
  if (Object.is(a, b)) return true
  if (!isObject(a) || !isObject(b)) return false
  const patches = diff(a, b)
  // `diff` goes by identity for class instances and object keys, which storage does not keep.
  const mayBeCopies = patches.every(
    (patch) =>
      patch.path.some(isObject) ||
      (patch.op === 'replace' && isObject(patch.value) && !contentsOf(patch.value)),
  )
  return !patches.length || (mayBeCopies && fingerprint(a, options) === fingerprint(b, options))
}

/** Whether a copy of an object key finds its entry, as it does in a sorted collection. */
export function findsCopies(contents: Contents, options: SerializeOptions): boolean {
  const key = contents.entries().next().value?.[0] as unknown
  return isObject(key) && contents.has(deserialize(serialize(key, options), options))
}
