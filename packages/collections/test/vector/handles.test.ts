import { createStore, current, ImmutableVector } from 'varve'
import { expect, test, vi } from 'vitest'
import { heightOf, newNodes, nodesOf, upTo } from './tree'
import { accessOf } from '../../src/protocol'

const base = ImmutableVector.from(upTo(100_000))
const PATH = heightOf(base) + 1

/** Makes 1,000 edits to one leaf, and adds each node that is new after any of them to `made`. */
function editOneLeaf(vector, handleOf, made) {
  const old = nodesOf(base)
  for (let step = 0; step < 1000; step++) {
    vector.replace(64 + (step % 32), `${made.size}:${step}`)
    if (step < 3 || step % 100 === 99) {
      for (const node of nodesOf(handleOf(vector))) if (!old.has(node)) made.add(node)
    }
  }
}

test('a handle copies a path once, and once more after a snapshot', () => {
  const handle = base.edit()
  const made = new Set()
  editOneLeaf(handle, (vector) => vector, made)
  expect(made.size).toBe(PATH)
  const snapshot = handle.snapshot()
  const seen = snapshot.toArray()
  editOneLeaf(handle, (vector) => vector, made)
  expect(made.size).toBe(2 * PATH)
  expect(snapshot.toArray()).toEqual(seen)
})

test('a transaction copies a path once, and once more after a snapshot', () => {
  const store = createStore({ rows: base })
  const made = new Set()
  const handleOf = (draft) => accessOf(draft).peek()
  store.update(({ rows }) => {
    editOneLeaf(rows, handleOf, made)
    expect(made.size).toBe(PATH)
    const snapshot = current(rows)
    const seen = snapshot.get(64)
    editOneLeaf(rows, handleOf, made)
    expect(made.size).toBe(2 * PATH)
    expect(snapshot.get(64)).toBe(seen)
  })
  // The commit publishes those very nodes.
  expect([...nodesOf(store.get().rows)].filter((node) => made.has(node))).toHaveLength(PATH)
  expect(newNodes(store.get().rows, base)).toBe(PATH)
})

test('a handle inserts and removes in place', () => {
  const handle = base.edit().remove(70)
  const before = nodesOf(handle)
  for (let step = 0; step < 100; step++) handle.insert(70, step).remove(71)
  expect([...nodesOf(handle)].filter((node) => !before.has(node))).toEqual([])
})

test.each(['forEach', 'map', 'filter', 'find', 'some', 'findIndex', 'findLast', 'retain'])(
  '%s on a handle sees the items that were there at its start',
  (method) => {
    const handle = ImmutableVector.empty().edit()
    handle.push(...upTo(100))
    const seen = []
    handle[method]((item) => {
      seen.push(item)
      handle.replace(50, 'x').push('y').shift()
    })
    expect(method === 'findLast' ? seen.reverse() : seen).toEqual(upTo(100))
  },
)

test('removing while iterating a handle visits each item once', () => {
  const handle = ImmutableVector.empty().edit()
  handle.push(...upTo(100))
  const seen = []
  for (const item of handle) {
    seen.push(item)
    if (item % 2) handle.remove(handle.indexOf(item))
  }
  expect(seen).toEqual(upTo(100))
  expect([...handle]).toEqual(upTo(50).map((item) => 2 * item))
})

test('a callback or an iterable that throws leaves a handle as it was', () => {
  const handle = ImmutableVector.from(upTo(100)).edit().replace(0, 0.5)
  const before = handle.toArray()
  const failLate = () =>
    vi
      .fn(() => {
        throw new Error('stop')
      })
      .mockReturnValueOnce(-1)
      .mockReturnValueOnce(0)
  expect(() => handle.sort(failLate())).toThrow('stop')
  expect(() => handle.retain(failLate())).toThrow('stop')
  expect(() => handle.update(0, () => JSON.parse('{'))).toThrow(SyntaxError)
  function* broken() {
    yield* upTo(50)
    throw new Error('stop')
  }
  expect(() => handle.append(broken())).toThrow('stop')
  expect(handle.toArray()).toEqual(before)
})
