// A deferred value has the links of its source do their work ahead of a read, a slice at a time.
// Its value always comes from an ordinary `get`, once that has become cheap, and so is as exact.
import { refuse } from '@varve/collections/protocol'
import { oncePerRead } from '../derive/active-read'
import { createReadable } from '../store/readable'
import { shielded } from '../store/shielded'
import type { Readable } from '../store/types'
import { show } from '../value/show'
import {
  isReadable,
  linkOf,
  prepare,
  PRESENT,
  sourcesOf,
  sourcesOfReached,
  watch,
  type Answer,
  type Lag,
  type Link,
} from './link'
import { clockForNow, stopWaiting, waitForTurn, type Clock } from './turns'
import type { Budget } from './work'

// Inputs may change faster than slices can follow. After this long, and this many new starts of
// one link, the work is finished in one piece.
const PATIENCE_MILLISECONDS = 3000
const PATIENCE_STARTS = 4

/** The time from a change that could not be shown at once until the next result. */
class Delay {
  private readonly since = Date.now()
  private readonly starts = new Map<object, number>()
  private mostStarts = 0

  noteStart(of: object) {
    const count = (this.starts.get(of) ?? 0) + 1
    this.starts.set(of, count)
    this.mostStarts = Math.max(this.mostStarts, count)
  }

  get isHopeless(): boolean {
    return this.mostStarts >= PATIENCE_STARTS && Date.now() - this.since > PATIENCE_MILLISECONDS
  }
}

function valueOrError(source: Link): unknown {
  try {
    return source.read(PRESENT)
  } catch (error) {
    return error
  }
}

/** The inputs with which some function has thrown. */
class Fault {
  /** Those whose paused work has been dropped, so that what they hold now is for these inputs. */
  readonly benches = new Set<object>()
  private readonly values: unknown[]

  constructor(readonly sources: Link[]) {
    this.values = sources.map(valueOrError)
  }

  get isCurrent(): boolean {
    return this.sources.every((each, index) => Object.is(valueOrError(each), this.values[index]))
  }
}

class Deferral implements Lag {
  readonly link: Link
  private delay: Delay | undefined
  private failure: { error: unknown } | undefined
  /** It is forgotten when an input changes. Until then, a failure is not tried again. */
  private fault: Fault | undefined
  private hasForgiven = false
  private ends = 0
  private sources: Link[] = []
  private readonly listeners = new Set<() => void>()

  constructor(
    private readonly source: Readable<unknown>,
    private result: { value: unknown } | undefined,
  ) {
    this.link = linkOf(source)
  }

  get answer(): Answer {
    const { result, failure, delay } = this
    return { value: result?.value, failure, isPending: !!delay }
  }

  /** During a delay it only asks for a turn, so that the value changes when listeners are told. */
  private readonly refresh = oncePerRead(
    () => [],
    () => (this.delay ? waitForTurn(this.resume) : this.advance(clockForNow())),
  )

  private readonly endOfDelay: Link = {
    read: () => undefined,
    inputs: () => [],
    subscribe: (notify) => {
      this.listeners.add(notify)
      return () => {
        if (this.listeners.delete(notify) && !this.listeners.size) stopWaiting(this.resume)
      }
    },
  }

  // Only stores are watched: a subscription to a view or a derivation would read it at each change.
  private readonly changes: Link = {
    read: this.refresh,
    inputs: () => [this.endOfDelay, ...this.findSources()],
    hasChangingInputs: true,
  }

  readonly endedDelays = this.readable(() => this.ends)

  readable<T>(get: () => T): Readable<T> {
    return createReadable(
      () => (this.refresh(), get()),
      (notify) => watch(this.changes, notify),
    )
  }

  /** What subscribers hear of. An error would be thrown at whoever writes, so it is logged. */
  lastValue(): unknown {
    if (!this.result) throw this.failure!.error
    return this.result.value
  }

  /** Each slice reads all inputs anew, so a delay has no need of the right ones. */
  findSources(): Link[] {
    return this.delay || this.failure ? this.sources : (this.sources = sourcesOf(this.link))
  }

