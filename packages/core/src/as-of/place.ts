import type { Readable, Store } from '../store/types'
import { readPath, type Path } from '../value/path'
import { PRESENT, type Link } from '../view/link'
import { checkSource } from '../view/source'
import { computationOf, isCursor, valueOf, versionOf, type StateOf } from './values'

/** Where a source's value is: at a path in a store's state, or in the result of a computation. */
export type Place =
  | { readonly root: Store<unknown>; readonly link?: undefined; readonly path: Path }
  | { readonly root?: undefined; readonly link: Link; readonly path: Path }

/** Gives `undefined` for a source whose inside is unknown. */
export function placeOf(source: Readable<unknown>): Place | undefined {
  if (isCursor(source)) return source
  const link = computationOf(source)
  if (!link?.isEntry) return link && { link, path: [] }
  // With a fixed key, `at` is to a view what a cursor is to a store.
  const [rows, key] = link.inputs() as [Link, Link]
  const isFixed = !key.subscribe && ![...key.inputs()].length
  return isFixed ? { link: rows, path: [key.read(PRESENT)] } : { link, path: [] }
}

/** The value at a place, as of the given states. */
export function readAsOf({ root, link, path }: Place, stateOf: StateOf): unknown {
  if (!link) return readPath(stateOf(root), path)
  const value = valueOf(versionOf(link, stateOf))
  if (path.length) checkSource(value)
  return readPath(value, path)
}
