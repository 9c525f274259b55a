import {
  checkIndex,
  isObject,
  VarveError,
  type Collection,
  type Protocol,
  type Settled,
} from '@varve/collections/protocol'
import { copyFields, putField } from './fields'
import { ARRAY, isLiteral, kindOf, RECORD, type Fields, type Kind } from './kind'

export type Path = readonly unknown[]

function entryOf(parent: object, kind: Kind, key: unknown): unknown {
  if (isObject(kind)) return kind.get(parent as Collection, key)
  return Object.hasOwn(parent, key as string) ? (parent as Fields)[key as string] : undefined
}

/** The value one step in, or `undefined`. Never one that is inherited from a prototype. */
export function readKey(parent: unknown, key: unknown): unknown {
  const kind = isObject(parent) && kindOf(parent)
  return kind ? entryOf(parent, kind, key) : undefined
}

/** `readKey`, but `undefined` where a sorted map cannot even look for such a key. */
export function readKeyIfOrderable(parent: unknown, key: unknown): unknown {
  try {
    return readKey(parent, key)
  } catch {
    return undefined
  }
}

export const readPath = (root: unknown, path: Path): unknown => path.reduce(readKey, root)

/** A string that could pass for a number is quoted, since the two are different keys of a map. */
const showKey = (key: unknown) =>
  isObject(key)
    ? '(object)'
    : typeof key === 'string' && !Number.isNaN(+key)
      ? `"${key}"`
      : String(key)

/** A path as error messages show it. */
export const showPath = (path: Path): string => `[${path.map(showKey).join(', ')}]`

/** The kind of `parent`, which is at `path[depth]`'s place. Throws if that key cannot be set in it. */
export function writableKind(parent: unknown, path: Path, depth: number, literal?: boolean): Kind {
  const kind = isObject(parent) && kindOf(parent, literal)
  if (!kind || (isObject(kind) && kind.kind === 'set')) {
    const fault = parent === undefined ? 'is missing' : 'is not an object, array, vector or map'
    throw new VarveError(
      'missing-path',
      `Cannot set ${showPath(path)}: ${showPath(path.slice(0, depth))} ${fault}.`,
    )
  }
  if (kind === ARRAY || (isObject(kind) && kind.kind === 'sequence')) {
    const size = (parent as unknown[]).length ?? (parent as Collection).size
    const index = path[depth] as number
    // The message is dear to make.
    if (!(Number.isInteger(index) && index >= 0 && index <= size)) {
      checkIndex(`Cannot set ${showPath(path)}`, index, size, size)
    }
  }
  return kind
}

/** Sets a key in a handle, adding it if it is new. One past a sequence's end appends. */
export function putEntry(kind: Kind & object, handle: Collection, key: unknown, value: unknown) {
  const { insert = kind.set } = kind as Partial<Protocol>
  ;(kind.has(handle, key) ? kind.set : insert).call(kind, handle, key, value)
}

/**
 * `root` with a value at a path, copying only the containers on the way, each of which passes
 * through `finish`. `level` is how far `root` and `value` have been settled.
 */
export function writePath(
  root: unknown,
  path: Path,
  value: unknown,
  level: Settled,
  finish: (copy: object, original: object, level: Settled) => object,
  depth = 0,
): unknown {
  if (depth === path.length) return value
  const literal = isObject(root) && isLiteral(root)
  const kind = writableKind(root, path, depth, literal)
  const parent = root as Collection
  const key = path[depth] as string
  const before = entryOf(parent, kind, key)
  const after = writePath(before, path, value, level, finish, depth + 1)
  if (
    Object.is(before, after) &&
    (after !== undefined || (isObject(kind) ? kind.has(parent, key) : Object.hasOwn(parent, key)))
  ) {
    return parent
  }
  if (isObject(kind)) {
    if (before !== undefined && kind.replaced) {
      return finish(kind.replaced(parent, key, after, level), parent, level)
    }
    const handle = kind.edit(parent)
    putEntry(kind, handle, key, after)
    return finish(kind.seal(handle, level), parent, level)
  }
  // A class's setter would run on a shallow copy, and could write to what the old state shares.
  const isInherited = before === undefined && key in parent && !Object.hasOwn(parent, key)
  if (kind === RECORD && isInherited && !(key in {})) {
    throw new VarveError(
      'missing-path',
      `Cannot set ${showPath(path)}: it is not a field. Use update().`,
    )
  }
  const copy = copyFields(parent, literal)
  putField(copy, key, after)
  return finish(copy, parent, level)
}

export const isSameKey = (a: unknown, b: unknown) =>
  Object.is(a, b) ||
  (typeof a === 'number' ? String(a) === b : typeof b === 'number' && String(b) === a)

export const startsWith = (path: Path, start: Path) =>
  start.length <= path.length && start.every((key, depth) => isSameKey(key, path[depth]))
