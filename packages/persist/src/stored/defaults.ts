// A default that stored data lacks is either new to the app or was deleted by the user. To tell
// which, each record lists the paths of the defaults that its state lacks. Most lists are empty.
import { applyPatches, contentsOf, type Patch } from '@varve/core'
import { createLike, isObject, protocolOf } from '@varve/core/internal'
import { BREAK, runNow, type Task } from '../task'
import { keyed, valueAt, withValueAt, type Path } from '../values'
import type { Change } from './changes'

const KEYS_BETWEEN_BREAKS = 2000

/** Whether a plain array, Map or Set can become a collection like `model`. */
function isConvertible(model: unknown, value: unknown): boolean {
  const [wanted, present] = [protocolOf(model)?.kind, !protocolOf(value) && contentsOf(value)?.kind]
  return !!wanted && (wanted === present || (wanted === 'set' && present === 'sequence'))
}

/**
 * The paths of the defaults that `value` lacks, and of the collections that it has in plain form.
 * Defaults are keys of records and maps: what a sequence or a set holds is the user's alone.
 */
export function* compareDefaults(defaults: unknown, value: unknown, start: Path = []) {
  const found = { missing: [] as Path[], plain: [] as Path[] }
  let keys = 0
  function* walk(model: unknown, own: unknown, path: Path): Task {
    if (isConvertible(model, own)) found.plain.push(path)
    const [wanted, present] = [keyed(model), keyed(own)]
    if (!wanted || wanted.kind !== present?.kind) return
    for (const [key, inner] of wanted.entries()) {
      if (++keys % KEYS_BETWEEN_BREAKS === 0) yield BREAK
      if (isObject(key) || typeof key === 'symbol') continue
      if (!present.has(key)) found.missing.push([...path, key])
      else if (isObject(inner) && inner !== present.get(key)) {
        yield* walk(inner, present.get(key), [...path, key])
      }
    }
  }
  if (defaults !== value) yield* walk(defaults, value, start)
  return found
}

/** The paths of the defaults that the changes which led to `after` delete. Costs the changes. */
export function deletedDefaults(defaults: unknown, changes: readonly Change[], after: unknown) {
  const seen = new Map<unknown, ReturnType<typeof keyed>>()
  let inner: unknown
  function isDefault(path: Path) {
    inner = defaults
    return path.every((key) => {
      if (!seen.has(inner)) seen.set(inner, keyed(inner))
      const contents = isObject(key) ? undefined : seen.get(inner)
      inner = contents?.get(key)
      return contents?.has(key)
    })
  }
  return changes.flatMap((change): Path[] => {
    const { op, path } = change
    const left = op === 'move' && isDefault(change.from) ? [change.from] : []
    if (!isDefault(path)) return left
    if (op === 'remove') return [path]
    if (!isObject(inner)) return left
    return [...left, ...runNow(compareDefaults(inner, valueAt(after, path), path))!.missing]
  })
}

const nameOf = (path: Path) => JSON.stringify(path.map((key) => typeof key + String(key)))

/** Those of the paths that lead to a key that `value` could have and lacks, each once. */
export function* stillMissing(value: unknown, paths: readonly Path[]): Task<Path[]> {
  const missing = new Map<string, Path>()
  for (const [index, path] of paths.entries()) {
    if ((index + 1) % KEYS_BETWEEN_BREAKS === 0) yield BREAK
    const isMissing = keyed(valueAt(value, path.slice(0, -1)))?.has(path.at(-1)) === false
    if (isMissing) missing.set(nameOf(path), path)
  }
  return [...missing.values()]
}

/** `value` with the collections of the defaults, and each default that the user did not delete. */
export function* withNewDefaults(defaults: unknown, value: unknown, deleted: readonly Path[]) {
  const { missing, plain } = yield* compareDefaults(defaults, value)
  const names = new Set(deleted.map(nameOf))
  const patches = missing
    .filter((path) => !names.has(nameOf(path)))
    .map((path): Patch => ({ op: 'add', path, value: valueAt(defaults, path) }))
  if (patches.length > 0) value = applyPatches(value, patches)
  // The innermost first, so that each is in place before its parent is copied.
  for (const path of plain.reverse()) {
    const converted = createLike(valueAt(defaults, path), valueAt(value, path) as unknown[])
    value = withValueAt(value, path, converted)
  }
  return value
}
