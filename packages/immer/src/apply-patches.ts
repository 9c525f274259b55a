import { applyPatches, contentsOf, current, produce, VarveError, type Patch } from '@varve/core'
import type { ImmerPatch } from './patch'

function refuseImmerPatch(reason: string): never {
  throw new VarveError('invalid-patch', reason)
}

const describe = (key: unknown) =>
  typeof key === 'string' ? JSON.stringify(key) : Object(key) === key ? 'an object' : String(key)

/** Patches that went through JSON Pointer have their indexes as text. */
function indexIn(array: unknown[], key: unknown, max = 2 ** 32 - 2): number {
  const index = typeof key === 'string' && /^\d+$/.test(key) ? Number(key) : (key as number)
  if (Number.isInteger(index) && index >= 0 && index <= max) return index
  return refuseImmerPatch(`${describe(key)} is not an index of an array of length ${array.length}.`)
}

function editArray(array: unknown[], key: unknown, { op, value }: ImmerPatch) {
  if (op === 'add') array.splice(key === '-' ? array.length : indexIn(array, key), 0, value)
  else if (op === 'remove') array.splice(indexIn(array, key, array.length - 1), 1)
  else if (key === 'length') array.length = indexIn(array, value)
  else array[indexIn(array, key)] = value
}

function edit(draft: object, key: unknown, patch: ImmerPatch) {
  const { op, value } = patch
  const { kind } = contentsOf(draft)!
  if (Array.isArray(draft)) editArray(draft, key, patch)
  else if (kind === 'set') {
    // The key is a position, which Immer itself ignores.
    if (op === 'replace') refuseImmerPatch('a member of a Set is removed or added, not replaced.')
    if (!('value' in patch)) refuseImmerPatch('a patch for a Set names its member in "value".')
    ;(draft as Set<unknown>)[op === 'add' ? 'add' : 'delete'](value)
  } else if (kind === 'map') {
    const map = draft as Map<unknown, unknown>
    if (op === 'remove') map.delete(key)
    else map.set(key, value)
  } else if (op === 'remove') Reflect.deleteProperty(draft, key as string)
  else if (key === '__proto__' && !Object.hasOwn(draft, key))
    refuseImmerPatch('it would set a prototype.')
  else Reflect.set(draft, key as string, value)
}

function applyOne(holder: object, patch: ImmerPatch) {
  if (!['add', 'remove', 'replace'].includes(patch?.op) || !Array.isArray(patch.path)) {
    refuseImmerPatch('a patch is { op: "add" | "remove" | "replace", path: [...], value }.')
  }
  if (patch.op === 'remove' && !patch.path.length)
    refuseImmerPatch('the whole value cannot be removed.')
  let parent = holder
  let key: unknown = 'root'
  for (const [depth, next] of patch.path.entries()) {
    const child = contentsOf(parent)!.get(key) as object
    const kind = contentsOf(child)?.kind
    if (!kind) refuseImmerPatch(`there is nothing to look into before ${describe(next)}.`)
    if (kind === 'sequence' && !Array.isArray(child) && depth === patch.path.length - 1) {
      // Immer wrote this for an array that has since become a collection.
      const rest = { ...patch, path: patch.path.slice(depth) } as Patch
      const value = applyPatches(current(child), [rest])
      return edit(parent, key, { op: 'replace', path: [], value })
    }
    parent = child
    key = next
  }
  edit(parent, key, patch)
}

/**
 * Gives `base` with patches from Immer applied, those for an array's length, a Map and a Set
 * included. It changes neither argument and copies each container on the way once. A patch that
 * does not fit throws `invalid-patch` with its position.
 *
 * @example
 * applyImmerPatches([1, 2, 3], [{ op: 'replace', path: ['length'], value: 1 }]) // [1]
 */
export function applyImmerPatches<T>(base: T, patches: readonly ImmerPatch[]): T {
  if (!Array.isArray(patches)) refuseImmerPatch('applyImmerPatches takes an array of patches.')
  return produce({ root: base as unknown }, (holder) => {
    patches.forEach((patch, position) => {
      try {
        applyOne(holder, patch)
      } catch (cause) {
        if (!(cause instanceof VarveError) || cause.code !== 'invalid-patch') throw cause
        const path = Array.isArray(patch?.path)
          ? ` at [${patch.path.map(describe).join(', ')}]`
          : ''
        const reason = cause.message.replace(/^Patch 0 at \[.*?\]: /, '')
        throw new VarveError('invalid-patch', `Patch ${position}${path}: ${reason}`)
      }
    })
  }).root as T
}
