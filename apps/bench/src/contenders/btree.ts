import { createRequire } from 'node:module'
import type BTree from 'sorted-btree'
import { numbers } from '../scenarios/data'
import { sortedScenarios, withValues } from '../scenarios/keyed'
import type { Scenarios } from '../types'

// Node would give the `default` of this CommonJS package one level too deep.
const require = createRequire(import.meta.url)
const { default: Tree } = require('sorted-btree') as typeof import('sorted-btree')
const { bulkLoad } =
  require('sorted-btree/extended/bulkLoad') as typeof import('sorted-btree/extended/bulkLoad')

// Faster than its default order, which handles every type.
const compare = (a: number, b: number) => a - b
const NODE_SIZE = 32

export const scenarios: Scenarios = {
  ...sortedScenarios<BTree<number, number>>('sorted-map', {
    builder(keys, isSorted) {
      const [entries, values] = [withValues(keys), numbers(keys.length)]
      return () =>
        isSorted ? bulkLoad(keys, values, NODE_SIZE, compare) : new Tree(entries, compare)
    },
    get: (tree, key) => tree.get(key),
    set: (tree, key, value) => tree.with(key, value, true),
    delete: (tree, key) => tree.without(key),
    forEach: (tree, visit) => tree.forEachPair((_key, value) => visit(value)),
    toArray: (tree) => tree.toArray(),
  }),
  // Where every value is undefined, it keeps no arrays of values.
  ...sortedScenarios<BTree<number, undefined>>('sorted-set', {
    builder(keys, isSorted) {
      const entries = keys.map((key): [number, undefined] => [key, undefined])
      const values = keys.map(() => undefined)
      return () =>
        isSorted ? bulkLoad(keys, values, NODE_SIZE, compare) : new Tree(entries, compare)
    },
    get: (tree, key) => tree.has(key),
    set: (tree, key) => tree.with(key),
    delete: (tree, key) => tree.without(key),
    forEach: (tree, visit) => tree.forEachPair(visit),
    toArray: (tree) => tree.keysArray(),
  }),
}
