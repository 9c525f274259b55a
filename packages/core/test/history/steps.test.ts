import fc from 'fast-check'
import { createHistory, createStore } from 'varve'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { setup } from './setup'

afterEach(() => vi.useRealTimers())

test('undo and redo bring back the very states, and say whether they moved', () => {
  const { store, history, edit } = setup({ n: 0 })
  const { undo, redo } = history
  const first = store.get()
  edit((d) => d.n++)
  const second = store.get()
  expect([redo(), undo(), undo()]).toEqual([false, true, false])
  expect(store.get()).toBe(first)
  expect(history.get()).toMatchObject({ canUndo: false, canRedo: true, current: 0 })
  expect(redo()).toBe(true)
  expect(store.get()).toBe(second)
})

test('entries carry label, arguments and time, and an old value never changes', () => {
  vi.useFakeTimers({ now: 50 })
  const { store, history } = setup({ n: 0 }, { limit: 1 })
  const { add } = store.actions({ add: (d, amount) => void (d.n += amount) })
  add(3)
  const old = history.get()
  add(1)
  history.clear()
  expect(old.entries).toEqual([
    { id: 0, time: 50, state: { n: 0 } },
    { id: 1, parent: 0, label: 'add', args: [3], time: 50, state: { n: 3 } },
  ])
  expect(old.entries).toBe(old.entries)
  expect(history.get().entries).toEqual([{ id: 3, time: 50, state: { n: 4 } }])
})

test('an edit after an undo starts a branch, and redo follows the one last visited', () => {
  const { store, history, states } = setup('start')
  store.set('left')
  history.undo()
  store.set('right')
  expect(states()).toEqual(['start', 'left', 'right'])
  history.undo()
  history.redo()
  expect(store.get()).toBe('right')
  history.goto(1)
  history.undo()
  history.redo()
  expect(store.get()).toBe('left')
})

test('a jump of any length is one labelled commit', () => {
  const { store, history } = setup(0, { limit: Infinity })
  for (let n = 1; n <= 20_000; n++) store.set(n)
  const commits = []
  store.onCommit((commit) => commits.push(commit))
  expect([history.goto(7), history.goto(7), history.goto(-1)]).toEqual([true, false, false])
  expect(commits).toEqual([{ label: 'goto', args: [7], state: 7, previous: 20_000 }])
})

test('the default limit is 1,000 steps', () => {
  const { store, states } = setup(0)
  for (let n = 1; n <= 1500; n++) store.set(n)
  expect([states().length, states()[0]]).toEqual([1001, 500])
})

test('an abandoned branch is dropped from its tip, one step at a time', () => {
  const { store, history, states } = setup('start', { limit: 3 })
  for (const state of ['a', 'b', 'c']) store.set(state)
  history.goto(0)
  store.set('x')
  expect(states()).toEqual(['start', 'a', 'b', 'x'])
  for (const state of ['y', 'z', 'end']) store.set(state)
  expect(states()).toEqual(['x', 'y', 'z', 'end'])
})

test('under any mix of moves the entries form one tree within the limit, and lead to their states', () => {
  const action = fc.oneof(
    fc.constantFrom('edit', 'edit', 'undo', 'redo'),
    fc.constant('edit'),
    fc.nat(),
  )
  const actions = fc.array(action, { maxLength: 150, size: 'max' })
  const property = fc.property(fc.integer({ min: 1, max: 20 }), actions, (limit, list) => {
    const { store, history, edit } = setup({ n: 0 }, { limit })
    let edits = 0
    for (const next of list) {
      const known = history.get().entries
      if (next === 'edit') edit((d) => (d.n = ++edits))
      else if (typeof next === 'string') history[next]()
      else history.goto(known[next % known.length].id)
      const { entries, current, canUndo, canRedo } = history.get()
      const byId = new Map(entries.map((entry) => [entry.id, entry]))
      expect(entries.length).toBe(Math.min(edits, limit) + 1)
      expect(entries.filter(({ parent }) => !byId.has(parent)).map(({ parent }) => parent)).toEqual(
        [undefined],
      )
      expect(store.get()).toBe(byId.get(current).state)
      expect([canUndo, canRedo]).toEqual([
        current !== entries[0].id,
        entries.some(({ parent }) => parent === current),
      ])
    }
  })
  fc.assert(property, { seed: 5, numRuns: 60 })
})

describe('groups', () => {
  test('200 moves over many ticks are one step', async () => {
    const { store, history, edit, labels } = setup({ x: 0 })
    const end = history.group('drag')
    for (let move = 0; move < 200; move++) await edit((d) => d.x++, 'move')
    end()
    edit((d) => (d.x = -1), 'next')
    expect(labels()).toEqual(['drag', 'next'])
    history.undo()
    expect(store.get().x).toBe(200)
    history.undo()
    expect(store.get().x).toBe(0)
  })

  test('overlapping groups end with the last, an end counts once, and an empty group is no step', () => {
    const { store, history, labels } = setup(0)
    history.group('empty')()
    const outer = history.group('outer')
    const inner = history.group('inner')
    store.set(1)
    outer()
    outer()
    store.set(2)
    inner()
    store.set(3, 'alone')
    expect(labels()).toEqual(['outer', 'alone'])
  })

  test('undo takes back an open group and ends it, and its late end leaves the next alone', () => {
    const { store, history, labels } = setup(0)
    const forgotten = history.group('first')
    store.set(1)
    store.set(2)
    history.undo()
    expect(store.get()).toBe(0)
    store.set(3, 'alone')
    history.group()
    store.set(4, 'second')
    forgotten()
    store.set(5, 'more')
    expect(labels()).toEqual(['first', 'alone', 'second'])
  })
})

test('mergeWithin joins quick writes with one label, but not across a pause, a group or a move', () => {
  vi.useFakeTimers()
  const { store, history, states } = setup('', { mergeWithin: 100 })
  const type = (text, pause, label = 'type') => {
    vi.advanceTimersByTime(pause)
    store.set(text, label)
  }
  type('a', 0)
  type('ab', 90)
  type('abc', 90)
  type('abcd', 101)
  type('pasted', 1, 'paste')
  const end = history.group('paste')
  type('grouped', 1, 'paste')
  end()
  type('after', 1, 'paste')
  history.undo()
  history.redo()
  type('again', 1, 'paste')
  expect(states()).toEqual(['', 'abc', 'abcd', 'pasted', 'grouped', 'after', 'again'])
})

test('dispose forgets the steps and stops recording', () => {
  const { store, history } = setup(0)
  store.set(1)
  history.dispose()
  store.set(2)
  expect([history.get().canUndo, history.undo(), store.get()]).toEqual([false, false, 2])
})

test.each([
  { limit: 0 },
  { limit: 1.5 },
  { limit: NaN },
  { mergeWithin: -1 },
  { mergeWithin: '5' },
])('the option %o is refused', (options) => {
  expect(() => createHistory(createStore(0), options)).toThrow(Object.keys(options)[0])
})
