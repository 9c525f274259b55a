// A new value is written in one piece, however large. Its entries get addresses from its outline,
// so that reading a document never depends on the reader's `rowId`.
import { isObject } from '@varve/core/internal'
import { entriesOf, isSorted, KIND, type Entry, type Kind, type Values } from '../values'
import { hash32 } from './hash'
import {
  distinctName,
  hasId,
  isKeyless,
  isMember,
  kindIn,
  rowName,
  spell,
  variantOf,
  WHOLE,
} from './names'
import { ANY_ORDER, orderAt } from './order'

/** A value as it was first written, or one that lies inside such a value. It never changes. */
export interface Part {
  /** Says who wrote it. Of several parts at one address, the greatest tag goes first. */
  readonly tag: string
  readonly variant: string
  readonly order: string
  readonly value: unknown
  /** For each entry `0`, a label, or a label and the entry's own outline. It comes from outside. */
  readonly outline: unknown
  /** The content of its entry, unless it lies inside another part. */
  readonly source?: string
}

/** Comparators can differ between machines, so sorted entries are outlined in the order of their names. */
function outlinedEntries(values: Values, kind: Kind, container: unknown): Iterable<Entry> {
  if (!isSorted(kind)) return entriesOf(container)
  return Array.from(entriesOf(container), (entry) => [spell(values, entry[0]), entry] as const)
    .sort(([a], [b]) => (a < b ? -1 : +(a > b)))
    .map(([, entry]) => entry)
}

/**
 * Rows with no id are named by their contents, so that two lists made at one address keep the rows
 * of both, and equal rows once. Numbers go by index, since two points do not make one longer point.
 */
function contentName(values: Values, row: unknown, counts: Map<string, number>) {
  if (!isObject(row) && typeof row !== 'string') return undefined
  const name = `~${hash32(isObject(row) ? values.encode(row) : row).toString(36)}`
  const count = counts.get(name) ?? 0
  counts.set(name, count + 1)
  return count ? `${name}-${count}` : name
}

/** Labels each row inside a value with its name, and each field's record with its variant. */
export function outlineOf(values: Values, value: unknown): unknown[] | 0 {
  const kind = values.kindOf(value)
  if (!kind || kind === KIND.sortedSet) return 0
  // Most records are flat.
  if (kind === KIND.record && !Object.values(value as object).some(isObject)) return 0
  const outline: unknown[] = []
  const counts = new Map<string, number>()
  for (const [key, item] of outlinedEntries(values, kind, value)) {
    let label = rowName(values, kind, key, item)
    if (label && counts.has(label)) label = undefined
    if (label) counts.set(label, 1)
    else if (isKeyless(kind, item)) label = contentName(values, item, counts)
    else if (values.idOf(item) !== undefined) label = variantOf(values, '', item)
    const inner = outlineOf(values, item)
    outline.push(inner ? [label ?? 0, inner] : (label ?? 0))
  }
  while (outline.at(-1) === 0) outline.pop()
  return outline.length ? outline : 0
}

/** Whether a label can name this entry as a row. One that cannot is passed over. */
function namesRow(values: Values, kind: Kind, label: string, [key, value]: Entry): boolean {
  if (!hasId(label)) return label[0] === '~' && isKeyless(kind, value)
  if (values.kindOf(value) !== KIND.record || kind === KIND.sortedSet) return false
  const id = label.slice(1)
  if (isKeyless(kind, value)) return /^(\.|-?\d+n?$)/.test(id) || id === String(Number(id))
  const isNumber = kind === KIND.record && id === key && id === String(Number(id))
  return isNumber || (!isObject(key) && id === spell(values, key))
}

/** Calls `visit` with the name and the part of each entry of a container's part. */
export function forEachChild(
  values: Values,
  { tag, variant, value, outline }: Part,
  visit: (name: string, part: Part, key: unknown) => void,
) {
  const kind = kindIn(variant)
  const taken = new Set<string>()
  const isTaken = (name: string) => taken.has(name)
  let index = 0
  for (const entry of outlinedEntries(values, kind, value)) {
    const [key, item] = entry
    const note: unknown = Array.isArray(outline) && outline[index]
    const first: unknown = Array.isArray(note) ? note[0] : note
    const label = typeof first === 'string' ? first : ''
    const name =
      namesRow(values, kind, label, entry) && !taken.has(label)
        ? label
        : isKeyless(kind, item)
          ? `@${index}`
          : distinctName(spell(values, key), isTaken)
    if (name === label || name[0] === '=') taken.add(name)
    const inner = isMember(kind, name) ? undefined : values.kindOf(item)
    const part = {
      tag,
      variant: inner && label[0] === inner ? label : (inner ?? WHOLE),
      order: isSorted(kind) ? ANY_ORDER : orderAt(index),
      value: item,
      outline: Array.isArray(note) && (note[1] as unknown),
    }
    visit(name, part, key)
    index++
  }
}
