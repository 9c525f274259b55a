import * as L from 'list'
import { sequenceScenarios } from '../scenarios/sequence'
import { replay } from '../scenarios/trace'
import type { Scenarios } from '../types'

function pushAll(count: number) {
  let list = L.empty<number>()
  for (let i = 0; i < count; i++) list = L.append(i, list)
  return list
}

export const scenarios: Scenarios = {
  'update/trace': ({ trace }) =>
    replay<L.List<string>>(trace!, {
      from: (characters) => L.from(characters),
      apply(text, edits) {
        for (const [at, count, added] of edits) {
          if (count) text = L.remove(at, count, text)
          if (added.length === 1) text = L.insert(at, added[0]!, text)
          else if (added.length) text = L.insertAll(at, L.from(added), text)
        }
        return text
      },
      toArray: L.toArray,
    }),
  ...sequenceScenarios<L.List<number>>({
    from: L.from,
    toArray: L.toArray,
    get: (list, index) => L.nth(index, list),
    insert: (list, index, item) => L.insert(index, item, list),
    remove: (list, index) => L.remove(index, 1, list),
    map: (list, transform) => L.map(transform, list),
    filter: (list, test) => L.filter(test, list),
    reduce: (list, add) => L.foldl(add, 0, list),
    range: (list, start, end) => L.slice(start, end, list),
    join: L.concat,
    push: (list, item) => L.append(item, list),
    // It has no handle: `append` itself writes in place where it can.
    pushInPlace: pushAll,
  }),
}
