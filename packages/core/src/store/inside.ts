import { refuse, UNCHECKED } from '@varve/collections/protocol'
import type { Cursor } from './types'
import type { Writer } from './writer'

/** The key of a store's writer. It is registered, so that any copy of the package finds it. */
export const WRITER: unique symbol = Symbol.for('varve.writer')

export const writerOf = ({ root }: Pick<Cursor<unknown>, 'root'>) =>
  (root as { [WRITER]?: Writer })[WRITER]

export function checkCursor(caller: string, cursor: { readonly onCommit: unknown }) {
  if (typeof cursor?.onCommit !== 'function') refuse(`${caller} takes a store or a cursor.`)
}

/** How far a store settles what it is given. */
export const levelOf = (cursor: Pick<Cursor<unknown>, 'root'>) =>
  writerOf(cursor)?.level ?? UNCHECKED

/** Whether a write made now would join a running recipe, and not be a commit of its own. */
export const isInRecipe = (cursor: Pick<Cursor<unknown>, 'root'>): boolean =>
  writerOf(cursor)?.isInRecipe ?? false
