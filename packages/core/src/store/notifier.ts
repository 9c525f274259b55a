import { VarveError } from '@varve/collections/protocol'
import { readPath, type Path } from '../value/path'
import { openBatches } from './open-batches'
import { PathTree } from './path-tree'
import type { Listener } from './readable'
import type { Commit, WriteInfo } from './types'

/** How long a chain of writes from listeners may get, and how many such writes there may be. */
const MAX_CHAIN = 1000
const MAX_WRITES = 100_000

interface Subscriber {
  readonly listener: Listener
  /** The version and the value that it knows. It hears of nothing older. */
  readonly since: number
  value: unknown
}

interface Recorder {
  readonly listener: (commit: Commit<unknown>) => void
  readonly since: number
}

interface Version {
  readonly state: unknown
  readonly previous?: unknown
  readonly info?: WriteInfo | undefined
  readonly number: number
  /** How many writes from listeners led to this one. */
  readonly chain: number
  readonly rechecks?: Set<() => void>
}

/** Holds a store's state, and tells everyone of each version, in order. */
export class Notifier {
  readonly #subscribers = new PathTree<Subscriber>()
  readonly #recorders = new PathTree<Recorder>()
  /** The versions that recorders, and subscribers, have yet to hear of. */
  readonly #toRecord: Version[] = []
  readonly #toAnnounce: Version[] = []
  /** Those who joined during a batch know a version that no round starts from. */
  readonly #late = new Map<Subscriber, Path>()
  #announced: unknown
  #number = 0
  #batches = 0
  #recording = false
  #announcing = false
  #chain = 0
  #writes = 0
  #failure: { error: unknown } | undefined

  constructor(public state: unknown) {
    this.#announced = state
  }

  subscribe(path: Path, listener: Listener): () => void {
    const subscriber = { listener, since: this.#number, value: readPath(this.state, path) }
    const remove = this.#subscribers.add(path, subscriber, this.#announced)
    if (this.#batches) this.#late.set(subscriber, path)
    return () => {
      this.#late.delete(subscriber)
      remove()
    }
  }

  onCommit(path: Path, listener: Recorder['listener']): () => void {
    return this.#recorders.add(path, { listener, since: this.#number })
  }

  commit(state: unknown, info: WriteInfo | undefined) {
    const previous = this.state
    const chain = this.#chain
    if (Object.is(state, previous)) return
    if (chain > MAX_CHAIN || (chain && ++this.#writes > MAX_WRITES)) {
      throw new VarveError(
        'endless-loop',
        'Listeners keep writing in answer to their own writes. Write only when something must change.',
      )
    }
    this.state = state
    if (this.#subscribers.isEmpty() && this.#recorders.isEmpty() && !this.#batches && !chain) {
      // Whoever starts to listen later hears of nothing older, so this version needs no round.
      this.#announced = state
      return
    }
    const version = { state, previous, info, number: ++this.#number, chain }
    if (!this.#recorders.isEmpty()) this.#toRecord.push(version)
    if (!this.#batches) this.#toAnnounce.push(version)
    this.#drain()
  }

  batch(run: () => void) {
    const before = this.#number
    let failure: { error: unknown } | undefined
    const rechecks = new Set<() => void>()
    this.#batches++
    openBatches.push(rechecks)
    try {
      run()
    } catch (error) {
      // What was committed before the error stands, so it is still announced.
      failure = { error }
    }
    openBatches.pop()
    if (!--this.#batches && this.#number !== before) {
      this.#toAnnounce.push({
        state: this.state,
        number: this.#number,
        chain: this.#chain,
        rechecks,
      })
    }
    this.#drain(failure)
    if (failure) throw failure.error
  }

  /** Tells recorders at once, and subscribers unless a round or a batch is under way. */
  #drain(quietly?: unknown) {
    if (this.#recording) return
    const chain = this.#chain
    let version
    this.#recording = true
    while ((version = this.#toRecord.shift())) this.#record(version)
    this.#recording = false
    this.#chain = chain
    if (this.#announcing || this.#batches) return

    this.#announcing = true
    while ((version = this.#toAnnounce.shift())) this.#announce(version)
    this.#announcing = false
    this.#chain = this.#writes = 0
    const failure = this.#failure
    this.#failure = undefined
    if (failure && !quietly) throw failure.error
  }

  #record({ state, previous, info, number, chain }: Version) {
    this.#chain = chain + 1
    this.#recorders.walk(state, previous, ({ listener, since }, state, previous) => {
      if (number > since) this.#tell(listener, { ...info, state, previous })
    })
  }

  #announce({ state, number, chain, rechecks }: Version) {
    const before = this.#announced
    const deliver = (subscriber: Subscriber, value: unknown) => {
      const previous = subscriber.value
      if (number > subscriber.since && !Object.is(value, previous)) {
        this.#tell(subscriber.listener, (subscriber.value = value), previous)
      }
    }
    this.#announced = state
    this.#chain = chain + 1
    this.#subscribers.walk(state, before, deliver)
    if (rechecks) for (const check of rechecks) this.#tell(check)
    if (!this.#late.size) return
    for (const [subscriber, path] of this.#late) {
      if (number >= subscriber.since) this.#late.delete(subscriber)
      deliver(subscriber, readPath(state, path))
    }
  }

  #tell<Args extends unknown[]>(listener: (...args: Args) => void, ...args: Args) {
    try {
      listener(...args)
    } catch (error) {
      this.#failure ??= { error }
    }
  }
}
