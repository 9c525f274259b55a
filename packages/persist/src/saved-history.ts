import type { Cursor } from '@varve/core'
import {
  insideOf,
  loadSteps,
  readSteps,
  settle,
  type HistoryInside,
  type SavedSteps,
} from '@varve/core/internal'
import type { Settings } from './settings'
import { readJournal, type Moment } from './stored/journal'
import type { Log } from './stored/log'
import type { Task } from './task'
import { valueAt, withValueAt } from './values'

/** Joins a history to what is saved. Its states may be of a wider or a narrower part of the store. */
export class SavedHistory {
  private readonly inside: HistoryInside
  /** The value that the history had when it was last saved or loaded. */
  private savedValue: unknown
  /** The history as it was when saving stopped following it. */
  private final: Moment | undefined

  constructor(
    private readonly history: NonNullable<Settings['history']>,
    private readonly cursor: Cursor<unknown>,
    private readonly settings: Settings,
  ) {
    this.inside = insideOf(history)!
    this.savedValue = history.get()
  }

  get isSaved(): boolean {
    return this.savedValue === (this.final ? this.final.historyValue : this.history.get())
  }

  noteSaved(historyValue: unknown) {
    this.savedValue = historyValue
  }

  moment(): Moment {
    const { cursor, inside, settings } = this
    const root = cursor.root.get()
    const partOf = (state: unknown) =>
      settings.selection.take(valueAt(withValueAt(root, inside.source.path, state), cursor.path))
    return this.final ?? { ...readSteps(inside), historyValue: this.history.get(), partOf }
  }

  /** The steps that a log holds. */
  *read(log: Log): Task<SavedSteps | undefined> {
    const { entries, id } = log.journal
    const anchor = id ? yield* log.stateAt(id, new Map()) : undefined
    return anchor && (yield* readJournal(entries, anchor[0]))
  }

  restore({ steps, current }: SavedSteps) {
    if (this.final) return
    const { cursor, inside, settings, isSaved } = this
    const [root, whole] = [cursor.root.get(), cursor.get()]
    const states = new Map<unknown, unknown>()
    function stateOf(part: unknown) {
      if (!states.has(part)) {
        const then = withValueAt(root, cursor.path, settings.selection.put(whole, part))
        states.set(part, settle(valueAt(then, inside.source.path), settings.level))
      }
      return states.get(part)
    }
    loadSteps(inside, {
      current,
      steps: steps.map((step) => ({ ...step, states: step.states.map(stateOf) })),
    })
    if (isSaved) this.savedValue = this.history.get()
  }

  /** After a reset, the steps would bring back what was deleted. */
  clear() {
    if (this.final) return
    this.history.clear()
    this.savedValue = this.history.get()
  }

  detach() {
    this.final = this.moment()
  }
}
