import { isObject, VarveError, withinStack } from '@varve/collections/protocol'
import { Editor, forEachExplained, refusePatch } from '../diff/editor'
import { show } from '../value/show'
import { undrafted } from '../draft/undrafted'
import { jsonEqual } from './json-equal'
import type { JsonPatchOperation } from './operation'
import { locate } from './place'
import { parsePointer } from './pointer'

const describe = (operation: JsonPatchOperation, position: number) =>
  `Operation ${position}${typeof operation?.path === 'string' ? ` at ${show(operation.path)}` : ''}`

function perform(root: Editor, operation: JsonPatchOperation) {
  if (!isObject(operation))
    refusePatch(`an operation is an object, but this is ${show(operation)}.`)
  const path = parsePointer(operation.path, 'path')
  switch (operation.op) {
    case 'remove':
      return locate(root, path).remove()
    case 'add':
    case 'replace':
    case 'test': {
      const { op } = operation
      const value = undrafted(operation.value)
      if (value === undefined) refusePatch(`"${op}" needs a value.`)
      const place = locate(root, path)
      if (op !== 'test') return place[op](value)
      const found = place.read()
      if (jsonEqual(found, value)) return
      throw new VarveError('test-failed', `found ${show(found)}, which is not the tested value.`)
    }
    case 'copy':
    case 'move': {
      const from = parsePointer(operation.from, 'from')
      const origin = locate(root, from)
      const value = origin.read()
      if (operation.op === 'move') {
        if (operation.from === operation.path) return
        if (from.every((token, depth) => token === path[depth])) {
          refusePatch('a value cannot move into itself.')
        }
        origin.remove()
      }
      return locate(root, path).add(value)
    }
    default:
      refusePatch(`op is ${show((operation as { op: unknown }).op)}, which RFC 6902 does not have.`)
  }
}

/**
 * Gives `state` with an RFC 6902 patch applied, and changes neither argument. Pointers go through
 * collections as through their JSON form. A failed `test` throws `test-failed`, and any other
 * operation that does not fit throws `invalid-patch`. Costs as `applyPatches` does.
 *
 * @example
 * applyJsonPatch(['a'], [{ op: 'add', path: '/-', value: 'b' }]) // ['a', 'b']
 */
export function applyJsonPatch<T>(state: T, operations: readonly JsonPatchOperation[]): T {
  const root = Editor.around(undrafted(state))
  forEachExplained(undrafted(operations), describe, (operation) => perform(root, operation))
  return withinStack(() => root.read(0) as T)
}
