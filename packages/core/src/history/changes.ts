import { isObject } from '@varve/collections/protocol'
import type { Run } from '../diff/align'
import { diff } from '../diff/diff'
import type { Patch } from '../diff/patch'
import { contentsOf, type Contents } from '../value/contents'

export interface KeyChange {
  readonly key: unknown
  readonly op: Patch['op']
  readonly index?: number
}

/** The keys of a record, map or set that differ, or `undefined` if it can only be replaced whole. */
export function changedKeys(from: unknown, to: unknown, old: Contents): KeyChange[] | undefined {
  const changes: KeyChange[] = []
  if (old.kind === 'record') {
    const next = contentsOf(to)!
    for (const key of new Set([from, to].flatMap((side) => Reflect.ownKeys(side as object)))) {
      const op = !next.has(key) ? 'remove' : !old.has(key) ? 'add' : 'replace'
      if (op !== 'replace' || !Object.is(old.get(key), next.get(key))) changes.push({ key, op })
    }
    return changes
  }
  const replaced = new Set<unknown>()
  let { size } = old
  for (const patch of diff(from, to)) {
    const [key] = patch.path
    if (!patch.path.length) return undefined
    if (patch.path.length > 1 || patch.op === 'replace') {
      if (!replaced.has(key)) changes.push({ key, op: 'replace' })
      replaced.add(key)
    } else if (patch.op === 'add') {
      // What was the end is now before the keys that others have added.
      changes.push({ key, op: 'add', index: patch.index ?? size })
      size++
    } else {
      changes.push({ key, op: 'remove' })
      size--
    }
  }
  return changes
}

/**
 * Reads a change to a sequence of primitives whose size never varied as writes in place, if those
 * fit the present. Among repeated values, as on a board, an alignment would see shifts instead.
 */
export function changedCells(
  runs: readonly Run[],
  ...versions: [from: unknown, to: unknown, present: unknown]
): [index: number, value: unknown][] | undefined {
  const [from, to, present] = versions.map(contentsOf) as [Contents, Contents, Contents]
  if (from.size !== to.size || from.size !== present.size) return undefined
  const cells: [number, unknown][] = []
  let index = 0
  for (const { aStart, bStart, removed, added } of runs) {
    // What lies between two runs is the same, and in the same place unless the first one shifts it.
    if (aStart === bStart) index = aStart
    for (; index < Math.max(aStart + removed.length, bStart + added.length); index++) {
      const [then, value] = [from.get(index), to.get(index)]
      if (Object.is(then, value)) continue
      if (isObject(then) || isObject(value) || !Object.is(then, present.get(index)))
        return undefined
      cells.push([index, value])
    }
  }
  return cells
}
