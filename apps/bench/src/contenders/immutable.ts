import { List, OrderedMap, OrderedSet } from 'immutable'
import { bundleSize } from '../scenarios/bundle'
import { hashedScenarios, withValues } from '../scenarios/keyed'
import { sequenceScenarios } from '../scenarios/sequence'
import { replaySample } from '../scenarios/trace'
import { snapshotScenarios, type Rows } from '../scenarios/whole-list'
import type { Scenarios } from '../types'
import { scenarios as writes } from '../writes/immutable'

export const scenarios: Scenarios = {
  ...writes,
  'update/trace': ({ trace }) =>
    replaySample(trace!, {
      from: (characters) => List(characters),
      apply: (text, edits) =>
        edits.reduce((edited, [at, count, added]) => edited.splice(at, count, ...added), text),
      toArray: (text) => text.toArray(),
    }),
  'bundle/vector': () => bundleSize("export { List } from 'immutable'"),

  ...snapshotScenarios((rows) => {
    let latest = List(rows) as unknown as Rows
    return (change) => (latest = change(latest))
  }),
  ...sequenceScenarios<List<number>>({
    from: (items) => List(items),
    toArray: (list) => list.toArray(),
    get: (list, index) => list.get(index),
    insert: (list, index, item) => list.insert(index, item),
    remove: (list, index) => list.remove(index),
    map: (list, transform) => list.map(transform),
    filter: (list, test) => list.filter(test),
    reduce: (list, add) => list.reduce(add, 0),
    range: (list, start, end) => list.slice(start, end),
    join: (left, right) => left.concat(right),
    push: (list, item) => list.push(item),
    pushInPlace: (count) =>
      List<number>().withMutations((list) => {
        for (let i = 0; i < count; i++) list.push(i)
      }),
  }),
  ...hashedScenarios<OrderedMap<string, number>>('map', {
    builder(keys) {
      const entries = withValues(keys)
      return () => OrderedMap(entries)
    },
    get: (map, key) => map.get(key),
    set: (map, key, value) => map.set(key, value),
    delete: (map, key) => map.delete(key),
    forEach: (map, visit) => map.forEach(visit),
    toArray: (map) => map.toArray(),
  }),
  ...hashedScenarios<OrderedSet<string>>('set', {
    builder: (members) => () => OrderedSet(members),
    get: (set, member) => set.has(member),
    set: (set, member) => set.add(member),
    delete: (set, member) => set.delete(member),
    forEach: (set, visit) => set.forEach(visit),
    toArray: (set) => set.toArray(),
  }),
}
