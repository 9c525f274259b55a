import type { Write } from '@varve/core/internal'
import type { Timeline } from './timeline'

/** Stands for a write in a reader's queue, where it may stay long. So it holds no state. */
export interface Ticket {
  readonly timeline: Timeline
  /** Until the write is on screen. */
  isPending: boolean
}

/** What goes into the provider's queue. */
export interface Update {
  readonly ticket: Ticket
  readonly write: Write
}

/** A pending update that a render has taken, with the state that it was applied to. */
export interface FrameStep extends Update {
  readonly base: unknown
  readonly earlier: FrameStep | undefined
}

/** What the provider's queue gives in one render. */
export interface Outcome {
  readonly timeline: Timeline
  readonly state: unknown
  readonly last: FrameStep | undefined
}

/** The state that one render shows, and the pending writes that are part of it. */
export interface Frame {
  readonly state: unknown
  readonly steps: ReadonlyMap<Ticket, FrameStep>
  /** An urgent render runs to its end. Any other can be paused, or dropped with no notice. */
  readonly isUrgent: boolean
  /** Goes to followers by context. It changes only in a render that is not urgent. */
  readonly signal: number
  /** Goes to every reader by context. It changes only if a reader would be left behind. */
  readonly sweep: number
}

/** The provider's reducer. React skips the updates of other priorities, and so makes the branches. */
export function applyUpdate(before: Outcome | undefined, { ticket, write }: Update): Outcome {
  const { timeline } = ticket
  const isOurs = before?.timeline === timeline
  const base = isOurs ? before.state : timeline.first
  // The steps of an earlier render have all landed together.
  const earlier = isOurs && before.last?.ticket.isPending ? before.last : undefined
  const last = ticket.isPending ? { ticket, write, base, earlier } : earlier
  return { timeline, state: timeline.replay(write, base), last }
}

/** The steps of an outcome that are not on screen yet. */
export function pendingSteps({ last }: Outcome): Map<Ticket, FrameStep> {
  const steps = new Map<Ticket, FrameStep>()
  for (let step = last; step?.ticket.isPending; step = step.earlier) steps.set(step.ticket, step)
  return steps
}
