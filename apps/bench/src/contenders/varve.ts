import {
  createHistory,
  createStore,
  diff,
  ImmutableMap,
  ImmutableSet,
  ImmutableVector,
  SortedMap,
  SortedSet,
  view,
} from 'varve'
import { RotatedArraySet, RotatedVec, SegVec, TinyVec } from 'varve/buffers'
import { atlasScenarios } from '../browser/atlas'
import { hookScenarios } from '../browser/hooks'
import { largeStateScenarios, savingScenarios } from '../browser/saving'
import {
  insertAndRemove,
  longestPush,
  orderedSetScenarios,
  tinyVectors,
} from '../scenarios/buffers'
import { bundleScenarios } from '../scenarios/bundle'
import * as data from '../scenarios/data'
import { idsAndScores, makeRows, rowPicker, type Row } from '../scenarios/data'
import { hashedScenarios, sortedScenarios, withValues } from '../scenarios/keyed'
import { mergeScenarios } from '../scenarios/merge'
import { BUILDS, retained } from '../scenarios/memory'
import { operation } from '../scenarios/operation'
import { sequenceScenarios } from '../scenarios/sequence'
import { varveSharing } from '../scenarios/varve-sharing'
import { soak } from '../scenarios/soak'
import { replay } from '../scenarios/trace'
import { varveQueryScenarios } from '../scenarios/varve-queries'
import { varveWholeList } from '../scenarios/varve-whole-list'
import type { Scenarios } from '../types'
import { scenarios as writes, table, watchRows, type Rows } from '../writes/varve'

function watchRanking(rows: Rows, activeOnly: boolean) {
  const source = activeOnly ? view(rows).filter((row) => row.active) : view(rows)
  const ranking = source.sortBy((row) => row.score)
  let shown = ranking.get()
  ranking.subscribe((value) => (shown = value))
  return () => shown
}

function mapOf<K, M extends ImmutableMap<K, number> | SortedMap<K, number>>(
  from: (entries: [K, number][]) => M,
) {
  return {
    builder(keys: K[]) {
      const entries = withValues(keys)
      return () => from(entries)
    },
    get: (map: M, key: K) => map.get(key),
    set: (map: M, key: K, value: number) => map.set(key, value) as M,
    delete: (map: M, key: K) => map.delete(key) as M,
    forEach: (map: M, visit: (value: number) => void) => map.forEach(visit),
    toArray: (map: M) => map.toArray(),
  }
}

const setOf = <K, S extends ImmutableSet<K> | SortedSet<K>>(from: (members: K[]) => S) => ({
  builder: (members: K[]) => () => from(members),
  get: (set: S, member: K) => set.has(member),
  set: (set: S, member: K) => set.add(member) as S,
  delete: (set: S, member: K) => set.delete(member) as S,
  forEach: (set: S, visit: (member: K) => void) => set.forEach(visit),
  toArray: (set: S) => set.toArray(),
})

export const scenarios: Scenarios = {
  ...writes,
  'update/trace': ({ trace }) =>
    replay(trace!, {
      from: (characters) => createStore({ text: ImmutableVector.from(characters) }),
      apply(store, edits) {
        store.update(({ text }) => {
          for (const [at, count, added] of edits) text.splice(at, count, ...added)
        })
        return store
      },
      toArray: (store) => store.get().text.toArray(),
    }),

  view: ({ size }) => {
    const { rows, edit } = table(size, 2)
    const shown = watchRanking(rows, true)
    return operation(() => (edit(), shown()), idsAndScores)
  },
  ...varveQueryScenarios,
  'view/rebuild': ({ size }) => {
    const versions = data.twoVersions(size).map((rows) => ImmutableVector.from(rows))
    const rows = createStore({ rows: versions[0]! }).at('rows')
    const shown = watchRanking(rows, true)
    const nextVersion = data.cycle(versions)
    return operation(() => (rows.set(nextVersion()), shown()), idsAndScores)
  },
  diff: ({ size }) => {
    const base = ImmutableVector.from<Row>(makeRows(size))
    const nextIndex = rowPicker(size)
    const versions = data.times(data.DIFFED_VERSIONS, () => base.update(nextIndex(), data.rescored))
    const nextVersion = data.cycle(versions)
    return operation(
      () => diff(base, nextVersion()),
      (patches) => patches.map((patch) => [patch.path, 'value' in patch && patch.value]),
    )
  },
  path: ({ size }) => {
    const stride = size / data.WATCHED_ROWS
    const { store, rows, edit } = table(size, stride)
    const seen = watchRows(rows, stride)
    const shown = watchRanking(rows, false)
    const history = createHistory(store, { limit: data.UNDO_LIMIT })
    return operation(edit, () => [seen, history.get().entries.length - 1, idsAndScores(shown())])
  },

  'memory/history': ({ size }) => {
    const { store, edit } = table(size)
    const history = createHistory(store, { limit: Infinity })
    const steps = 10_000 / BUILDS
    return retained(
      steps,
      () => void data.times(steps, edit),
      () => idsAndScores(history.get().entries[data.COMPARED_STEP]!.state.rows),
    )
  },
  'memory/soak': ({ size }) => soak(size),

  ...bundleScenarios,
  ...varveWholeList,
  ...mergeScenarios,
  ...sequenceScenarios<ImmutableVector<number>>({
    from: (items) => ImmutableVector.from(items),
    toArray: (vector) => vector.toArray(),
    get: (vector, index) => vector.get(index),
    insert: (vector, index, item) => vector.insert(index, item),
    remove: (vector, index) => vector.remove(index),
    map: (vector, transform) => vector.map(transform),
    filter: (vector, test) => vector.filter(test),
    reduce: (vector, add) => vector.reduce(add, 0),
    range: (vector, start, end) => vector.range(start, end),
    join: (left, right) => left.join(right),
    push: (vector, item) => vector.push(item),
    pushInPlace(count) {
      const handle = ImmutableVector.empty<number>().edit()
      for (let i = 0; i < count; i++) handle.push(i)
      return handle.snapshot()
    },
  }),
  ...hashedScenarios(
    'map',
    mapOf((entries: [string, number][]) => ImmutableMap.from(entries)),
  ),
  ...hashedScenarios(
    'set',
    setOf((members: string[]) => ImmutableSet.from(members)),
  ),
  ...sortedScenarios(
    'sorted-map',
    mapOf((entries: [number, number][]) => SortedMap.from(entries)),
  ),
  ...sortedScenarios(
    'sorted-set',
    setOf((members: number[]) => SortedSet.from(members)),
  ),

  'buffers/rotated-vec': ({ size }) =>
    insertAndRemove(
      size,
      (items) => RotatedVec.from(items),
      (vector, index, item) => vector.insert(index, item),
      (vector, index) => vector.remove(index),
    ),
  ...orderedSetScenarios((members) => RotatedArraySet.from(members)),
  'buffers/seg-vec': ({ size }) => longestPush(size, () => SegVec.empty<number>()),
  'buffers/tiny-vec': ({ size }) => tinyVectors(size, () => TinyVec.empty<number>()),

  ...savingScenarios('varve'),
  ...hookScenarios,
  ...largeStateScenarios(['varve', 'varve/persist']),
  ...atlasScenarios,
  ...varveSharing,
}
