import { refuse, type Atom, type Shape } from '@varve/collections/protocol'
import { undrafted } from '../draft/undrafted'
import type { RowOptions } from '../store/row-id'
import { contentsOf } from '../value/contents'
import type { Fields } from '../value/kind'
import type { Snapshot } from '../value/types'
import { identityFor } from './identity'
import { Reconciler } from './reconciler'

/**
 * A `T` as a server sends it: with arrays or objects, or else collections, where `T` has collections.
 * Rows must come with their own types, since an empty list has no row to take those from.
 */
export type Fresh<T> = unknown extends T
  ? T
  : T extends Atom
    ? T
    : T extends { readonly '~shape': infer S extends Shape }
      ? FreshRows<S['value'], S['kind']>
      : T extends ReadonlyMap<unknown, infer Row>
        ? FreshRows<Row, 'map'>
        : T extends ReadonlySet<infer Row> | readonly (infer Row)[]
          ? FreshRows<Row, 'sequence'>
          : { readonly [Key in keyof T]: Fresh<T[Key]> }

type FreshRows<Row, Kind> =
  | Iterable<Snapshot<Row>>
  | (Kind extends 'map'
      ? Iterable<readonly [unknown, Snapshot<Row>]> | { readonly [key: string]: Snapshot<Row> }
      : never)

/** Refuses what is surely not the data yet, and would replace all of it. */
export function checkFresh(name: string, old: unknown, fresh: unknown) {
  const { then, json } = Object(fresh) as Fields
  const fault =
    typeof then === 'function'
      ? 'a promise. Await it first'
      : typeof json === 'function'
        ? 'a response. Pass what its json() gives'
        : fresh === undefined &&
          contentsOf(old) &&
          'undefined. For no data, pass null or an empty list'
  if (fault) refuse(`${name}: the fresh data is ${fault}.`)
}

/**
 * Gives a value that equals `fresh` and shares every unchanged part with `old`, wherever a row has
 * moved to. Containers keep the types of the old ones: an array becomes a vector, or a map by `rowId`.
 * Costs the parts that the two do not share already.
 *
 * @example
 * store.at('rows').set(reconcile(store.get().rows, await fetchRows()), { origin: 'external' })
 */
export function reconcile<T>(old: T, fresh: Fresh<T>, options?: RowOptions): T
export function reconcile<T>(old: T | null | undefined, fresh: T, options?: RowOptions): T
export function reconcile(old: unknown, fresh: unknown, options?: RowOptions): unknown {
  checkFresh('reconcile', undrafted(old), fresh)
  return new Reconciler(identityFor('reconcile', options), true).value(
    undrafted(old),
    undrafted(fresh),
  )
}
