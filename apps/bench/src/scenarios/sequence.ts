import type { Scenarios } from '../types'
import { numbers, random } from './data'
import { operation } from './operation'

/** What a library does with a sequence of numbers. Nothing changes its argument. */
export interface Sequence<S extends Iterable<number>> {
  from(items: number[]): S
  toArray(sequence: S): number[]
  get(sequence: S, index: number): number | undefined
  insert(sequence: S, index: number, item: number): S
  remove(sequence: S, index: number): S
  map(sequence: S, transform: (item: number) => number): S
  filter(sequence: S, test: (item: number) => boolean): S
  reduce(sequence: S, add: (total: number, item: number) => number): number
  range(sequence: S, start: number, end: number): S
  join(left: S, right: S): S
  push(sequence: S, item: number): S
  /** The numbers below `count`, pushed in the library's fastest way. */
  pushInPlace(count: number): S
}

export function sequenceScenarios<S extends Iterable<number>>(library: Sequence<S>): Scenarios {
  const { from, toArray, get, insert, remove, map, filter, reduce, range, join, push } = library
  const pick = random()
  /** Each operation starts from the same sequence, so the size is steady. */
  const on =
    <Output>(run: (base: S, size: number) => Output, plain?: (output: Output) => unknown) =>
    ({ size }: { size: number }) => {
      const base = from(numbers(size))
      return operation(() => run(base, size), plain)
    }
  const churn = (sequence: S, size: number) =>
    remove(insert(sequence, pick(size), pick(size)), pick(size))

  return {
    'vector/get': on((base, size) => get(base, pick(size))),
    'vector/insert': on((base, size) => insert(base, pick(size), -1), toArray),
    'vector/churn': ({ size }) => {
      let sequence = from(numbers(size))
      return operation(() => (sequence = churn(sequence, size)), toArray)
    },
    'vector/from': ({ size }) => {
      const items = numbers(size)
      return operation(() => from(items), toArray)
    },
    'vector/to-array': on(toArray),
    'vector/iterate': on((base) => {
      let total = 0
      for (const item of base) total = (total + item) & 0xfffffff
      return total
    }),
    'vector/reduce': on((base) => reduce(base, (total, item) => (total + item) & 0xfffffff)),
    'vector/map': on((base) => map(base, (item) => item + 1), toArray),
    'vector/filter': on((base) => filter(base, (item) => item % 2 === 0), toArray),
    'vector/push': ({ size }) =>
      operation(() => {
        let sequence = from([])
        for (let i = 0; i < size; i++) sequence = push(sequence, i)
        return sequence
      }, toArray),
    'vector/push-handle': ({ size }) => operation(() => library.pushInPlace(size), toArray),
    'vector/range': on((base, size) => range(base, pick(size / 2), size - pick(size / 2)), toArray),
    'vector/join': ({ size }) => {
      const [left, right] = [from(numbers(size / 2 + 7)), from(numbers(size / 2 - 7))]
      return operation(() => join(left, right), toArray)
    },
  }
}
