import {
  applyPatches,
  contentsOf,
  diff,
  type Contents,
  type Patch,
  type SerializeOptions,
} from '@varve/core'
import { equal, fingerprint, idOf, isObject } from '../values'

const valuesOf = (contents: Contents) => Array.from(contents.entries(), (entry) => entry[1])

/** Patches that put old items, or their unchanged parts, into a fresh sequence. */
function reuseItems(old: unknown[], fresh: unknown[], options: SerializeOptions): Patch[] {
  const items = fresh.slice()
  let start = 0
  let [oldEnd, end] = [old.length, fresh.length]
  for (; start < oldEnd && start < end && equal(old[start], fresh[start], options); start++) {
    items[start] = old[start]
  }
  while (start < oldEnd && start < end && equal(old[oldEnd - 1], fresh[end - 1], options)) {
    items[--end] = old[--oldEnd]
  }

  const markOf = (item: unknown) => idOf(item) ?? fingerprint(item, options)
  const byMark = new Map<unknown, unknown[]>()
  for (let index = oldEnd - 1; index >= start; index--) {
    if (!isObject(old[index])) continue
    const mark = markOf(old[index])
    ;(byMark.get(mark) ?? byMark.set(mark, []).get(mark)!).push(old[index])
  }
  for (let index = start; index < end; index++) {
    if (!isObject(fresh[index])) continue
    const match = byMark.get(markOf(fresh[index]))?.pop() ?? old[index]
    // After a sort nearly every row is here, unchanged, and comparing is cheaper than rebuilding.
    items[index] = equal(match, fresh[index], options) ? match : reuse(match, fresh[index], options)
  }
  return items.flatMap((value, index): Patch[] =>
    Object.is(value, fresh[index]) ? [] : [{ op: 'replace', path: [index], value }],
  )
}

/** Patches that put old values, and old keys that are objects, into a fresh record, map or set. */
function reuseEntries(old: Contents, fresh: Contents, options: SerializeOptions): Patch[] {
  const entries = [...fresh.entries()]
  const isStranger = (key: unknown) => isObject(key) && !old.has(key)
  function valueFor(key: unknown, value: unknown) {
    if (fresh.kind === 'set') return key
    const match = old.get(key)
    // Nearly every row of a map is unchanged, and comparing is cheaper than rebuilding.
    return fresh.kind === 'map' && equal(match, value, options)
      ? match
      : reuse(match, value, options)
  }

  if (!entries.some(([key]) => isStranger(key))) {
    return entries.flatMap(([key, before]): Patch[] => {
      const value = valueFor(key, before)
      return Object.is(value, before) ? [] : [{ op: 'replace', path: [key], value }]
    })
  }
  const oldKeys = new Map<unknown, unknown>()
  for (const [key] of old.entries())
    if (!fresh.has(key)) oldKeys.set(fingerprint(key, options), key)
  const additions = entries.map(([key, value]): Patch => {
    const mark = isStranger(key) ? fingerprint(key, options) : undefined
    const known = oldKeys.get(mark) ?? key
    oldKeys.delete(mark)
    return { op: 'add', path: [known], value: valueFor(known, value) }
  })
  return [...entries.map(([key]): Patch => ({ op: 'remove', path: [key] })), ...additions]
}

/**
 * A value equal to `fresh`, which was just decoded, made of the parts of `old` wherever they are
 * equal. So another tab's checkpoint wakes only the subscribers whose data it changes. O(size).
 */
export function reuse(old: unknown, fresh: unknown, options: SerializeOptions): unknown {
  if (!isObject(old) || !isObject(fresh)) return fresh
  const [before, after] = [contentsOf(old), contentsOf(fresh)]
  if (!before || !after || before.name !== after.name) {
    return equal(old, fresh, options) ? old : fresh
  }
  const patches =
    after.kind === 'sequence'
      ? reuseItems(valuesOf(before), valuesOf(after), options)
      : reuseEntries(before, after, options)
  const reused = applyPatches(fresh, patches)
  return diff(old, reused).length ? reused : old
}