  private readonly resume = (clock: Clock) => {
    this.advance(clock)
    if (this.delay) return
    this.ends++
    for (const listener of [...this.listeners]) shielded(listener)
  }

  private advance(isSpent: Clock) {
    if (!this.fault?.isCurrent) this.fault = undefined
    else if (!this.delay) return
    const reached = new Set<Link>()
    try {
      const canWait = (this.result || this.failure) && !this.delay?.isHopeless
      if (canWait && !this.prepare(isSpent, reached)) {
        if (this.result) this.failure = undefined
        this.delay ??= new Delay()
        return waitForTurn(this.resume)
      }
      this.result = { value: this.source.get() }
      this.failure = this.fault = undefined
    } catch (error) {
      this.failure = { error }
      this.sources = reached.size ? sourcesOfReached(reached) : sourcesOf(this.link)
      this.fault = new Fault(this.sources)
      this.log(error)
    }
    this.delay = undefined
    this.hasForgiven = false
  }

  private prepare(isSpent: Clock, reached: Set<Link>): boolean {
    const budget: Budget = {
      isSpent,
      onPause: (bench) => this.delay?.noteStart(bench),
      forgives: (bench, error) => this.forgives(bench, error, reached),
    }
    return prepare(this.link, budget, reached)
  }

  /** An error counts once the same work has thrown twice, with no change of an input in between. */
  private forgives(bench: object, error: unknown, reached: Set<Link>): boolean {
    // Under a steady stream of edits that never happens, and the error must not go unseen.
    if (!this.fault && this.hasForgiven) this.log(error)
    const { benches } = (this.fault ??= new Fault(sourcesOfReached(reached)))
    if (benches.has(bench)) return false
    benches.add(bench)
    this.hasForgiven = true
    // Working in one piece would not get past the error.
    this.delay &&= new Delay()
    return true
  }

  private log(error: unknown) {
    if (this.listeners.size) console.error(error)
  }
}

function valueIn({ value, failure }: Answer): unknown {
  if (failure) throw failure.error
  return value
}

const isPendingIn = (answer: Answer) => answer.isPending

type Deferred<T> = Readable<T> & {
  /** Whether the value is behind its inputs, with a new one on its way. */
  readonly isPending: Readable<boolean>
}

/**
 * The value of a view, worked out without blocking the page. A small change shows at once. One that
 * takes more than a few milliseconds, such as a new sort order, is worked out in slices: until it
 * is done, the last result stays and `isPending` is true.
 *
 * @example
 * const shown = deferred(view(store.at('rows')).sortBy(order))
 * const [rows, isPending] = [useStore(shown), useStore(shown.isPending)]
 */
export function deferred<T>(source: Readable<T>): Deferred<T>
/**
 * Works out the first result in slices too, and gives `initial` until then.
 *
 * @example const total = deferred(view(store.at('rows')).sum(price), undefined)
 */
export function deferred<T, Initial>(source: Readable<T>, initial: Initial): Deferred<T | Initial>
export function deferred(source: Readable<unknown>, ...initial: unknown[]): Deferred<unknown> {
  if (!isReadable(source)) refuse(`deferred needs a Readable, but got ${show(source)}.`)
  const deferral = new Deferral(source, initial.length ? { value: initial[0] } : undefined)

  const isPending = {
    ...deferral.readable(() => isPendingIn(deferral.answer)),
    getInitial: () => false,
  }
  const value = {
    get: deferral.readable(() => valueIn(deferral.answer)).get,
    subscribe: deferral.readable(() => deferral.lastValue()).subscribe,
    getInitial: () => (source.getInitial ? source.getInitial() : source.get()),
    isPending,
  }
  Object.assign(linkOf(isPending), { deferred: { lag: deferral, pick: isPendingIn } })
  Object.assign(linkOf(value), {
    origin: deferral.link,
    deferred: { lag: deferral, pick: valueIn },
  })
  return value
}
