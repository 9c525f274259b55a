import { checkPatch, describePatch } from '../diff/apply'
import { forEachExplained, refuse } from '../diff/editor'
import { setPositions, type Patch } from '../diff/patch'
import type { JsonPatchOperation } from './operation'
import { formatPointer } from './pointer'

/**
 * Rewrites patches as RFC 6902 operations on the JSON form of the state. Values stay as they are,
 * for `JSON.stringify` to convert. A key or a value that JSON cannot hold throws `invalid-patch`.
 */
export function toJsonPatch(patches: readonly Patch[]): JsonPatchOperation[] {
  const operations: JsonPatchOperation[] = []
  forEachExplained(patches, describePatch, (patch) => {
    checkPatch(patch)
    const position = setPositions.get(patch)
    const path = formatPointer(
      position === undefined ? patch.path : [...patch.path.slice(0, -1), position],
    )
    if (patch.op === 'remove') operations.push({ op: 'remove', path })
    else {
      const type = typeof patch.value
      if (type === 'undefined' || type === 'function' || type === 'symbol' || type === 'bigint') {
        refuse(`JSON has no value of type ${type}. Use null or another JSON value.`)
      }
      operations.push({ op: patch.op, path, value: patch.value })
    }
  })
  return operations
}
