import { createHistory, createStore, ImmutableVector } from 'varve'
import { expect, it, vi } from 'vitest'
import { observeWrites } from '../../src/internal'
import { WRITER } from '../../src/store/inside'

function observed(initial) {
  const store = createStore(initial)
  const writes = []
  const stop = observeWrites(store, (write) => writes.push(write))
  return { store, writes, stop }
}

it('reports each write at once, in a batch too, and even if it changed nothing', () => {
  const { store, writes } = observed({ n: 0 })
  store.batch(() => {
    store.at('n').set(1)
    store.at('n').set(1)
    store.update((draft) => void (draft.n *= 1))
    expect(writes.map(({ previous, state }) => [previous.n, state.n])).toEqual([
      [0, 1],
      [1, 1],
      [1, 1],
    ])
  })
  expect(writes[1].replay({ n: 7 })).toEqual({ n: 1 })
})

it('reports a write before those that answer it, and none that failed or joined another', () => {
  const { store, writes } = observed({ a: 0, b: 0, c: 0 })
  store.at('a').onCommit(() => store.at('b').set(1))
  store.at('b').subscribe(() => store.at('c').set(1))
  expect(() => store.update(() => JSON.parse('{'))).toThrow(SyntaxError)
  store.update(() => store.at('a').set(1))
  expect(writes.map(({ state }) => Object.values(state).join(''))).toEqual(['100', '110', '111'])
})

it("tells subscribers before it throws its listener's error", () => {
  const store = createStore({ n: 0 })
  const heard = []
  store.subscribe(({ n }) => heard.push(n) && n === 1 && store.at('n').set(2))
  observeWrites(store, ({ state }) => state.n === 1 && JSON.parse('{'))
  expect(() => store.at('n').set(1)).toThrow(SyntaxError)
  expect(heard).toEqual([1, 2])
})

it('replays a recipe, with what it reads from the store and writes to it, and commits nothing', () => {
  const { store, writes } = observed({ n: 3, copy: 0 })
  const log = createStore({ calls: 0 })
  store.update((draft) => {
    store.at('copy').set(store.get().n)
    draft.n *= 2
    log.update((log) => void log.calls++)
  })
  const listener = vi.fn()
  store.subscribe(listener)
  const base = { n: 1, copy: 0 }
  expect(writes[0].replay(base)).toEqual({ n: 2, copy: 1 })
  expect(writes[0].replay(base)).toBe(writes[0].replay(base))
  expect([store.get(), log.get(), writes.length]).toEqual([{ n: 6, copy: 3 }, { calls: 1 }, 1])
  expect(listener).not.toHaveBeenCalled()
})

it('keeps the ids that a recipe made the first time', () => {
  const { store, writes } = observed({ rows: ImmutableVector.empty(), tab: 'b' })
  let id = 0
  store.update((draft) => void draft.rows.push({ id: ++id }))
  const replayed = writes[0].replay({ rows: ImmutableVector.empty(), tab: 'a' })
  expect([replayed.tab, [...replayed.rows]]).toEqual(['a', [{ id: 1 }]])
  expect(replayed.rows.get(0)).toBe(store.get().rows.get(0))
})

it('leaves a state alone if it lacks the row that was edited', () => {
  const { store, writes } = observed({ rows: [{ id: 1, n: 0 }] })
  store.at('rows', 0).update((row) => void row.n++)
  store.at('rows', 0, 'n').set(5)
  for (const write of writes) expect(write.replay({ rows: [] })).toEqual({ rows: [] })
})

it('replays only the change of an undo, a transaction and a write from outside', () => {
  const { store, writes } = observed({ n: 0, tab: 'new' })
  const history = createHistory(store)
  const transaction = store.begin()
  transaction.draft.n = 1
  transaction.commit()
  history.undo()
  store.set({ n: 3, tab: 'new' }, { origin: 'external' })
  store.set({ n: 4, tab: 'new' })
  expect(writes.map((write) => write.replay({ ...write.previous, tab: 'old' }))).toEqual([
    { n: 1, tab: 'old' },
    { n: 0, tab: 'old' },
    { n: 3, tab: 'old' },
    { n: 4, tab: 'new' },
  ])
})

it('leaves no trace in the store once the last listener has gone', () => {
  const { store, writes, stop } = observed({ n: 0 })
  const stopSecond = observeWrites(store, () => {})
  stopSecond()
  store.at('n').set(1)
  stop()
  store.at('n').set(2)
  expect([writes.length, store.get().n]).toEqual([1, 2])
  const describe = (writer) => [
    Object.keys(writer),
    Object.getOwnPropertyDescriptor(writer.notifier, 'state'),
  ]
  expect(describe(store[WRITER])).toEqual(describe(createStore({ n: 2 })[WRITER]))
})
