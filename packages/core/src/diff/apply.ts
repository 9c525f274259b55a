import { isObject } from '@varve/collections/protocol'
import { Editor, forEachExplained, refuse } from './editor'
import { show, undrafted } from './inputs'
import type { Patch } from './patch'

/** Names a patch, well formed or not, at the start of an error message. */
export function describePatch(patch: Patch, position: number): string {
  const path = isObject(patch) && patch.path
  return `Patch ${position}${Array.isArray(path) ? ` at [${path.map(show).join(', ')}]` : ''}`
}

function checkWhole(field: string, value: number | undefined) {
  if (value !== undefined && !(Number.isInteger(value) && value >= 0)) {
    refuse(`${field} is ${show(value)}, but must be a whole number.`)
  }
}

/** Throws unless `patch` has the fields that its `op` needs. */
export function checkPatch(patch: Patch) {
  if (!isObject(patch)) refuse(`a patch is an object, but this is ${show(patch)}.`)
  const { op, path } = patch
  if (op !== 'add' && op !== 'remove' && op !== 'replace') {
    refuse(`op is ${show(op)}, but must be "add", "remove" or "replace".`)
  }
  if (!Array.isArray(path)) refuse(`path is ${show(path)}, but must be an array of keys.`)
  if (op !== 'remove' && !('value' in patch)) refuse(`"${op}" needs a value.`)
  if (op === 'remove' && !path.length) refuse('the whole value cannot be removed.')
  if (op === 'add') checkWhole('index', patch.index)
  if (op !== 'replace') checkWhole('position', patch.position)
}

/**
 * Gives `base` with the patches applied in order, sharing all that they leave alone. It changes
 * neither argument. A patch that does not fit throws `invalid-patch` with its position and path.
 * Costs O(log n) a patch, and one copy of each plain container on the way.
 */
export function applyPatches<T>(base: T, patches: readonly Patch[]): T {
  const root = Editor.around(undrafted(base))
  forEachExplained(undrafted(patches), describePatch, (patch) => {
    checkPatch(patch)
    let editor = root
    let key: unknown = 0
    for (const next of patch.path) {
      editor = editor.open(key)
      key = undrafted(next)
    }
    if (patch.op === 'remove') editor.remove(key)
    else if (patch.op === 'replace' || editor === root) editor.replace(key, undrafted(patch.value))
    else editor.add(key, undrafted(patch.value), patch.index)
  })
  return root.read(0) as T
}
