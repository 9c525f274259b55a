import { createHistory, createStore, ImmutableVector } from 'varve'
import { expect, test, vi } from 'vitest'
import { setup } from './setup'

test('a history on a cursor hears and undoes its own part alone', () => {
  const store = createStore({ text: 'a', zoom: 1 })
  const history = createHistory(store.at('text'))
  store.set({ text: 'b', zoom: 2 })
  store.at('zoom').set(3)
  history.undo()
  expect(store.get()).toEqual({ text: 'a', zoom: 3 })
  expect(history.get().entries).toHaveLength(2)
})

test('a cursor whose parent is gone reports it, and works again once it is back', () => {
  const store = createStore({ pages: ImmutableVector.of({ text: 'a' }) })
  const onConflict = vi.fn()
  const history = createHistory(store.at('pages', 0, 'text'), { onConflict })
  store.at('pages', 0, 'text').set('b')
  store.update((d) => void d.pages.pop())
  expect(history.undo()).toBe(false)
  expect(onConflict.mock.calls[0][0]).toMatchObject({
    code: 'stale-step',
    message: expect.stringMatching(/no longer exists/),
  })
  store.update((d) => void d.pages.push({ text: 'c' }))
  history.goto(0)
  expect(store.get().pages.get(0)).toEqual({ text: 'a' })
})

test('loaded data is nothing to undo, and stays when a later step is undone', () => {
  const { store, history, edit } = setup({ saved: false, n: 0 })
  store.set({ saved: true, n: 5 }, { origin: 'external' })
  expect(history.get().canUndo).toBe(false)
  edit((d) => d.n++)
  history.undo()
  expect(store.get()).toEqual({ saved: true, n: 5 })
})

test('after a devtools jump away and back all is as before, even if an undo failed meanwhile', () => {
  const { store, history, edit, conflicts } = setup({ n: 0 })
  const first = store.get()
  edit((d) => d.n++)
  const home = store.get()
  store.set({ n: 99 }, { origin: 'travel' })
  expect([history.undo(), conflicts.length, history.get().canUndo]).toEqual([false, 1, false])
  store.set(home, { origin: 'travel' })
  expect(history.get().canUndo).toBe(true)
  history.undo()
  expect(store.get()).toBe(first)
})

test("to a second history, the first one's undo is a step", () => {
  const { store, history } = setup(0)
  const other = createHistory(store)
  store.set(1)
  history.undo()
  expect(other.get().entries.map(({ label }) => label)).toEqual([undefined, undefined, 'undo'])
  other.undo()
  expect(store.get()).toBe(1)
})

test("the store's subscribers see the history already moved", () => {
  const { store, history } = setup(0)
  const seen = []
  store.subscribe((state) => seen.push([state, history.get().current]))
  store.set(1)
  history.undo()
  expect(seen).toEqual([
    [1, 1],
    [0, 0],
  ])
})

test('subscribers hear once of a batch, also of one that ends where it began, and never of a feed', async () => {
  const { store, history } = setup(0)
  const heard = []
  history.subscribe(({ entries }) => heard.push(entries.length))
  store.batch(() => [store.set(1), store.set(2)])
  history.ignore(() => store.set(3))
  expect(heard).toEqual([3])
  store.batch(() => [store.set(4), history.undo()])
  await null
  expect([store.get(), heard]).toEqual([3, [3, 4]])
})

test.each(['subscribe', 'onCommit'])(
  'a %s listener can undo the write that it hears of',
  (method) => {
    const { store, history, states } = setup(0)
    store[method](() => store.get() < 0 && history.undo())
    store.set(1)
    store.set(-1)
    expect([store.get(), history.get().current, states()]).toEqual([1, 1, [0, 1, -1]])
  },
)

test("the history's subscriber can undo several steps", () => {
  const { store, history } = setup(0)
  history.subscribe(({ current }) => current === 2 && history.undo() && history.undo())
  store.set(1)
  store.set(2)
  expect([store.get(), history.get().current]).toEqual([0, 0])
})

test('a write that answers an undo is a step from where the undo led', () => {
  const { store, history } = setup(0)
  store.set(1)
  store.subscribe((state) => state === 0 && store.set(5))
  history.undo()
  expect(history.get().entries.at(-1)).toMatchObject({ parent: 0, state: 5 })
})

test('a listener that throws during an undo leaves the history in step with the state', () => {
  const { store, history, conflicts } = setup(0)
  store.set(1)
  store.subscribe(() => Array(-1))
  expect(history.undo).toThrow(RangeError)
  expect([store.get(), history.get().current, conflicts]).toEqual([0, 0, []])
})

test.each(['before', 'after'])(
  'ignore and clear work in an onCommit listener added %s the history',
  (when) => {
    const store = createStore({ text: '', edits: 0 })
    const listen = () =>
      store.onCommit(({ label }) => {
        if (label === 'type') history.ignore(() => store.update((d) => void d.edits++))
        if (label === 'open') history.clear()
      })
    if (when === 'before') listen()
    const history = createHistory(store)
    if (when === 'after') listen()
    store.at('text').set('a', 'type')
    history.undo()
    expect(store.get()).toEqual({ text: '', edits: 1 })
    store.at('text').set('file', 'open')
    expect(history.get().entries).toHaveLength(1)
    store.at('text').set('edited')
    expect(history.get().canUndo).toBe(true)
  },
)

test('undo is refused where the history has yet to hear of a commit', () => {
  const store = createStore(0)
  store.onCommit(({ state }) => state === 2 && history.undo())
  const history = createHistory(store)
  store.set(1)
  expect(() => store.set(2)).toThrow(/Call it from subscribe/)
  expect(history.get().current).toBe(2)
})

test('undo inside a recipe is refused before it writes', () => {
  const { store, history, edit } = setup({ a: 0, b: 0 })
  edit((d) => d.a++)
  edit((d) => {
    d.b++
    expect(history.undo).toThrow(/inside a recipe/)
  })
  expect(store.get()).toEqual({ a: 1, b: 1 })
})

test('ignore returns its result, and ends when its function throws', () => {
  const { store, history } = setup(0)
  expect(history.ignore(() => history.ignore(() => 7))).toBe(7)
  expect(() => history.ignore(() => Array(-1))).toThrow(RangeError)
  store.set(1)
  expect(history.get().canUndo).toBe(true)
})
