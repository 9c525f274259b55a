import { applyPatches, contentsOf, diff, type Patch } from '@varve/core'
import type { ImmerPatch } from './patch'

/** Whether Immer can make this step of a patch's path inside `container`. */
function immerCanEnter(container: unknown, key: unknown): boolean {
  if (typeof key !== 'string' && typeof key !== 'number') return false
  if (container instanceof Map || container instanceof Set || Array.isArray(container)) return true
  return contentsOf(container)?.kind === 'record' && key !== '__proto__' && key !== 'constructor'
}

function translate(patch: Patch, result: unknown): [patch: ImmerPatch, whole: boolean] {
  const path = patch.path as ImmerPatch['path']
  let container = result
  for (const [depth, key] of path.entries()) {
    const last = depth === path.length - 1
    // Immer can only append to a Map or a Set.
    if (
      !immerCanEnter(container, key) ||
      (last && patch.op === 'add' && patch.index !== undefined)
    ) {
      return [{ op: 'replace', path: path.slice(0, depth), value: container }, true]
    }
    if (!last) container = contentsOf(container)!.get(key)
  }
  if (patch.op !== 'remove') return [{ op: patch.op, path, value: patch.value }, false]
  return [{ op: 'remove', path, ...(container instanceof Set && { value: path.at(-1) }) }, false]
}

const isWithin = ({ path }: Pick<Patch, 'path'>, outer: ImmerPatch) =>
  outer.path.length < path.length && outer.path.every((key, depth) => Object.is(key, path[depth]))

/**
 * Gives patches with which Immer's `applyPatches` does to `base` what `patches` do. A container
 * that Immer cannot edit, such as a Varve collection, is replaced whole, in O(1). Otherwise it
 * costs what `applyPatches` and `diff` do.
 *
 * @example
 * const before = { list: [1, 2] }
 * toImmerPatches(before, diff(before, { list: [2] })) // [{ op: 'remove', path: ['list', 0] }]
 */
export function toImmerPatches(base: unknown, patches: readonly Patch[]): ImmerPatch[] {
  const result = applyPatches(base, patches)
  const translated: ImmerPatch[] = []
  let replaced: ImmerPatch | undefined
  // Unlike patches from elsewhere, those of a diff lead through the containers of its result, and
  // the ones for a container follow each other.
  for (const each of diff(base, result)) {
    if (replaced && isWithin(each, replaced)) continue
    const [patch, whole] = translate(each, result)
    replaced = whole ? patch : undefined
    while (whole && translated.length && isWithin(translated.at(-1)!, patch)) translated.pop()
    translated.push(patch)
  }
  return translated
}
