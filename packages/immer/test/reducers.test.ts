import { combineReducers, createSlice, createEntityAdapter } from '@reduxjs/toolkit'
import { current, produce } from 'immer'
import { createHistory, createStore, ImmutableVector } from 'varve'
import { withReducer } from 'varve/immer'
import { expect, test, vi } from 'vitest'

const counter = createSlice({
  name: 'counter',
  initialState: { count: 0 },
  reducers: { add: (state, { payload }) => void (state.count += payload) },
})
const { add } = counter.actions

test('a slice runs on a cursor, as a labelled and undoable commit', () => {
  const store = createStore({ counter: counter.getInitialState(), other: [1] })
  const history = createHistory(store)
  const before = store.get()
  const action = add(2)
  expect(withReducer(store.at('counter'), counter.reducer)(action)).toBe(action)
  expect(store.get()).toEqual({ counter: { count: 2 }, other: [1] })
  expect(history.get().entries[1]).toMatchObject({ label: 'counter/add', args: [action] })
  history.undo()
  expect(store.get()).toBe(before)
})

test("a missing value gets the reducer's initial state, which is no undo step", () => {
  const store = createStore({})
  const history = createHistory(store)
  withReducer(store.at('old'), combineReducers({ counter: counter.reducer }))
  expect(store.get()).toEqual({ old: { counter: { count: 0 } } })
  expect(history.get().canUndo).toBe(false)
})

test('an action that the reducer ignores tells nobody', () => {
  const store = createStore({ count: 0 })
  const listener = vi.fn()
  store.subscribe(listener)
  withReducer(store, counter.reducer)({ type: 'other' })
  expect(listener).not.toHaveBeenCalled()
})

test.each([true, false])('reducers and recipes take turns on one state (freeze: %s)', (freeze) => {
  const adapter = createEntityAdapter()
  const slice = createSlice({
    name: 'slice',
    initialState: { ...adapter.getInitialState(), log: ImmutableVector.empty() },
    reducers: {
      upsert: adapter.upsertOne,
      note: (state, { payload }) =>
        void (state.log = state.log.push(current(state.entities[payload]))),
    },
  })
  const store = createStore(slice.getInitialState(), { freeze })
  const dispatch = withReducer(store, slice.reducer)
  dispatch(slice.actions.upsert({ id: 'a', n: 1 }))
  dispatch(slice.actions.note('a'))
  const earlier = store.get()
  store.update((d) => void (d.log.get(0).n = d.entities.a.n = 2))
  dispatch(slice.actions.upsert({ id: 'a', n: 3 }))
  expect(store.get()).toEqual({
    ids: ['a'],
    entities: { a: { id: 'a', n: 3 } },
    log: ImmutableVector.of({ id: 'a', n: 2 }),
  })
  expect(earlier.log.get(0).n).toBe(1)
})

test('a curried Immer producer is a reducer, and a dispatch inside a recipe joins it', () => {
  const store = createStore({ list: { items: [] } })
  const dispatch = withReducer(
    store.at('list'),
    produce((draft, { type }) => void draft.items.push(type)),
  )
  const commits = vi.fn()
  store.onCommit(commits)
  store.update((d) => {
    d.list.items.push('first')
    dispatch({ type: 'second' })
    dispatch({ type: 'third' })
    d.list.items.push('fourth')
  })
  expect(store.get().list.items).toEqual(['first', 'second', 'third', 'fourth'])
  expect(commits).toHaveBeenCalledOnce()
})

test('a subscriber may dispatch', () => {
  const store = createStore({ count: 0 })
  const dispatch = withReducer(store, counter.reducer)
  store.subscribe(({ count }) => count === 1 && dispatch(add(10)))
  dispatch(add(1))
  expect(store.get().count).toBe(11)
})

test.each([
  ['a thunk', () => {}, /given a function/],
  ['null', null, /"type" is a string/],
  ['an action with no type', {}, /"type" is a string/],
  ['a reducer that returns nothing', { type: 'nothing' }, /returned undefined for "nothing"/],
  ['a reducer that dispatches', { type: 'nested' }, /A reducer dispatched "add"/],
])('%s is an error that changes nothing', (_, action, message) => {
  const store = createStore(0)
  const dispatch = withReducer(store, (state, { type }) =>
    type === 'add' ? state + 1 : type === 'nested' ? dispatch({ type: 'add' }) : undefined,
  )
  expect(() => dispatch(action)).toThrow(message)
  dispatch({ type: 'add' })
  expect(store.get()).toBe(1)
})
