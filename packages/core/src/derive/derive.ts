import { refuse } from '@varve/collections/protocol'
import { createReadable } from '../store/readable'
import type { Readable } from '../store/types'

type Source = Pick<Readable<unknown>, 'get' | 'getInitial'> & {
  subscribe(listener: () => void): () => void
}

type ValuesOf<Sources extends readonly Source[]> = {
  -readonly [Index in keyof Sources]: ReturnType<Sources[Index]['get']>
}

// The outermost read that is under way, or 0. Nothing is written while it gathers inputs, so a
// derivation that it reaches by many routes is checked once.
let activeRead = 0
let reads = 0

function during<T>(read: number, run: () => T): T {
  const outer = activeRead
  activeRead = read
  try {
    return run()
  } finally {
    activeRead = outer
  }
}

interface Derivation {
  readonly inputs: readonly Source[]
  readonly compute: (...values: never) => unknown
  /**
   * The sources, other than derivations, that it depends on. Watching these alone takes one
   * subscription for each, however many routes lead to it.
   */
  readonly roots: readonly Source[]
}

export const derivations = /* @__PURE__ */ new WeakMap<Source, Derivation>()

interface Result<T> {
  readonly inputs: readonly unknown[]
  readonly value: T
}

const fits = <T>(result: Result<T> | undefined, inputs: readonly unknown[]): result is Result<T> =>
  !!result && result.inputs.every((input, index) => Object.is(input, inputs[index]))

/**
 * A value computed from other readables. It is computed when it is read, and again only when an
 * input is another value. All inputs are read at that moment, so old and new are never mixed.
 */
export function derive<const Sources extends readonly Source[], T>(
  sources: Sources,
  compute: (...values: ValuesOf<Sources>) => T,
): Readable<T> {
  const isReadable = (source: Source) =>
    typeof source?.get === 'function' && typeof source.subscribe === 'function'
  if (!Array.isArray(sources) || !sources.every(isReadable) || typeof compute !== 'function') {
    refuse('derive needs an array of readables and a function: derive([a, b], (x, y) => ...).')
  }
  const inputs: readonly Source[] = [...sources]

  /** Caches the result for the values that `read` gives. */
  function cached(read: (source: Source) => unknown, slot: 0 | 1): () => T {
    let checkedIn = 0
    const refresh = () => {
      const values = inputs.map(read)
      results[slot] = [results[slot], results[1 - slot]].find((known) => fits(known, values)) ?? {
        inputs: values,
        value: during(0, () => compute(...(values as ValuesOf<Sources>))),
      }
      checkedIn = activeRead
    }
    return () => {
      if (!activeRead || checkedIn !== activeRead) during(activeRead || ++reads, refresh)
      return results[slot]!.value
    }
  }
  // For the present inputs and for the initial ones. While those agree, both give one object.
  const results: (Result<T> | undefined)[] = []

  const roots = [...new Set(inputs.flatMap((source) => derivations.get(source)?.roots ?? source))]
  const derived = createReadable(
    cached((source) => source.get(), 0),
    (notify) => {
      const stops = roots.map((source) => source.subscribe(() => notify()))
      return () => stops.forEach((stop) => stop())
    },
    cached((source) => (source.getInitial ? source.getInitial() : source.get()), 1),
  )
  derivations.set(derived, { inputs, compute, roots })
  return derived
}
