// Every function that walks a value, with one that nests deeply and with one that has a cycle.
import {
  applyJsonPatch,
  applyPatches,
  createHistory,
  createOptimistic,
  createStore,
  current,
  deserialize,
  diff,
  ImmutableMap,
  ImmutableVector,
  List,
  merge,
  produce,
  reconcile,
  rowChanges,
  serialize,
  SortedMap,
  SortedSet,
  toJsonPatch,
  view,
} from 'varve'
import { SegVec } from 'varve/buffers'
import { applyImmerPatches, toImmerPatches } from 'varve/immer'
import { describe, expect, it } from 'vitest'

const options = { types: { SegVec } }
const replace = (path, value) => [{ op: 'replace', path, value }]
const reach = (draft, path) => path.reduce((at, key) => (at.get ? at.get(key) : at[key]), draft)

function passesOrFails(test) {
  try {
    test()
  } catch (error) {
    if (error.code !== 'test-failed') throw error
  }
}

/** Each takes three versions, in which `path` leads to the fields that differ. */
const walks = {
  createStore: ([a]) => createStore(a),
  equals: ([a, b]) => List.of(a).equals(List.of(b)),
  diff: ([a, b]) => diff(a, b),
  'diff with moves': ([a, b]) => diff(a, b, { moves: true }),
  merge: (versions) => merge(...versions),
  reconcile: ([a, b]) => reconcile(a, b),
  rowChanges: ([a, b]) => rowChanges([a], [b]),
  toJsonPatch: ([a]) => toJsonPatch(replace([], a)),
  'a test of JSON Patch': ([a, b]) =>
    passesOrFails(() => applyJsonPatch(a, [{ op: 'test', path: '', value: b }])),
  serialize: ([a]) => serialize(a, options),
}

const pathWalks = {
  produce: ([a], path) => produce(a, (draft) => void reach(draft, path).x++),
  current: ([a], path) => produce(a, (draft) => void (reach(draft, path).x++, current(draft))),
  applyPatches: ([a], path) => applyPatches(a, replace([...path, 'x'], 1)),
  applyJsonPatch: ([a], path) => applyJsonPatch(a, replace(`/${path.join('/')}/x`, 1)),
  applyImmerPatches: ([a], path) => applyImmerPatches(a, replace([...path, 'x'], 1)),
  toImmerPatches: ([a], path) => toImmerPatches(a, replace([...path, 'x'], 1)),
}

/** Each prepares a store of the first version, and gives an edit of it. */
const edits = {
  'a cursor': (store, _, path) => {
    const cursor = store.at(...path, 'x')
    cursor.subscribe(() => {})
    return () => cursor.set(1)
  },
  "a cursor's update": (store, _, path) => () =>
    store.at(...path).update((draft) => void draft.x++),
  'undo beside an ignored write': (store, [, b, c]) => {
    const history = createHistory(store)
    store.set(b)
    store.set(c, { origin: 'external' })
    return () => history.undo()
  },
  receive: (store, [, , c], path) => {
    const server = createOptimistic(store)
    void server.mutate(
      (draft) => void reach(draft, path).x++,
      () => new Promise(() => {}),
    )
    return () => server.receive(c)
  },
}

/** Calls `run` with a tenth of the stack left, which overflows however well the code is compiled. */
function onFullStack(run) {
  let [deepest, outcome] = [0]
  const descend = (depth) => {
    deepest = depth
    try {
      descend(depth + 1)
    } catch {
      // The bottom of the stack.
    }
    if (outcome || depth > deepest * 0.9) return
    try {
      outcome = { value: run() }
    } catch (error) {
      outcome = { error }
    }
  }
  descend(0)
  return outcome
}

function worksOrIsTooDeep(run) {
  const { error } = onFullStack(run)
  expect(error && (error.code ?? error.stack)).toBeOneOf([undefined, 'too-deep'])
  return !error
}

const LEVELS = 990

describe.each([
  ['objects', 'inner', (inner) => ({ inner })],
  ['arrays', 0, (inner) => [inner]],
  ['native maps', 'inner', (inner) => new Map([['inner', inner]])],
  ['vectors', 0, (inner) => ImmutableVector.of(inner)],
  ['maps', 'inner', (inner) => ImmutableMap.from([['inner', inner]])],
  ['sorted maps', 'inner', (inner) => SortedMap.from([['inner', inner]])],
  ['buffers', 0, (inner) => SegVec.of(inner)],
])(`${LEVELS} levels of %s`, (_, key, wrap) => {
  const path = Array(LEVELS).fill(key)
  const versions = () =>
    [
      { x: 0, y: 0 },
      { x: 1, y: 0 },
      { x: 1, y: 1 },
    ].map((fields) => path.reduce(wrap, fields))

  it.each(Object.entries({ ...walks, ...pathWalks }))('%s works or says too-deep', (_, walk) => {
    const given = versions()
    worksOrIsTooDeep(() => walk(given, path))
  })

  it.each(Object.entries(edits))('%s works, or says too-deep and changes nothing', (_, prepare) => {
    const given = versions()
    const store = createStore(given[0])
    const edit = prepare(store, given, path)
    const before = store.get()
    if (!worksOrIsTooDeep(edit)) expect(store.get() === before).toBe(true)
  })

  it('come back from a text', () => {
    const text = serialize(versions()[2], options)
    expect(reach(deserialize(text, options), path)).toEqual({ x: 1, y: 1 })
    worksOrIsTooDeep(() => deserialize(text, options))
  })
})

it('sorts by keys that are deep tuples, or says too-deep', () => {
  const [a, b] = [2, 1].map((n) =>
    Array(LEVELS)
      .fill()
      .reduce((inner) => [inner], n),
  )
  const store = createStore(ImmutableVector.of(a, b))
  const sorted = view(store).sortBy((row) => row)
  expect([SortedSet.of(a, b).first() === b, sorted.get().first() === b]).toEqual([true, true])
  worksOrIsTooDeep(() => SortedSet.of(a, b))
})

it.each(Object.entries(walks))('%s notices a cycle within a few rounds', (_, walk) => {
  let visits = 0
  const versions = [0, 1, 2].map((x) => {
    const board = {
      get name() {
        visits++
        return 'board'
      },
      cards: [],
      x,
    }
    board.cards.push({ id: 1, board })
    return board
  })
  expect(() => walk(versions)).toThrow(expect.objectContaining({ code: 'too-deep' }))
  expect(visits).toBeLessThan(100)
})
