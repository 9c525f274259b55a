// A deferred value has the links of its source do their work ahead of a read, a slice at a time.
// Its value always comes from an ordinary `get`, once that has become cheap, and so is as exact.
import { refuse } from '@varve/collections/protocol'
import { oncePerRead } from '../derive/active-read'
import { createReadable } from '../store/readable'
import { shielded } from '../store/shielded'
import type { Readable } from '../store/types'
import { show } from '../value/show'
import { isReadable, linkOf, prepare, sourcesOf, watch, type Link } from './link'
import { clockForNow, waitForTurn, type Clock } from './turns'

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

class Deferral {
  delay: Delay | undefined
  /** While there is one, each read tries again at once, as that of a view does. */
  failure: { error: unknown } | undefined
  readonly listeners = new Set<() => void>()
  private readonly link: Link
  private sources: Link[] = []

  constructor(
    private readonly source: Readable<unknown>,
    public result: { value: unknown } | undefined,
  ) {
    this.link = linkOf(source)
  }

  /** During a delay it does nothing, so that the value changes only when listeners are told. */
  readonly refresh = oncePerRead(
    () => [],
    () => void (this.delay || this.advance(clockForNow())),
  )

  /** Each slice reads all inputs anew, so a delay has no need of the right ones. */
  sourcesToWatch(): Link[] {
    return this.delay ? this.sources : (this.sources = sourcesOf(this.link))
  }

  private readonly resume = (clock: Clock) => {
    this.advance(clock)
    if (!this.delay) for (const listener of [...this.listeners]) shielded(listener)
  }

  private advance(isSpent: Clock) {
    try {
      const canWait = this.result && !this.failure && !this.delay?.isHopeless
      if (canWait && !this.prepare(isSpent)) {
        this.delay ??= new Delay()
        return waitForTurn(this.resume)
      }
      this.result = { value: this.source.get() }
      this.failure = undefined
    } catch (error) {
      this.failure = { error }
    }
    this.delay = undefined
  }

  private prepare(isSpent: Clock): boolean {
    return prepare(this.link, { isSpent, onPause: (bench) => this.delay?.noteStart(bench) })
  }
}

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
  const { refresh, listeners } = deferral

  const endOfDelay: Link = {
    read: () => undefined,
    inputs: () => [],
    subscribe: (notify) => (listeners.add(notify), () => void listeners.delete(notify)),
  }
  // Only stores are watched: a subscription to a view or a derivation would read it at each change.
  const changes: Link = {
    read: refresh,
    inputs: () => [endOfDelay, ...deferral.sourcesToWatch()],
    hasChangingInputs: true,
  }
  const readable = <Value>(get: () => Value, getInitial: () => Value) =>
    createReadable(
      () => (refresh(), get()),
      (notify) => watch(changes, notify),
      getInitial,
    )

  const value = readable(
    () => {
      if (deferral.failure) throw deferral.failure.error
      return deferral.result!.value
    },
    () => (source.getInitial ? source.getInitial() : source.get()),
  )
  Object.assign(linkOf(value), { origin: linkOf(source) })
  const isPending = readable(
    () => !!deferral.delay,
    () => false,
  )
  return Object.assign(value, { isPending })
}
