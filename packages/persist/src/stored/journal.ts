// The option `history`. A record may carry an entry of a journal: the steps that are new or have
// changed since the last entry. Their states form a chain of changes that runs back in time:
//
//   the record's state ─▶ after the newest step ─▶ before it ─▶ ... ─▶ the state of the last entry
//
// So an edit adds only its inverse, and a reader works from the newest entry to the oldest.
import { applyPatches } from '@varve/core'
import type { SavedStep, SavedSteps } from '@varve/core/internal'
import type { Settings } from '../settings'
import { BREAK, type Task } from '../task'
import { isLargeChange, storableChanges, type Change } from './changes'
import { newAuthor } from './ids'

const STEPS_BETWEEN_BREAKS = 50
const PATCHES_BETWEEN_BREAKS = 2000

/** A history at one moment. */
export interface Moment extends SavedSteps {
  /** The value of the history, by which a later change shows. */
  readonly historyValue: unknown
  /** The saved part of one of its states. */
  partOf(state: unknown): unknown
}

/** What the storage has of this tab's history. */
export interface Journal {
  readonly name: string
  /** The state of the last entry's record. */
  readonly anchor: unknown
  readonly moment: Moment
}

export interface JournalEntry {
  /** The same in all entries that continue one another. */
  readonly name: string
  /** Newest first. Each has the changes that lead to each of its states, from the last one on. */
  readonly steps: readonly (Omit<SavedStep, 'states'> & { readonly links: Change[][] })[]
  /** The changes that lead on to the state of the last entry. Without them, the chain ends. */
  readonly back?: Change[] | undefined
  readonly dropped: readonly number[]
  readonly current: number
}

const isSameStep = (a: SavedStep, b: SavedStep | undefined) =>
  a.parent === b?.parent &&
  a.states.length === b.states.length &&
  a.states.every((state, at) => Object.is(state, b.states[at]))

/** The entry that brings `journal` up to `moment`, for a record of `value`, and the journal with it. */
export function* extendJournal(
  journal: Journal | undefined,
  moment: Moment,
  value: unknown,
  settings: Settings,
): Task<[JournalEntry | undefined, Journal]> {
  const known = new Map(journal?.moment.steps.map((step) => [step.id, step]))
  const changed = moment.steps.filter((step) => !isSameStep(step, known.get(step.id)))
  for (const { id } of moment.steps) known.delete(id)
  if (!changed.length && !known.size && journal?.moment.current === moment.current) {
    return [undefined, { ...journal, moment }]
  }

  let [from, isCut, work] = [value, false, 0]
  function changesTo(to: unknown): Change[] {
    // A step that replaces most of a large state ends the chain, or each would cost all of it.
    if ((isCut ||= isLargeChange(from, to))) return []
    const changes = storableChanges(from, to, settings)
    from = to
    work += changes.length + PATCHES_BETWEEN_BREAKS / STEPS_BETWEEN_BREAKS
    return changes
  }
  const steps: JournalEntry['steps'][number][] = []
  for (const { states, ...step } of changed.reverse()) {
    const links = [...states].reverse().map((state) => changesTo(moment.partOf(state)))
    if (isCut) break
    steps.push({ ...step, links })
    if (work > PATCHES_BETWEEN_BREAKS * 2) {
      work = 0
      yield BREAK
    }
  }
  const back = journal && changesTo(journal.anchor)
  const name = journal?.name ?? newAuthor()()
  const { current } = moment
  return [
    { name, steps, back: isCut ? undefined : back, dropped: [...known.keys()], current },
    { name, anchor: value, moment },
  ]
}

/** The steps in the entries of a log, given the state of the last one's record. */
export function* readJournal(entries: readonly JournalEntry[], state: unknown): Task<SavedSteps> {
  const found = new Map<number, SavedStep | undefined>()
  const newest = entries.at(-1)
  let count = 0
  try {
    for (const { name, steps, back, dropped } of [...entries].reverse()) {
      if (name !== newest!.name) break
      for (const { id, parent, label, time, links } of steps) {
        const states = links.map((changes) => (state = applyPatches(state, changes))).reverse()
        const isSound = parent < id && states.length > 0 && states.length % 2 === 0
        if (isSound && !found.has(id)) found.set(id, { id, parent, label, time, states })
        if (++count % STEPS_BETWEEN_BREAKS === 0) yield BREAK
      }
      for (const id of dropped) if (!found.has(id)) found.set(id, undefined)
      if (!back) break
      state = applyPatches(state, back)
    }
  } catch {
    // The state is sound without its history, so the steps from a malformed one on are left out.
  }
  const steps = [...found.values()].filter((step) => step !== undefined)
  return { steps: steps.sort((a, b) => a.id - b.id), current: newest?.current ?? 0 }
}
