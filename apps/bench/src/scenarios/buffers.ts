import type { Reading, Scenarios } from '../types'
import { numbers, random, times } from './data'
import { BUILDS, retained } from './memory'
import { operation } from './operation'

interface Pushable extends Iterable<number> {
  push(item: number): unknown
}

interface OrderedSet extends Iterable<number> {
  add(member: number): unknown
  delete(member: number): unknown
  has(member: number): boolean
  select(index: number): number | undefined
}

function checksum(items: Iterable<number>) {
  let sum = 0
  for (const item of items) sum = (Math.imul(sum, 31) + item) | 0
  return sum
}

export function insertAndRemove<V extends Iterable<number>>(
  size: number,
  from: (items: number[]) => V,
  insert: (vector: V, index: number, item: number) => unknown,
  remove: (vector: V, index: number) => unknown,
) {
  const vector = from(numbers(size))
  const pick = random()
  return operation(() => {
    insert(vector, pick(size), pick(size))
    remove(vector, pick(size))
    return vector
  }, checksum)
}

export function orderedSetScenarios(from: (sorted: number[]) => OrderedSet): Scenarios {
  const evens = (size: number) => times(size, (i) => 2 * i)
  const pick = random()
  const on =
    (run: (set: OrderedSet, size: number) => unknown) =>
    ({ size }: { size: number }) => {
      const set = from(evens(size))
      return operation(() => run(set, size))
    }
  return {
    'buffers/set-add': on((set, size) => {
      const index = pick(size)
      set.add(2 * index + 1)
      const added = set.select(index + 1)
      set.delete(2 * index + 1)
      return added
    }),
    'buffers/set-has': on((set, size) => set.has(pick(2 * size))),
    'buffers/set-select': on((set, size) => set.select(pick(size))),
    'buffers/set-bytes': ({ size }) => {
      const members = evens(size)
      return retained(size, () => from(members), checksum)
    },
  }
}

/** The least of three runs: a pause to grow comes in each, and one from the system seldom does. */
export function longestPush(size: number, empty: () => Pushable): Reading {
  let result = 0
  const longest = times(3, () => {
    gc!()
    const vector = empty()
    let worst = 0
    for (let i = 0, last = performance.now(); i < size; i++) {
      vector.push(i)
      const now = performance.now()
      worst = Math.max(worst, now - last)
      last = now
    }
    result = checksum(vector)
    return worst
  })
  return { value: Math.min(...longest) * 1e6, result }
}

export function tinyVectors(size: number, empty: () => Pushable): Reading {
  // Allocated beforehand, so that only the vectors count.
  const vectors = new Array<Pushable>(size).fill(empty())
  const share = size / BUILDS
  let i = 0
  const fill = () => {
    for (const end = i + share; i < end; i++) {
      const vector = (vectors[i] = empty())
      for (let j = 0; j < 3; j++) vector.push(i + j)
    }
  }
  return retained(share, fill, () => checksum(vectors.map(checksum)))
}
