// The value of a view or a derivation in states other than the present one. Views are read at a
// `Moment` of their own, so that what `get()` gives and what it has cached stay as they are.
import { derivations } from '../derive/derive'
import { writerOf } from '../store/inside'
import type { Cursor, Readable, Store } from '../store/types'
import { readPath } from '../value/path'
import { shallowEqual } from '../value/shallow-equal'
import { linkOf, type Answer, type Lag, type Link, type Moment } from '../view/link'

/** Says which state of each store to read. */
export type StateOf = (store: Store<unknown>) => unknown

/** A cursor, or a `Readable` whose inside is unknown, such as a history. That has only a present. */
export type Input = Readable<unknown>

/** One result of a view or a derivation. It holds wherever its inputs have these values. */
export interface Version {
  readonly inputs: ReadonlyMap<Input, unknown>
  readonly value?: unknown
  readonly failure?: { error: unknown }
}

export const isCursor = (source: object): source is Cursor<unknown> =>
  !!(source as Partial<Cursor<unknown>>).root && !!writerOf(source as Cursor<unknown>)

/** The link that computes a view or a derivation, deferred or not. An `Input` has none. */
export function computationOf(source: Readable<unknown>): Link | undefined {
  const link = linkOf(source)
  return !link.source || link.deferred || derivations.has(source) ? link : undefined
}

export const readInput = (input: Input, stateOf: StateOf): unknown =>
  isCursor(input) ? readPath(stateOf(input.root), input.path) : input.get()

const isSameInput = (a: Input, b: Input) =>
  a === b || (isCursor(a) && isCursor(b) && a.root === b.root && shallowEqual(a.path, b.path))

/** Whether two versions read the same places. They need not, if they went through `flatten`. */
export function haveSameInputs(a: Version, b: Version): boolean {
  const covers = ({ inputs }: Version, other: Version) =>
    [...other.inputs.keys()].every(
      (input) => inputs.has(input) || [...inputs.keys()].some((own) => isSameInput(own, input)),
    )
  return a === b || (covers(a, b) && covers(b, a))
}

const keepers = /* @__PURE__ */ new WeakMap<Store<unknown>, Set<() => unknown[]>>()

/** Keeps each version one object, for the states that `states` lists: first the one on screen. */
export function keepVersions(store: Store<unknown>, states: () => unknown[]): () => void {
  const all = keepers.get(store) ?? new Set()
  keepers.set(store, all.add(states))
  return () => void all.delete(states)
}

/** Whether anyone reads a store in states other than its present one. */
export const hasOtherStates = (store: Store<unknown>) => !!keepers.get(store)?.size

/** Whether `test` holds for each input. One that throws, as a sorted map's lookup may, fails it. */
function everyInput({ inputs }: Version, test: (input: Input, value: unknown) => boolean) {
  try {
    for (const [input, value] of inputs) if (!test(input, value)) return false
    return true
  } catch {
    return false
  }
}

/** The states in which a store is read. Its present one may be among them. */
export const keptStates = (store: Store<unknown>): unknown[] =>
  [...(keepers.get(store) ?? [])].flatMap((list) => list())

const isWanted = (version: Version) =>
  everyInput(version, (input, value) => {
    if (Object.is(input.get(), value)) return true
    if (!isCursor(input)) return false
    return keptStates(input.root).some((state) => Object.is(readPath(state, input.path), value))
  })

/** The newest first. */
const versions = /* @__PURE__ */ new WeakMap<Link, Version[]>()

/** The computation that is under way: what it reads from, and what it has read. */
let reading: { readonly stateOf: StateOf; readonly inputs: Map<Input, unknown> } | undefined

/** One moment serves all states, so a view goes from one to the next at the cost of what differs. */
const ASIDE: Moment = (source) => {
  const { stateOf, inputs } = reading!
  if (!derivations.has(source) && !linkOf(source).deferred) {
    inputs.set(source, undefined)
    const value = readInput(source, stateOf)
    inputs.set(source, value)
    return value
  }
  const version = versionOf(linkOf(source), stateOf)
  for (const [input, value] of version.inputs) inputs.set(input, value)
  return valueOf(version)
}

const holdsIn = (version: Version, stateOf: StateOf) =>
  everyInput(version, (input, value) => Object.is(readInput(input, stateOf), value))

const ON_SCREEN: StateOf = (store) => (hasOtherStates(store) ? keptStates(store)[0] : store.get())

/** What each deferred value has answered for the states that are still read. The newest first. */
const answers = /* @__PURE__ */ new WeakMap<Lag, (Version & { answer: Answer })[]>()

function exactAnswer({ link }: Lag): Answer {
  try {
    return { value: link.read(ASIDE), isPending: false }
  } catch (error) {
    return { failure: { error }, isPending: false }
  }
}

/**
 * A deferred value works for the present alone. A state that has been the present keeps the answer
 * that it had then. Any other, such as that of a replayed write, gets the exact value.
 */
function answerOf(lag: Lag): Answer {
  const { stateOf, inputs } = reading!
  ASIDE(lag.endedDelays)
  for (const source of lag.findSources()) {
    try {
      source.read(ASIDE)
    } catch {
      // This only notes the inputs. The error is part of the answer.
    }
  }
  const known = answers.get(lag) ?? []
  const own = known.find((each) => holdsIn(each, stateOf))
  let { answer } = lag
  const isPresent = holdsIn({ inputs }, (store) => store.get())
  if (own && (!isPresent || (answer.isPending && !own.answer.isPending))) {
    for (const [input, value] of own.inputs) inputs.set(input, value)
    return own.answer
  }
  if (!isPresent) answer = exactAnswer(lag)
  else if (answer.isPending) {
    // Its own last result may be of a transition that has never been shown.
    const shown = known.find((each) => holdsIn(each, ON_SCREEN))?.answer
    if (shown && !shown.failure) answer = { value: shown.value, isPending: true }
  }
  const lasting = new Map(inputs)
  lasting.delete(lag.endedDelays)
  const others = known.filter((each, age) => !holdsIn(each, stateOf) && (!age || isWanted(each)))
  answers.set(lag, [{ inputs: lasting, answer }, ...others])
  return answer
}

function compute(link: Link): unknown {
  if (link.deferred) return link.deferred.pick(answerOf(link.deferred.lag))
  const derivation = link.source && derivations.get(link.source)
  if (!derivation) return link.read(ASIDE)
  const values = derivation.inputs.map((input) => linkOf(input as Input).read(ASIDE))
  const isPresent = [...reading!.inputs].every(([input, value]) => Object.is(input.get(), value))
  return isPresent ? link.source!.get() : derivation.compute(...(values as never))
}

/** What a computation gives in some states. An error is part of the version, and is not thrown. */
export function versionOf(link: Link, stateOf: StateOf): Version {
  const known = versions.get(link) ?? []
  let version = known.find((each) => holdsIn(each, stateOf))
  if (version) return version

  const outer = reading
  const { inputs } = (reading = { stateOf, inputs: new Map() })
  try {
    version = { inputs, value: compute(link) }
  } catch (error) {
    version = { inputs, failure: { error } }
  } finally {
    reading = outer
  }
  // The last one stays in any case, because a write compares it with the new one.
  versions.set(link, [version, ...known.filter((each, age) => !age || isWanted(each))])
  return version
}

export function valueOf({ value, failure }: Version): unknown {
  if (failure) throw failure.error
  return value
}
