import { refuse } from '@varve/collections/protocol'
import { createReadable } from '../store/readable'
import type { Readable } from '../store/types'
import { oncePerRead } from './active-read'

type Source = Pick<Readable<unknown>, 'get' | 'getInitial'> & {
  subscribe(listener: () => void): () => void
}

type ValuesOf<Sources extends readonly Source[]> = {
  -readonly [Index in keyof Sources]: ReturnType<Sources[Index]['get']>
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
 *
 * @example
 * const cart = createStore({ price: 20, count: 2 })
 * const total = derive([cart.at('price'), cart.at('count')], (price, count) => price * count)
 * total.get() // 40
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
    return oncePerRead(
      () => inputs.map(read),
      (values) =>
        (results[slot] = [results[slot], results[1 - slot]].find((known) =>
          fits(known, values),
        ) ?? {
          inputs: values,
          value: compute(...(values as ValuesOf<Sources>)),
        }).value,
    )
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
