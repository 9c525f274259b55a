import { contentsOf } from '@varve/core'
import {
  isObject,
  isWrittenInPlace,
  match,
  protocolOf,
  writtenCells,
  type Collection,
} from '@varve/core/internal'
import { hasId, isRow, keyOf, rowName, spell } from '../layout/names'
import type { Body, TreeSlot } from '../mirror/tree'
import { isSameType, isSet, isSorted, KIND, type Values } from '../values'

/** An entry of one version of a container. */
export interface Item {
  readonly index: number
  readonly key: unknown
  readonly value: unknown
}

/** An entry that both versions have, and that has changed or moved. */
interface Kept {
  readonly slot: TreeSlot
  readonly key: unknown
  readonly old: unknown
  readonly value: unknown
  /** If it has moved: its new index, and that less its old one. */
  readonly move?: { readonly index: number; readonly shift: number }
}

/** How two versions of a container differ, in terms of its slots. */
export interface Difference {
  readonly removed: { readonly slot: TreeSlot; readonly value: unknown }[]
  readonly added: Item[]
  readonly kept: Kept[]
}

/** Two containers of one type, with the entries of these two. */
function comparable(values: Values, { kind, shown }: Body, before: unknown, after: unknown) {
  if (kind === KIND.record) {
    // In the order of the slots, which is not the record's own for keys such as '1'.
    const keys = Array.from(shown.values(), ({ name }) => keyOf(values, kind, name) as string)
    const fields = keys.map((key) => [key, (before as Record<string, unknown>)[key]] as const)
    return [new Map(fields), new Map(Object.entries(after as object))] as const
  }
  if (isSameType(before, after)) return [before, after] as const
  const native = (container: unknown) => {
    const items = [...(container as Iterable<never>)]
    return kind === KIND.sequence ? items : isSet(kind) ? new Set(items) : new Map(items)
  }
  return [native(before), native(after)] as const
}

/** Whether an entry that took the place of another is a version of it, and so keeps its slot. */
function survives(
  values: Values,
  { kind }: Body,
  { name }: TreeSlot,
  old: Item,
  now: Item,
): boolean {
  if (!isRow(name)) return old.key === now.key || spell(values, old.key) === spell(values, now.key)
  if (!Object.is(values.idOf(old.value), values.idOf(now.value))) return false
  return !hasId(name) || !!rowName(values, kind, now.key, now.value)
}

/**
 * The indexes that were written, if a sequence is a board or a point. Taken for inserts and removals,
 * the writes of two clients would change its size.
 */
function cellsWritten(before: unknown, after: unknown, matching: ReturnType<typeof match>) {
  if (!matching.gaps.length) return undefined
  const [old, now] = [contentsOf(before)!, contentsOf(after)!]
  if (old.size !== now.size) return undefined
  const cells = writtenCells(old, now, matching)
  if (!isWrittenInPlace(before, cells, matching)) return undefined
  const written = Array.from(cells, (index) => ({
    index,
    old: old.get(index),
    value: now.get(index),
  }))
  return written.some(({ old, value }) => isObject(old) || isObject(value)) ? undefined : written
}

export type Fields = Readonly<Record<string, unknown>>

/** The keys whose values differ, if two records have the same keys in the same order. */
export function editedKeys(before: Fields, after: Fields): string[] | undefined {
  const oldKeys = Object.keys(before)
  const keys = Object.keys(after)
  if (oldKeys.length !== keys.length || keys.some((key, index) => key !== oldKeys[index])) return
  return keys.filter((key) => !Object.is(before[key], after[key]))
}

/** The usual edit of a record, which needs no matching: the same keys, and under each the same id. */
function editedFields(values: Values, body: Body, before: Fields, after: Fields) {
  const keys = editedKeys(before, after)
  if (!keys?.every((key) => Object.is(values.idOf(before[key]), values.idOf(after[key])))) return
  return keys.map((key) => {
    const slot = body.holderOf(spell(values, key))!
    return { key, value: after[key], old: before[key], slot }
  })
}

/** The usual edit of a sequence, which needs no matching: at each changed index, the same id. */
function editedRows(values: Values, { shown }: Body, before: Collection, after: Collection) {
  const protocol = protocolOf(before)
  if (!protocol?.mismatches || protocol !== protocolOf(after)) return undefined
  // Rows with ids show a shift at once. Equal items could hide it for the whole length.
  if (before.size !== after.size || values.idOf(protocol.get(before, 0)) === undefined) return
  const kept = new Map<unknown, Kept>()
  const needsMatching = protocol.mismatches(before, after, (key) => {
    const old = protocol.get(before, key)
    const value = protocol.get(after, key)
    if (Object.is(old, value)) return false
    kept.set(key, { key, value, old, slot: shown.select(key as number)![1] })
    const id = values.idOf(old)
    return id === undefined || !Object.is(id, values.idOf(value))
  })
  return needsMatching ? undefined : [...kept.values()]
}

/** `before` is the value that the body stands for. Skips what the versions share. */
export function compare(values: Values, body: Body, before: unknown, after: unknown): Difference {
  const { kind, shown } = body
  const difference: Difference = { removed: [], added: [], kept: [] }
  const kept =
    kind === KIND.record
      ? editedFields(values, body, before as Fields, after as Fields)
      : kind === KIND.sequence &&
        editedRows(values, body, before as Collection, after as Collection)
  if (kept) return { removed: [], added: [], kept }
  const slotOf = ({ index, key }: Omit<Item, 'value'>) =>
    isSorted(kind) ? body.holderOf(spell(values, key))! : shown.select(index)![1]
  const versions = comparable(values, body, before, after)
  const matching = match(
    values.identity,
    kind === KIND.sequence ? 'sequence' : 'ordered',
    ...versions,
  )

  const cells = kind === KIND.sequence && cellsWritten(...versions, matching)
  if (cells) {
    for (const cell of cells) {
      const entry = { ...cell, key: cell.index }
      difference.kept.push({ ...entry, slot: slotOf(entry) })
    }
    return difference
  }

  const surviving = new Set<Item>()
  for (const item of matching.now) {
    const { index, key, value, partner, gap } = item
    const slot = partner && slotOf(partner)
    if (slot && survives(values, body, slot, partner, item)) {
      surviving.add(partner)
      const move = gap && !isSorted(kind) ? { index, shift: index - partner.index } : undefined
      difference.kept.push({ key, value, old: partner.value, slot, move })
    } else difference.added.push(item)
  }
  for (const old of matching.old) {
    if (!surviving.has(old)) difference.removed.push({ slot: slotOf(old), value: old.value })
  }
  return difference
}
