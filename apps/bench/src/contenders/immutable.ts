import { fromJS, List, OrderedMap, OrderedSet } from 'immutable'
import { bundleSize } from '../scenarios/bundle'
import * as data from '../scenarios/data'
import { idsAndScores, makeRows, rescored, rowPicker, type Row } from '../scenarios/data'
import { hashedScenarios, withValues } from '../scenarios/keyed'
import { operation } from '../scenarios/operation'
import { sequenceScenarios } from '../scenarios/sequence'
import { replaySample } from '../scenarios/trace'
import type { Scenarios } from '../types'

// Rows stay plain objects, and are read and set directly: both beat Records and `updateIn`.
const rescore = (rows: List<Row>, index: number) => rows.set(index, rescored(rows.get(index)!))

function editRows(size: number, edit: (rows: List<Row>, nextIndex: () => number) => List<Row>) {
  let state = { rows: List(makeRows(size)) }
  const nextIndex = rowPicker(size)
  return operation(
    () => (state = { ...state, rows: edit(state.rows, nextIndex) }).rows,
    idsAndScores,
  )
}

export const scenarios: Scenarios = {
  'update/deep': () => {
    let state = fromJS(data.smallState())
    const path = ['user', 'settings', 'zoom']
    return operation(() => (state = state.updateIn(path, (zoom) => (zoom as number) + 1)))
  },
  'update/row': ({ size }) => editRows(size, (rows, nextIndex) => rescore(rows, nextIndex())),
  'update/cursor': ({ size }) => editRows(size, (rows, nextIndex) => rescore(rows, nextIndex())),
  'update/scattered': ({ size }) =>
    editRows(size, (rows, nextIndex) =>
      rows.withMutations((mutable) => {
        for (let i = 0; i < data.SCATTERED_EDITS; i++) rescore(mutable, nextIndex())
      }),
    ),
  'update/entity': ({ size }) => {
    let state = { byId: OrderedMap(data.makeEntities(size)) }
    const nextKey = data.cycle(data.shuffled([...state.byId.keys()]))
    return operation(
      () => {
        const key = nextKey()
        return (state = { ...state, byId: state.byId.set(key, rescored(state.byId.get(key)!)) })
      },
      ({ byId }) => idsAndScores(byId.values()),
    )
  },
  'update/trace': ({ trace }) =>
    replaySample(trace!, {
      from: (characters) => List(characters),
      apply: (text, edits) =>
        edits.reduce((edited, [at, count, added]) => edited.splice(at, count, ...added), text),
      toArray: (text) => text.toArray(),
    }),
  'bundle/vector': () => bundleSize("export { List } from 'immutable'"),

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
