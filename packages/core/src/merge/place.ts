// A row with no id that was edited is known by its place. Its labels, the fields that could name it,
// say which row is meant when others came or went beside it, and whether that is sure or only likely.
import { isObject } from '@varve/collections/protocol'
import { contentsOf } from '../value/contents'
import type { Slot } from './match'

type Label = readonly [name: string, value: unknown]

const MAX_LABELS = 24
const MAX_DEPTH = 4

const isText = ([, value]: Label) => typeof value === 'string' && value !== ''

/** The first fields of a row. The items of a sequence may shift, so they all have one name. */
function fieldsOf(row: unknown, prefix = ''): Label[] {
  const contents = contentsOf(row)
  const fields: Label[] = []
  for (const [key, value] of contents?.entries() ?? []) {
    const name =
      contents!.kind === 'sequence' || isObject(key) ? prefix : `${prefix}.${String(key)}`
    if (fields.push([name, value]) === MAX_LABELS) break
  }
  return fields
}

/** A row's texts, then those of the objects in it, then its numbers, then those objects. */
function labelsOf(row: unknown): Label[] {
  const fields = fieldsOf(row)
  const texts = fields.filter(isText)
  const objects = fields.filter(([, value]) => isObject(value))
  const collect = (parent: unknown, children: Label[], depth: number) => {
    // What a sequence holds are rows of their own.
    if (depth > MAX_DEPTH || contentsOf(parent)?.kind === 'sequence') return
    for (const [name, child] of children) {
      if (!isObject(child) || texts.length >= MAX_LABELS) continue
      const inner = fieldsOf(child, name)
      texts.push(...inner.filter(isText))
      collect(child, inner, depth + 1)
    }
  }
  collect(row, objects, 1)
  return [...texts, ...fields.filter(([, value]) => typeof value === 'number'), ...objects]
}

const has = (labels: Label[], [name, value]: Label) =>
  labels.some((label) => label[0] === name && Object.is(label[1], value))

/**
 * Whether a row's first text has changed or, if it has none, its first number. One that a neighbour
 * has too, such as a type, names nothing, and so the next counts as well.
 */
export function isRenamed(before: unknown, after: unknown, neighbours: unknown[] = []): boolean {
  const contents = contentsOf(before)
  if (!contents || !contentsOf(after)) return true
  const [now, others] = [labelsOf(after), neighbours.flatMap(labelsOf)]
  for (const label of labelsOf(before)) {
    if (!isText(label) && (contents.kind !== 'record' || isObject(label[1]))) break
    if (!has(now, label)) return true
    if (!has(others, label)) break
  }
  return false
}

/** The name and value of a row's first label, as one text. */
export function nameOf(row: unknown): string | undefined {
  const [first] = labelsOf(row)
  return first && !isObject(first[1]) ? first.join('=') : undefined
}

/** Gives a look-up of the one slot that has a label, or of `null` if several have it. */
function ownersAmong(slots: readonly Slot[]) {
  const owners = new Map<string, Map<unknown, Slot | null>>()
  for (const slot of slots) {
    for (const [name, value] of labelsOf(slot.value)) {
      const byValue = owners.get(name) ?? owners.set(name, new Map()).get(name)!
      byValue.set(value, byValue.has(value) && byValue.get(value) !== slot ? null : slot)
    }
  }
  return ([name, value]: Label) => owners.get(name)?.get(value)
}

/** The slot that has taken this one's place, if as many rows came into its gap as left it. */
export function successorOf({ gap, index }: Slot): Slot | undefined {
  return gap!.left.length === gap!.entered.length ? gap!.entered[index - gap!.from] : undefined
}

/** Pairs each old row with the new one that has most of the labels that it alone had. */
export function pairByLabels(old: Slot[], now: Slot[]): [Slot, Slot][] {
  const [oldOwner, newOwner] = [ownersAmong(old), ownersAmong(now)]
  const taken = new Set<Slot>()
  return old.flatMap((slot): [Slot, Slot][] => {
    const labels = labelsOf(slot.value)
    const successor = successorOf(slot)
    // The successor is counted first, so that it wins a tie.
    const votes = new Map([[successor, 0]])
    for (const label of labels) {
      const owner = oldOwner(label) && newOwner(label)
      if (owner) votes.set(owner, (votes.get(owner) ?? 0) + 1)
    }
    const [best, count] = [...votes].reduce((a, b) => (b[1] > a[1] ? b : a))
    if (!best || !count || taken.has(best)) return []
    const theirs = labelsOf(best.value)
    const lost = labels.filter((label) => !has(theirs, label))
    if (best !== successor && lost.length > 1 && lost[0] === labels[0]) return []
    taken.add(best)
    return [[slot, best]]
  })
}
