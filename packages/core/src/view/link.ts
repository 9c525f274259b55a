// A query is a graph of links. Reading a link reads its inputs and hands them to its step, so all
// inputs are of one moment, and nothing runs until somebody reads. Only the links at the edge
// subscribe to anything; those in between notify nobody.
import { oncePerRead } from '../derive/active-read'
import { derivations } from '../derive/derive'
import { recheckAfterBatches } from '../store/open-batches'
import { createReadable } from '../store/readable'
import type { Readable } from '../store/types'
import { shallowEqual } from '../value/shallow-equal'
import type { Budget } from './work'

/** Says what a `Readable` holds at some moment. */
export type Moment = (source: Readable<unknown>) => unknown

export const PRESENT: Moment = (source) => source.get()
const INITIAL: Moment = (source) => (source.getInitial ? source.getInitial() : source.get())

/** Turns versions of its inputs into versions of an output. The same inputs again cost O(1). */
export interface LinkStep {
  read(...inputs: unknown[]): unknown
  /** Does the work of `read` as far as the budget goes, and gives whether all is done. */
  prepare?(budget: Budget, ...inputs: unknown[]): boolean
  /** After `read`: where the row at an index of the first input is in the output, or -1. */
  readonly positionOf?: ((index: number) => number) | undefined
  /** After `read`: the links that it has read by itself. */
  otherInputs?(): Iterable<Link>
}

/** What a deferred value and its `isPending` give together. */
export interface Answer {
  readonly value?: unknown
  readonly failure?: { error: unknown } | undefined
  readonly isPending: boolean
}

/** A deferred value, for those who read it in states other than the present one. */
export interface Lag {
  /** What is deferred. */
  readonly link: Link
  /** Changes whenever the answer does so with no change of an input. */
  readonly endedDelays: Readable<number>
  readonly answer: Answer
  findSources(): Link[]
}

export interface Link {
  read(moment: Moment): unknown
  /** What its present value depends on. A view's rows come from the first. */
  inputs(): Iterable<Link>
  /** Whether `inputs` can give other links after a change. */
  readonly hasChangingInputs?: boolean
  /** Reports changes, in place of its inputs. */
  readonly subscribe?: (notify: () => void) => () => void
  /** What it reads, if that is no view. */
  readonly source?: Readable<unknown>
  /** Whether it gives one entry of its first input, at the key that the second one gives. */
  readonly isEntry?: boolean
  /** Where its rows come from, if that is no input. */
  readonly origin?: Link
  /** If its source is a deferred value or an `isPending`: which one, and its part of the answer. */
  readonly deferred?: { readonly lag: Lag; pick(answer: Answer): unknown }
  /** The link whose value it passes on as it is. */
  delegate?(moment: Moment): Link | undefined
  /** Prepares a read of the present: other links by `isReady`, then itself. By default, its inputs. */
  prepare?(isReady: (link: Link) => boolean, budget: Budget): boolean
}

export const isReadable = (value: unknown): value is Readable<unknown> =>
  typeof (value as Readable<unknown> | undefined)?.get === 'function' &&
  typeof (value as Readable<unknown>).subscribe === 'function'

export const constant = (value: unknown): Link => ({ read: () => value, inputs: () => [] })

const links = /* @__PURE__ */ new WeakMap<object, Link>()

/** The link behind a view, or the one that reads any other `Readable`. */
export function linkOf(source: Readable<unknown>): Link {
  let link = links.get(source)
  if (!link) {
    link = {
      source,
      read: (moment) => moment(source),
      inputs: () =>
        derivations.get(source)?.roots.map((root) => linkOf(root as Readable<unknown>)) ?? [],
      subscribe: (notify) => source.subscribe(() => notify()),
    }
    links.set(source, link)
  }
  return link
}

export function readableOf(link: Link): Readable<unknown> {
  const readable = createReadable(
    () => link.read(PRESENT),
    (notify) => watch(link, notify),
    () => link.read(INITIAL),
  )
  links.set(readable, link)
  return readable
}

/** A link that is computed from others by a step. */
export class Computed implements Link {
  readonly hasChangingInputs: boolean
  /** For each moment but the present: a step if it needed its own, and the last result. */
  private others:
    WeakMap<Moment, { step?: LinkStep; values?: unknown[]; output?: unknown }> | undefined

  private readonly readPresent = oncePerRead(
    () => this.valuesAt(PRESENT),
    (values) => this.step.read(...values),
  )

