import {
  insertAndRemove,
  longestPush,
  orderedSetScenarios,
  tinyVectors,
} from '../scenarios/buffers'
import { numbers } from '../scenarios/data'
import { sequenceScenarios } from '../scenarios/sequence'
import type { Scenarios } from '../types'

function sortedArray(sorted: number[]) {
  const items = sorted.slice()
  function rank(member: number) {
    let low = 0
    for (let high = items.length; low < high;) {
      const middle = (low + high) >>> 1
      if (items[middle]! < member) low = middle + 1
      else high = middle
    }
    return low
  }
  return {
    add(member: number) {
      const index = rank(member)
      if (items[index] !== member) items.splice(index, 0, member)
    },
    delete(member: number) {
      const index = rank(member)
      if (items[index] === member) items.splice(index, 1)
    },
    has: (member: number) => items[rank(member)] === member,
    select: (index: number) => items[index],
    [Symbol.iterator]: () => items.values(),
  }
}

export const scenarios: Scenarios = {
  ...sequenceScenarios<number[]>({
    from: (items) => items.slice(),
    toArray: (items) => items.slice(),
    get: (items, index) => items[index],
    insert: (items, index, item) => items.toSpliced(index, 0, item),
    remove: (items, index) => items.toSpliced(index, 1),
    map: (items, transform) => items.map(transform),
    filter: (items, test) => items.filter(test),
    reduce: (items, add) => items.reduce(add, 0),
    range: (items, start, end) => items.slice(start, end),
    join: (left, right) => left.concat(right),
    push: (items, item) => [...items, item],
    pushInPlace: numbers,
  }),
  'buffers/rotated-vec': ({ size }) =>
    insertAndRemove(
      size,
      (items) => items,
      (items, index, item) => items.splice(index, 0, item),
      (items, index) => items.splice(index, 1),
    ),
  ...orderedSetScenarios(sortedArray),
  'buffers/seg-vec': ({ size }) => longestPush(size, (): number[] => []),
  'buffers/tiny-vec': ({ size }) => tinyVectors(size, (): number[] => []),
}
