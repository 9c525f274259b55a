import { isObject } from '@varve/collections/protocol'
import { contentsOf } from '../value/contents'
import { kindOf, RECORD, type Fields } from '../value/kind'
import { readKey } from '../value/path'
import type { Entry, Run } from './align'
import { changedSpans } from './match'

type Items = readonly unknown[]

/** Offsets into a run's `removed` and `added` that hold two versions of one item. */
export type Pair = readonly [removed: number, added: number]

// These bounds keep pairing linear in the length of a run.
const MAX_FIELDS = 24
const MAX_COMPARISONS = 256
const SAMPLE = 32

const kindOfItem = (item: unknown) => (isObject(item) ? kindOf(item) : undefined)

function firstFields(item: unknown): Entry[] {
  // Records are the usual case, and need no generator.
  if (kindOfItem(item) === RECORD) {
    return Object.keys(item as Fields)
      .slice(0, MAX_FIELDS)
      .map((key) => [key, (item as Fields)[key]])
  }
  const fields: Entry[] = []
  for (const entry of contentsOf(item)?.entries() ?? []) {
    if (fields.push(entry) === MAX_FIELDS) break
  }
  return fields
}

/** A field of an item, or `undefined`, also where a sorted map cannot even look for such a key. */
export function fieldOf(item: unknown, key: unknown): unknown {
  try {
    return readKey(item, key)
  } catch {
    return undefined
  }
}

/** How much one shared field says: many items have the same flag, but few the same object. */
function evidence(key: unknown, value: unknown): number {
  if (key === 'id') return 1000
  return isObject(value) ? 8 : !value || value === true ? 1 : 4
}

/** The pairs, in order, that share the most fields between them. O(removed × added). */
function pairByLikeness(removed: Items, added: Items): Pair[] {
  const kinds = added.map(kindOfItem)
  const width = added.length + 1
  // best[x * width + y] is the top score for the items from x and from y on.
  const best = new Float64Array((removed.length + 1) * width)
  const scores = new Float64Array(best.length)
  for (let x = removed.length - 1; x >= 0; x--) {
    const kind = kindOfItem(removed[x])
    const fields = firstFields(removed[x])
    for (let y = added.length - 1; y >= 0; y--) {
      const at = x * width + y
      // Being of one type counts for little, but pairs items whose every field has changed.
      let score = kind && kind === kinds[y] ? 1 / MAX_COMPARISONS : 0
      for (const [key, value] of score ? fields : []) {
        if (Object.is(fieldOf(added[y], key), value)) score += evidence(key, value)
      }
      scores[at] = score
      best[at] = Math.max(score + best[at + width + 1]!, best[at + width]!, best[at + 1]!)
    }
  }
  const pairs: Pair[] = []
  for (let x = 0, y = 0; x < removed.length && y < added.length;) {
    const at = x * width + y
    if (scores[at] && best[at] === scores[at] + best[at + width + 1]!) pairs.push([x++, y++])
    else if (best[at] === best[at + width]) x++
    else y++
  }
  return pairs
}

const column = (items: Items, key: unknown) => items.map((item) => fieldOf(item, key))

/** The field that tells items apart best and changes least, judged by both ends of the run. */
function identifyingField(removed: Items, added: Items): Entry | undefined {
  const ends = (items: Items) => [...items.slice(0, SAMPLE), ...items.slice(-SAMPLE)]
  let best: Entry | undefined
  let mostKept = -1
  for (const field of firstFields(removed.find(isObject))) {
    if (field[0] === 'id') return field
    const before = new Set(column(ends(removed), field[0]))
    const kept = column(ends(added), field[0]).filter((value) => before.delete(value)).length
    if (kept > mostKept) [best, mostKept] = [field, kept]
  }
  return best
}

function pairUp(removed: Items, added: Items, tryField: boolean): Pair[] {
  if (!removed.length || !added.length) return []
  if (removed.length === 1 && added.length === 1) return [[0, 0]]
  if (removed.length * added.length <= MAX_COMPARISONS) return pairByLikeness(removed, added)
  const field = tryField && identifyingField(removed, added)
  if (!field) return removed.slice(0, added.length).map((_, offset) => [offset, offset])
  const pairs: Pair[] = []
  let x = 0
  let y = 0
  for (const span of changedSpans(column(removed, field[0]), column(added, field[0]))) {
    while (x < span[0]) pairs.push([x++, y++])
    for (const pair of pairUp(removed.slice(x, span[1]), added.slice(y, span[3]), false)) {
      pairs.push([x + pair[0], y + pair[1]])
    }
    x = span[1]
    y = span[3]
  }
  while (x < removed.length) pairs.push([x++, y++])
  return pairs
}

/** Another `id` alone is an edit. With other changes beside it, it is another item. */
function isAnotherItem(before: unknown, after: unknown): boolean {
  const idOf = (item: unknown) => (isObject(item) ? (item as { id?: unknown }).id : undefined)
  if (Object.is(idOf(before), idOf(after)) || isObject(idOf(before))) return false
  return firstFields(before).some(
    ([key, value]) => key !== 'id' && !Object.is(fieldOf(after, key), value),
  )
}

/**
 * For each run, the ascending pairs of objects that are taken for one item, edited in place. An
 * object that merely moved, being in the runs of both versions, is in no pair.
 */
export function pairItems(runs: readonly Run[]): Pair[][] {
  const moved = new Set<unknown>()
  if (runs.length > 1) {
    const removed = new Set<unknown>()
    for (const run of runs) for (const item of run.removed) if (isObject(item)) removed.add(item)
    for (const run of runs) for (const item of run.added) if (removed.has(item)) moved.add(item)
  }
  const unmoved = (items: Items) =>
    moved.size ? items.map((item) => (moved.has(item) ? undefined : item)) : items
  return runs.map((run) => {
    const removed = unmoved(run.removed)
    const added = unmoved(run.added)
    if (!removed.some(isObject) || !added.some(isObject)) return []
    return pairUp(removed, added, true).filter(
      ([x, y]) =>
        isObject(removed[x]) && isObject(added[y]) && !isAnotherItem(removed[x], added[y]),
    )
  })
}
