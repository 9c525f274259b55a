// A default that stored data lacks is either new to the app or was deleted by the user. To tell
// which, each record lists the paths of the defaults that its state lacks. Most lists are empty.
import { applyPatches, contentsOf, type Patch } from '@varve/core'
import { isObject, valueAt, type Path } from '../values'

/** Defaults are keys of records and maps. What a sequence or a set holds is the user's alone. */
function keyed(value: unknown) {
  const contents = contentsOf(value)
  return contents?.kind === 'record' || contents?.kind === 'map' ? contents : undefined
}

/** The paths of the defaults that `value` lacks. Skips what the two share. */
export function missingDefaults(
  defaults: unknown,
  value: unknown,
  path: Path = [],
  missing: Path[] = [],
): Path[] {
  if (defaults === value || !isObject(defaults)) return missing
  const [wanted, present] = [keyed(defaults), keyed(value)]
  if (!wanted || wanted.kind !== present?.kind) return missing
  for (const [key, inner] of wanted.entries()) {
    if (isObject(key)) continue
    if (!present.has(key)) missing.push([...path, key])
    else if (isObject(inner)) missingDefaults(inner, present.get(key), [...path, key], missing)
  }
  return missing
}

/** The paths of the defaults that patches delete. Costs the patches. */
export function deletedDefaults(defaults: unknown, patches: readonly Patch[]): Path[] {
  const deleted: Path[] = []
  const seen = new Map<unknown, ReturnType<typeof keyed>>()
  for (const patch of patches) {
    let inner = defaults
    const isDefault = patch.path.every((key) => {
      if (!seen.has(inner)) seen.set(inner, keyed(inner))
      const contents = isObject(key) ? undefined : seen.get(inner)
      inner = contents?.get(key)
      return contents?.has(key)
    })
    if (!isDefault) continue
    if (patch.op === 'remove') deleted.push(patch.path)
    else missingDefaults(inner, patch.value, patch.path, deleted)
  }
  return deleted
}

const nameOf = (path: Path) => JSON.stringify(path.map((key) => typeof key + String(key)))

/** Those of the paths that lead to a key that `value` could have and lacks, each once. */
export function stillMissing(value: unknown, paths: readonly Path[]): Path[] {
  const missing = paths.filter(
    (path) => keyed(valueAt(value, path.slice(0, -1)))?.has(path.at(-1)) === false,
  )
  return [...new Map(missing.map((path) => [nameOf(path), path])).values()]
}

/** `value` with each default that it lacks, except those that the user deleted. */
export function withNewDefaults(defaults: unknown, value: unknown, deleted: readonly Path[]) {
  const names = new Set(deleted.map(nameOf))
  const patches = missingDefaults(defaults, value)
    .filter((path) => !names.has(nameOf(path)))
    .map((path): Patch => ({ op: 'add', path, value: valueAt(defaults, path) }))
  return patches.length > 0 ? applyPatches(value, patches) : value
}
