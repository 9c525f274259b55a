// How an add-on stores a value of which some parts cannot be written as text. Not public.
import type { VarveError } from '@varve/collections/protocol'

/** In both, `path` leads from the value that was given, and `error` is what `serialize` would throw. */
export interface WriteHooks {
  /**
   * Gives JSON data to write in place of a value that cannot be written: a function, an instance
   * with no codec, the reference that closes a cycle. It may throw instead.
   */
  standIn(value: unknown, path: unknown[], error: VarveError): unknown
  /** Hears of a property that was left out for its key: a symbol, or a name on an array. */
  skipped(path: unknown[], error: VarveError): void
}

/** Gives the value for what `standIn` gave, or `LEAVE_OUT`. The data comes from outside. */
export type Revive = (standIn: unknown, path: unknown[]) => unknown

/**
 * Drops the field, the map's entry or the set's member. An item of a sequence, or the whole value,
 * becomes `undefined`, so that the other items keep their indexes.
 */
export const LEAVE_OUT = Symbol('leave out')
