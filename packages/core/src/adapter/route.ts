import { VarveError } from '@varve/collections/protocol'
import { identityOf } from '../merge/identity'
import type { Cursor } from '../store/types'
import { showPath } from '../value/path'

/** The keys from a cursor to a value inside it, each with the row that was there if it is an index. */
export type Route = readonly { readonly key: PropertyKey; readonly row?: object }[]

/** The cursor at the end of a route. Rows may have moved since, and the route follows them. */
export function follow(start: Cursor<unknown>, route: Route): Cursor<unknown> {
  const { idOf } = identityOf(start.root)
  return route.reduce((parent, { key, row }) => {
    const rows = parent.get()
    if (!row || !Array.isArray(rows)) return parent.at(key)
    const id = idOf(row)
    const isRow = (other: unknown) => other === row || (id !== undefined && idOf(other) === id)
    const index = isRow(rows[Number(key)]) ? Number(key) : rows.findIndex(isRow)
    if (index >= 0) return parent.at(index)
    // An edited row with no id is another object, and only its place says which it is.
    if (id === undefined) return parent.at(Number(key))
    throw new VarveError(
      'missing-path',
      `Cannot edit the row ${String(id)}: it is no longer in ${showPath(parent.path)}.`,
    )
  }, start)
}
