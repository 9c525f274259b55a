import { isObject, refuse, type Shape } from '@varve/collections/protocol'
import { undrafted } from '../draft/undrafted'
import type { RowOptions } from '../store/row-id'
import { contentsOf } from '../value/contents'
import { sharedLayout } from '../value/layout'
import { show } from '../value/show'
import { identityFor, isReplaced } from './identity'
import { match, type Slot } from './match'

/** How a list of rows has changed. `from` is an index in the old list, and `to` one in the new. */
export interface RowChanges<Row> {
  readonly added: { readonly row: Row; readonly to: number }[]
  readonly removed: { readonly row: Row; readonly from: number }[]
  /** Rows whose contents differ. `previous` is the old version. */
  readonly updated: {
    readonly row: Row
    readonly previous: Row
    readonly from: number
    readonly to: number
  }[]
  /** Rows that left their order, not those that others shifted. A row may be `updated` too. */
  readonly moved: { readonly row: Row; readonly from: number; readonly to: number }[]
}

type RowOf<T> = T extends { readonly '~shape': infer S extends Shape }
  ? S['value']
  : T extends ReadonlyMap<unknown, infer Row>
    ? Row
    : T extends Iterable<infer Row>
      ? Row
      : T[keyof T]

function entriesIn(rows: unknown, name: string) {
  const contents = contentsOf(rows ?? [])
  if (!contents)
    refuse(`rowChanges: ${name} is ${show(rows)}, but must be a list or a map of rows.`)
  return {
    isKeyed: contents.kind === 'map' || contents.kind === 'record',
    all: [...contents.entries()],
  }
}

/** Two containers of one type, with the rows of these two. */
function comparable(before: unknown, after: unknown): [unknown, unknown] {
  const layout = sharedLayout(before, after)
  if (layout && layout !== 'record') return [before, after]
  const sides = [entriesIn(before, 'before'), entriesIn(after, 'after')]
  const areKeyed = sides.every(({ isKeyed }) => isKeyed)
  return sides.map(({ all }) => (areKeyed ? new Map(all) : all.map(([, row]) => row))) as never
}

/**
 * The rows that were added, removed, updated or moved between two versions of a sequence, a map, a
 * set or an object of rows. `undefined` counts as empty. k edits to a collection cost O(k log n).
 *
 * @example
 * rowChanges([{ id: 1 }], [{ id: 1 }, { id: 2 }]).added // [{ row: { id: 2 }, to: 1 }]
 */
export function rowChanges<Before extends object, After extends object = Before>(
  before: Before | undefined,
  after: After | undefined,
  options?: RowOptions,
): RowChanges<RowOf<Before> | RowOf<After>> {
  const identity = identityFor('rowChanges', options)
  const [a, b] = comparable(undrafted(before), undrafted(after))
  const { old, now } = match(identity, sharedLayout(a, b)!, a, b)
  const changes: RowChanges<unknown> = { added: [], removed: [], updated: [], moved: [] }
  const survives = ({ value, partner }: Slot) =>
    !!partner && !(isObject(value) && isReplaced(identity, value, partner.value))
  for (const slot of old) {
    if (!survives(slot)) changes.removed.push({ row: slot.value, from: slot.index })
  }
  for (const { value: row, index: to, partner, gap } of now) {
    if (!partner || !survives(partner)) {
      changes.added.push({ row, to })
      continue
    }
    const { value: previous, index: from } = partner
    if (!identity.equal(previous, row)) changes.updated.push({ row, previous, from, to })
    if (gap) changes.moved.push({ row, from, to })
  }
  return changes as RowChanges<never>
}
