import { isObject, withinStack } from '@varve/collections/protocol'
import { Editor, forEachExplained, refusePatch } from './editor'
import { show } from '../value/show'
import { undrafted } from '../draft/undrafted'
import type { MovePatch, Patch } from './patch'

/** Names a patch, well formed or not, at the start of an error message. */
export function describePatch(patch: Patch | MovePatch, position: number): string {
  const path = isObject(patch) && patch.path
  return `Patch ${position}${Array.isArray(path) ? ` at [${path.map(show).join(', ')}]` : ''}`
}

function checkWhole(field: string, value: number | undefined) {
  if (value !== undefined && !(Number.isInteger(value) && value >= 0)) {
    refusePatch(`${field} is ${show(value)}, but must be a whole number.`)
  }
}

/** Throws unless `patch` has the fields that its `op` needs. */
export function checkPatch(patch: Patch | MovePatch) {
  if (!isObject(patch)) refusePatch(`a patch is an object, but this is ${show(patch)}.`)
  const { op, path } = patch
  if (op !== 'add' && op !== 'remove' && op !== 'replace' && op !== 'move') {
    refusePatch(`op is ${show(op)}, but must be "add", "remove", "replace" or "move".`)
  }
  if (!Array.isArray(path)) refusePatch(`path is ${show(path)}, but must be an array of keys.`)
  if (op === 'move') {
    const { from } = patch
    if (!Array.isArray(from)) refusePatch(`from is ${show(from)}, but must be an array of keys.`)
    if (!from.length) refusePatch('the whole value cannot be moved.')
    return checkWhole('index', patch.index)
  }
  if (op !== 'remove' && !('value' in patch)) refusePatch(`"${op}" needs a value.`)
  if (op === 'remove' && !path.length) refusePatch('the whole value cannot be removed.')
  if (op === 'add') checkWhole('index', patch.index)
  if (op !== 'replace') checkWhole('position', patch.position)
}

/**
 * Gives `base` with the patches applied in order, sharing all that they leave alone. It changes
 * neither argument. A patch that does not fit throws `invalid-patch` with its position and path.
 * Costs O(log n) a patch, and one copy of each plain container on the way.
 *
 * @example
 * applyPatches({ n: 1 }, [{ op: 'replace', path: ['n'], value: 2 }]) // { n: 2 }
 */
export function applyPatches<T>(base: T, patches: readonly (Patch | MovePatch)[]): T {
  const root = Editor.around(undrafted(base))
  const locate = (path: readonly unknown[]) =>
    path.reduce<[Editor, unknown]>(
      ([editor, key], next) => [editor.open(key), undrafted(next)],
      [root, 0],
    )
  const take = (from: readonly unknown[]) => {
    const [editor, key] = locate(from)
    const value = editor.read(key)
    editor.remove(key)
    return value
  }
  forEachExplained(undrafted(patches), describePatch, (patch) => {
    checkPatch(patch)
    if (patch.op === 'remove') return void take(patch.path)
    const value = patch.op === 'move' ? take(patch.from) : undrafted(patch.value)
    const [editor, key] = locate(patch.path)
    if (patch.op === 'replace' || editor === root) editor.replace(key, value)
    else editor.add(key, value, patch.index)
  })
  return withinStack(() => root.read(0) as T)
}
