import type { Scenarios } from '../types'
import { cycle, entityKey, numbers, shuffled } from './data'
import { retained } from './memory'
import { operation } from './operation'

/** What a library does with a map or a set. A set ignores the values. */
export interface Keyed<C, K> {
  /** Shapes the input outside the timing, and gives the function that builds from it. */
  builder(keys: K[], isSorted: boolean): () => C
  get(collection: C, key: K): unknown
  set(collection: C, key: K, value: number): C
  delete(collection: C, key: K): C
  forEach(collection: C, visit: (valueOrMember: unknown) => void): void
  toArray(collection: C): unknown[]
}

export const withValues = <K>(keys: K[]) => keys.map((key, index): [K, number] => [key, index])

function keyedScenarios<C, K>(prefix: string, keyOf: (n: number) => K, library: Keyed<C, K>) {
  const { builder, get, set, delete: remove, forEach, toArray } = library
  const present = (size: number) => shuffled(numbers(size)).map((n) => keyOf(2 * n))
  const absent = (size: number) => shuffled(numbers(size)).map((n) => keyOf(2 * n + 1))
  /** Each operation starts from the same collection, so the size is steady. */
  const on =
    <Output>(run: (base: C, key: K) => Output, plain?: (output: Output) => unknown, adds = false) =>
    ({ size }: { size: number }) => {
      const keys = present(size)
      const base = builder(keys, false)()
      const nextKey = cycle(adds ? absent(size) : shuffled([...keys]))
      return operation(() => run(base, nextKey()), plain)
    }

  return {
    [`${prefix}/get`]: on(get),
    [`${prefix}/set`]: on((base, key) => set(base, key, -1), toArray),
    [`${prefix}/add`]: on((base, key) => set(base, key, -1), toArray, true),
    [`${prefix}/delete`]: on(remove, toArray),
    [`${prefix}/iterate`]: on((base) => {
      let count = 0
      forEach(base, (item) => {
        if (item) count++
      })
      return count
    }),
    [`${prefix}/build`]: ({ size }) => operation(builder(present(size), false), toArray),
    [`${prefix}/build-sorted`]: ({ size }) =>
      operation(builder(numbers(size).map(keyOf), true), toArray),
    [`${prefix}/bytes`]: ({ size }) => retained(size, builder(present(size), false), toArray),
  } satisfies Scenarios
}

export const hashedScenarios = <C>(prefix: string, library: Keyed<C, string>): Scenarios =>
  keyedScenarios(prefix, entityKey, library)

export const sortedScenarios = <C>(prefix: string, library: Keyed<C, number>): Scenarios =>
  keyedScenarios(prefix, (n) => n, library)
