import type { Cursor } from './types'
import type { Writer } from './writer'

/** The key of a store's writer. It is registered, so that any copy of the package finds it. */
export const WRITER: unique symbol = Symbol.for('varve.writer')

/** Whether a write made now would join a running recipe, and not be a commit of its own. */
export const isInRecipe = ({ root }: Pick<Cursor<unknown>, 'root'>): boolean =>
  (root as { [WRITER]?: Writer })[WRITER]?.isInRecipe ?? false
