import { createHistory, createStore, ImmutableMap, ImmutableVector } from 'varve'
import { connectReduxDevtools } from 'varve/devtools'
import { expect, test, vi } from 'vitest'
import { installExtension } from './monitor'

function counter(options?, settings?) {
  const monitor = installExtension(settings)
  const store = createStore({ count: 0 })
  const { add } = store.actions({ add: (draft, amount) => void (draft.count += amount) })
  const disconnect = connectReduxDevtools(store, options)
  return { monitor, store, add, disconnect }
}

test('without the extension it does nothing', () => {
  const store = createStore({ count: 0 })
  const onCommit = vi.spyOn(store, 'onCommit')
  connectReduxDevtools(store)()
  expect(onCommit).not.toHaveBeenCalled()
})

test('actions are listed with their names, arguments and changes', () => {
  const { monitor, store, add } = counter({ name: 'Counter' })
  add(2)
  store.set({ count: 7 })
  expect(monitor.names()).toEqual(['Counter'])
  expect(monitor.actions()).toEqual([
    { type: '@@INIT' },
    { type: 'add', args: [2], changes: [{ op: 'replace', path: ['count'], value: 2 }] },
    { type: 'update', changes: [{ op: 'replace', path: ['count'], value: 7 }] },
  ])
  expect(monitor.shown()).toEqual({ count: 7 })
})

test('a jump brings back the very state, with real collections, and is not logged', () => {
  const monitor = installExtension()
  const store = createStore({ rows: ImmutableVector.of(1), byName: ImmutableMap.from([['a', 1n]]) })
  connectReduxDevtools(store)
  const states = [store.get()]
  for (const row of [2, 3]) {
    store.update((draft) => void draft.rows.push(row))
    states.push(store.get())
  }
  monitor.click({ type: 'JUMP_TO_ACTION', actionId: 1 })
  expect(store.get()).toBe(states[1])
  monitor.click({ type: 'JUMP_TO_STATE', index: 0 })
  expect(store.get()).toBe(states[0])
  expect(monitor.actions()).toHaveLength(3)
})

test('every row leads to the state that it shows, after trimming and edits made in the past', () => {
  const { monitor, store, add } = counter({ maxAge: 3 })
  for (let round = 1; round <= 8; round++) {
    add(round)
    monitor.log().stagedActionIds.forEach((actionId, index) => {
      monitor.click({ type: 'JUMP_TO_ACTION', actionId })
      expect(store.get()).toEqual(monitor.shown(index))
    })
    monitor.click({ type: 'JUMP_TO_STATE', index: 1 })
    expect(store.get()).toEqual(monitor.shown(1))
  }
  expect(monitor.log().stagedActionIds).toEqual([0, 7, 8])
  expect(monitor.errors).toEqual([])
})

test.each([
  ['COMMIT', 7],
  ['ROLLBACK', 3],
  ['RESET', 0],
])('%s starts a new log at %i', (type, count) => {
  const { monitor, store, add } = counter({ maxAge: 2 })
  for (const amount of [1, 2, 4]) add(amount)
  monitor.click({ type })
  expect(store.get()).toEqual({ count })
  expect(monitor.log().computedStates).toEqual([{ state: { count } }])
  add(10)
  add(10)
  monitor.click({ type: 'JUMP_TO_ACTION', actionId: 0 })
  expect(store.get()).toEqual({ count: count + 10 })
})

test('paused and filtered commits use no id, and a commit keeps the pause', () => {
  const { monitor, store, add } = counter({ filter: ({ label }) => label !== 'tick' })
  monitor.click({ type: 'PAUSE_RECORDING', status: true })
  add(1)
  monitor.click({ type: 'COMMIT' })
  expect(monitor.log().isPaused).toBe(true)
  add(1)
  monitor.click({ type: 'PAUSE_RECORDING', status: false })
  store.set({ count: 100 }, 'tick')
  add(1)
  add(1)
  monitor.click({ type: 'JUMP_TO_ACTION', actionId: 1 })
  expect(store.get()).toEqual({ count: 101 })
  expect(monitor.shown(1)).toEqual({ count: 101 })
})

test("the extension's own action filter does not put the ids out of step", () => {
  const { monitor, store, add } = counter({}, { filter: 'ALLOWLIST_SPECIFIC', allowlist: 'other' })
  add(1)
  add(1)
  monitor.click({ type: 'JUMP_TO_ACTION', actionId: 1 })
  expect(store.get()).toEqual({ count: 1 })
  expect(monitor.actions()).toHaveLength(3)
})

test('skip, reorder and the dispatcher say that they cannot', () => {
  const { monitor, store, add } = counter()
  add(1)
  monitor.click({ type: 'TOGGLE_ACTION', id: 1 })
  monitor.click({ type: 'REORDER_ACTION', actionId: 1, beforeActionId: 0 })
  monitor.typeAction('{ type: "add" }')
  expect(monitor.errors).toEqual([
    expect.stringMatching(/cannot be skipped/),
    expect.stringMatching(/reordered/),
    expect.stringMatching(/no dispatcher/),
  ])
  expect(store.get()).toEqual({ count: 1 })
})

test("jumps leave the app's undo history as it was", () => {
  const { monitor, store, add } = counter()
  const history = createHistory(store)
  add(1)
  add(1)
  const before = history.get()
  monitor.click({ type: 'JUMP_TO_ACTION', actionId: 0 })
  monitor.click({ type: 'JUMP_TO_ACTION', actionId: 2 })
  expect(history.get()).toBe(before)
  history.undo()
  expect(store.get()).toEqual({ count: 1 })
  expect(monitor.actions().at(-1).type).toBe('undo')
})

test('two cursors are two instances, and each jumps alone', () => {
  const monitor = installExtension()
  const store = createStore({ left: 0, right: 0 })
  connectReduxDevtools(store.at('left'))
  connectReduxDevtools(store.at('right'))
  store.set({ left: 1, right: 1 })
  monitor.click({ type: 'JUMP_TO_ACTION', actionId: 0 }, 2)
  expect(store.get()).toEqual({ left: 1, right: 0 })
})

test('after disconnecting, nothing passes either way', () => {
  const { monitor, store, add, disconnect } = counter()
  add(1)
  disconnect()
  add(1)
  monitor.click({ type: 'RESET' })
  expect(store.get()).toEqual({ count: 2 })
  expect(monitor.actions()).toHaveLength(2)
})

test('a filter that throws is reported and does not fail the write', () => {
  const { monitor, store, add } = counter({ filter: () => JSON.parse('{') })
  add(1)
  expect(store.get()).toEqual({ count: 1 })
  expect(monitor.errors).toHaveLength(1)
})

test.each([1, 2.5, NaN, Infinity])('maxAge %s is refused', (maxAge) => {
  expect(() => connectReduxDevtools(createStore(0), { maxAge })).toThrow(/maxAge/)
})
