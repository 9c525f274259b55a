import { checkPatch, describePatch } from '../diff/apply'
import { forEachExplained, refusePatch } from '../diff/editor'
import type { MovePatch, Patch } from '../diff/patch'
import { jsonForm } from './json-form'
import type { JsonPatchOperation } from './operation'
import { formatPointer } from './pointer'

function moveOperations(patch: MovePatch): JsonPatchOperation[] {
  const [from, path] = [formatPointer(patch.from), formatPointer(patch.path)]
  if (!path.startsWith(`${from}/`)) return [{ op: 'move', from, path }]
  // An item that moves into its next sibling would seem to move into itself, which the RFC forbids.
  const depth = patch.from.length - 1
  const sibling = patch.path[depth]
  if (typeof sibling !== 'number') refusePatch('a value cannot move into itself.')
  return [
    { op: 'copy', from, path: formatPointer(patch.path.with(depth, sibling + 1)) },
    { op: 'remove', path: from },
  ]
}

/**
 * Rewrites patches as RFC 6902 operations on the JSON form of the state, in which a map is an
 * object and any other collection an array. `toJsonPatch(diff(null, state))` sends that form whole.
 * A key or a value that JSON cannot hold throws `invalid-patch`. Costs the size of the values.
 *
 * @example
 * toJsonPatch(diff({ n: 1 }, { n: 2 })) // [{ op: 'replace', path: '/n', value: 2 }]
 */
export function toJsonPatch(patches: readonly (Patch | MovePatch)[]): JsonPatchOperation[] {
  const operations: JsonPatchOperation[] = []
  forEachExplained(patches, describePatch, (patch) => {
    checkPatch(patch)
    if (patch.op === 'move') return void operations.push(...moveOperations(patch))
    const position = patch.op === 'replace' ? undefined : patch.position
    const path = formatPointer(
      position === undefined ? patch.path : [...patch.path.slice(0, -1), position],
    )
    if (patch.op === 'remove') operations.push({ op: 'remove', path })
    else {
      const type = typeof patch.value
      if (type === 'undefined' || type === 'function' || type === 'symbol' || type === 'bigint') {
        refusePatch(`JSON has no value of type ${type}. Use null or another JSON value.`)
      }
      operations.push({ op: patch.op, path, value: jsonForm(patch.value) })
    }
  })
  return operations
}
