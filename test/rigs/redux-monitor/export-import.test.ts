import { createStore, ImmutableMap, ImmutableVector, SortedSet } from 'varve'
import { connectReduxDevtools } from 'varve/devtools'
import { expect, test } from 'vitest'
import { installExtension } from './monitor'

/** Logs each state in turn, and exports the log. */
function record([first, ...later], options?, beforeExport?) {
  const monitor = installExtension()
  const store = createStore(first)
  connectReduxDevtools(store, options)
  later.forEach((state, index) => store.set(state, { label: `step ${index + 1}`, args: [index] }))
  beforeExport?.(monitor)
  return monitor.exportFile()
}

function reloadAndImport(file, options?) {
  const monitor = installExtension()
  const store = createStore('fresh')
  connectReduxDevtools(store, options)
  monitor.importFile(file)
  return { monitor, store }
}

const numbers = (length) => ImmutableVector.from(Array.from({ length }, (_, index) => index))

const STATES = [
  { count: 1, list: [null, 'a'] },
  {
    rows: ImmutableVector.of({ at: new Date(5) }),
    byId: ImmutableMap.from([[1n, new Set([NaN])]]),
  },
  numbers(3),
  [undefined, -0],
  undefined,
  null,
  'text',
  { $jsan: '$.a', nested: { __serializedType__: 'Mine', data: {} } },
  { __serializedType__: 'State', __serializedRef__: { text: '1' }, data: {} },
  JSON.parse('{ "__proto__": { "admin": true } }'),
  { long: 'x'.repeat(40_000) },
  numbers(8000),
]

test('every state of an exported log comes back real, under its label', () => {
  const { monitor, store } = reloadAndImport(record(STATES))
  expect(monitor.errors).toEqual([])
  expect(store.get()).toEqual(STATES.at(-1))
  expect(monitor.actions()[2]).toMatchObject({ type: 'step 2', args: [1] })
  STATES.forEach((state, actionId) => {
    monitor.click({ type: 'JUMP_TO_ACTION', actionId })
    expect(store.get()).toEqual(state)
  })
  expect(Math.max(...monitor.sizes)).toBeLessThan(100_000)
})

test('an imported log can be exported again', () => {
  const again = reloadAndImport(record(STATES)).monitor.exportFile()
  expect(reloadAndImport(again).store.get()).toEqual(STATES.at(-1))
})

test('a trimmed log keeps its first state', () => {
  const { monitor, store } = reloadAndImport(record([1, 2, 3, 4, 5].map(numbers), { maxAge: 3 }))
  monitor.click({ type: 'ROLLBACK' })
  expect(store.get()).toEqual(numbers(3))
})

test('a log exported after a jump opens at that state, in the app and in the monitor', () => {
  const jump = (monitor) => monitor.click({ type: 'JUMP_TO_ACTION', actionId: 1 })
  const { monitor, store } = reloadAndImport(record([{ n: 0 }, { n: 1 }, { n: 2 }], {}, jump))
  expect(store.get()).toEqual({ n: 1 })
  expect(monitor.shown(monitor.log().currentStateIndex)).toEqual({ n: 1 })
  expect(monitor.shown(2)).toEqual({ n: 2 })
})

test('a registered order comes back, and an unregistered one is the reason given', () => {
  const downward = (a, b) => b - a
  const state = { scores: SortedSet.from([1, 2], downward) }
  const options = { orders: { downward } }
  expect([
    ...reloadAndImport(record([state], options), options)
      .store.get()
      .scores.add(3),
  ]).toEqual([3, 2, 1])
  expect(reloadAndImport(record([state])).monitor.errors).toEqual([
    expect.stringMatching(/scores.*comparator/),
  ])
})

test.each([
  ['a cut-down preview', () => record([0, numbers(100_000)]), /too large.*preview/],
  ['a state with a function', () => record([{ run() {} }]), /function cannot be stored/],
  [
    'a log of another library',
    () => '{"computedStates":[{"state":1}],"currentStateIndex":0}',
    /not exported from/,
  ],
  ['a list of Redux actions', () => '{"payload":"[]"}', /not exported from/],
  ['a log with no states', () => '{"varve":1,"computedStates":[]}', /which of its states/],
  ['a damaged copy', () => record([numbers(2)]).replace('ImmutableVector\\"', 'Other\\"'), /Other/],
])('%s changes nothing and says why', (_, makeFile, reason) => {
  const { monitor, store } = reloadAndImport(makeFile())
  expect(monitor.errors).toEqual([expect.stringMatching(reason)])
  expect(store.get()).toBe('fresh')
  expect(monitor.shown()).toBe('fresh')
})

test('earlier states that were cut down are left out, and the monitor is told', () => {
  const { monitor, store } = reloadAndImport(record([numbers(1), numbers(100_000), numbers(2)]))
  expect(store.get()).toEqual(numbers(2))
  expect(monitor.actions().map(({ type }) => type)).toEqual(['@@INIT', 'step 2'])
  expect(monitor.errors).toEqual([expect.stringMatching(/except for 1 /)])
})

test('an import is refused while recording is paused', () => {
  const file = record([1, 2])
  const { monitor, store } = reloadAndImport(record([3]))
  monitor.click({ type: 'PAUSE_RECORDING', status: true })
  monitor.importFile(file)
  expect(store.get()).toBe(3)
  expect(monitor.errors).toEqual([expect.stringMatching(/Resume/)])
})