  /** `step` serves the present. Links may share it. */
  constructor(
    readonly operands: readonly Link[],
    readonly createStep: (moment: Moment) => LinkStep,
    readonly step = createStep(PRESENT),
  ) {
    this.hasChangingInputs = !!step.otherInputs
  }

  read(moment: Moment): unknown {
    if (moment === PRESENT) return this.readPresent()
    const values = this.valuesAt(moment)
    const kept = this.keptFor(moment)
    if (this.hasChangingInputs || !shallowEqual(kept.values, values)) {
      kept.output = this.stepAt(moment, values).read(...values)
      kept.values = values
    }
    return kept.output
  }

  inputs(): Iterable<Link> {
    return [...this.operands, ...(this.step.otherInputs?.() ?? [])]
  }

  prepare(isReady: (link: Link) => boolean, budget: Budget): boolean {
    if (!this.operands.every(isReady)) return false
    return this.step.prepare?.(budget, ...this.valuesAt(PRESENT)) ?? true
  }

  /** A step that has just read the inputs of a moment. */
  stepAfterRead(moment: Moment): LinkStep {
    const values = this.valuesAt(moment)
    const step = this.stepAt(moment, values)
    step.read(...values)
    return step
  }

  private valuesAt(moment: Moment): unknown[] {
    return this.operands.map((link) => link.read(moment))
  }

  private keptFor(moment: Moment) {
    const others = (this.others ??= new WeakMap())
    if (!others.has(moment)) others.set(moment, {})
    return others.get(moment)!
  }

  /** While a moment is like the present, both reads give one object and hydration renders once. */
  private stepAt(moment: Moment, values: unknown[]): LinkStep {
    if (moment === PRESENT || this.isLikePresent(moment, values)) return this.step
    return (this.keptFor(moment).step ??= this.createStep(moment))
  }

  private isLikePresent(moment: Moment, values: unknown[]): boolean {
    try {
      if (!shallowEqual(values, this.valuesAt(PRESENT))) return false
      if (!this.step.otherInputs) return true
      this.step.read(...values)
      return [...this.step.otherInputs()].every((link) =>
        Object.is(link.read(moment), link.read(PRESENT)),
      )
    } catch {
      // The fault is in the present value, and `get` reports it to whoever asks for that.
      return false
    }
  }
}

/** A link and all that it depends on, nearest first. It does not look behind a link that `stops`. */
export function reachable(link: Link, stops?: (link: Link) => unknown): Link[] {
  const found = new Set([link])
  for (const next of found) if (!stops?.(next)) for (const input of next.inputs()) found.add(input)
  return [...found]
}

const isSource = (link: Link) => link.subscribe && ![...link.inputs()].length

/** The links behind a link whose changes come from outside the graph. */
export const sourcesOf = (link: Link): Link[] => reachable(link).filter(isSource)

/** The sources of what `prepare` has reached. It asks for no delegate, since that takes a read. */
export const sourcesOfReached = (reached: Iterable<Link>): Link[] =>
  reachable({ read: () => undefined, inputs: () => reached }, (each) => each.delegate).filter(
    isSource,
  )

/**
 * Works towards a link's present value as far as the budget goes, and notes each link that it comes
 * to in `reached`. Gives whether a read is now cheap.
 */
export function prepare(link: Link, budget: Budget, reached: Set<Link>): boolean {
  const ready = new Set<Link>()
  function isReady(each: Link): boolean {
    if (ready.has(each)) return true
    reached.add(each)
    const isDone = each.prepare?.(isReady, budget) ?? [...each.inputs()].every(isReady)
    if (isDone) ready.add(each)
    return isDone
  }
  return isReady(link)
}

/** Calls `notify` whenever a link may have changed. Returns the function that stops that. */
export function watch(link: Link, notify: () => void): () => void {
  let stops = new Map<Link, () => void>()
  let mustFollow = false
  let isStopped = false

  function follow() {
    const all = reachable(link, (each) => each.subscribe)
    const old = stops
    mustFollow = all.some((each) => each.hasChangingInputs)
    stops = new Map()
    for (const each of all) {
      if (each.subscribe) stops.set(each, old.get(each) ?? each.subscribe(changed))
    }
    for (const [each, stop] of old) if (!stops.has(each)) stop()
  }

  function changed() {
    if (isStopped) return
    recheckAfterBatches(changed)
    try {
      if (mustFollow) link.read(PRESENT)
    } finally {
      if (mustFollow) follow()
    }
    notify()
  }

  follow()
  return () => {
    isStopped = true
    stops.forEach((stop) => stop())
    stops.clear()
  }
}
