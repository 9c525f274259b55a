import type { VarveError } from '@varve/collections/protocol'
import type { Readable } from '../store/types'
import type { Snapshot } from '../value/types'
import type { Restorable } from './restore'

/** The starting point of a history, or one step and the state that it led to. */
export interface HistoryEntry<T> {
  /** Grows with each step and is never used again. */
  readonly id: number
  /** The id of the entry that this step was made from. The starting point has none. */
  readonly parent: number | undefined
  /** The label of the write, or of its group. */
  readonly label: string | undefined
  /** The arguments of the step's last write. A group has none. */
  readonly args: readonly unknown[] | undefined
  /** When the step's last write was made, as `Date.now()` gives it. */
  readonly time: number
  /** The value just after that write. */
  readonly state: Snapshot<T>
}

/** What a history holds at one moment. It never changes. */
export interface HistoryState<T> {
  readonly canUndo: boolean
  readonly canRedo: boolean
  /** The id of the entry that the history is at. */
  readonly current: number
  /** Every branch, oldest first, from the starting point on. The first read costs O(entries). */
  readonly entries: readonly HistoryEntry<T>[]
}

/** The settings of `createHistory`. */
export interface HistoryOptions<T> {
  /** How many steps to keep, over all branches. The default is 1,000; `Infinity` keeps all. */
  readonly limit?: number
  /** Joins a write to the last step if it has the same label and follows within this many ms. */
  readonly mergeWithin?: number
  /**
   * A cursor, such as a selection, whose changes alone are no steps. Undo puts back the value that it
   * had before the step, and redo the value after it.
   */
  readonly restore?: Restorable
  /** Told of a step that no longer applies, with a `stale-step` error. The default logs a warning. */
  readonly onConflict?: (error: VarveError, entry: HistoryEntry<T>) => void
}

/** Undo and redo for a store or a cursor. Methods work when taken off the object. */
export interface History<T> extends Readable<HistoryState<T>> {
  /** Takes back the current step. Returns whether it moved. */
  undo(): boolean
  /** Repeats the next step on the branch that was last visited. Returns whether it moved. */
  redo(): boolean
  /** Moves to an entry on any branch, in one write. Returns whether it moved: not for an unknown id. */
  goto(id: number): boolean
  /** Makes one step of all writes until the returned function is called, across ticks too. */
  group(label?: string): () => void
  /** Runs `run` and returns its result. What it writes is no step, and undo leaves it in place. */
  ignore<R>(run: () => R): R
  /** Forgets every step. The present value becomes the starting point. */
  clear(): void
  /** Forgets every step and stops recording. */
  dispose(): void
}
