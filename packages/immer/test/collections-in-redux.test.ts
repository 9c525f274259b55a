import { configureStore, createSlice, isPlain } from '@reduxjs/toolkit'
import { freeze, Immer } from 'immer'
import * as varve from 'varve'
import { afterEach, expect, test, vi } from 'vitest'

const { contentsOf, ImmutableMap, ImmutableSet, ImmutableVector, List, SortedMap, SortedSet } =
  varve
const numbers = Array.from({ length: 100 }, (_, index) => index)
const pairs = numbers.map((n) => [n, { n }])

const COLLECTIONS = [
  ['ImmutableVector', () => ImmutableVector.from(numbers), (it) => it.push(-1)],
  ['List', () => List.from(numbers), (it) => it.pushFront(-1)],
  ['ImmutableMap', () => ImmutableMap.from(pairs), (it) => it.set(-1, {})],
  ['SortedMap', () => SortedMap.from(pairs), (it) => it.set(-1, {})],
  ['ImmutableSet', () => ImmutableSet.from(numbers), (it) => it.add(-1)],
  ['SortedSet', () => SortedSet.from(numbers), (it) => it.add(-1)],
]

afterEach(() => vi.restoreAllMocks())

test.each(COLLECTIONS)('%s lives in an Immer state, frozen or not', (_, make, grow) => {
  for (const autoFreeze of [true, false]) {
    const { produce } = new Immer({ autoFreeze })
    const base = autoFreeze
      ? freeze({ held: Object.freeze(make()), n: 0 }, true)
      : { held: make(), n: 0 }
    expect(produce(base, (d) => void d.n++).held).toBe(base.held)
    const next = produce(base, (d) => void (d.held = grow(d.held)))
    expect(next.held).toEqual(grow(make()))
    expect(base.held).toEqual(make())
  }
})

function reduxStore(held, grow, checks?) {
  const slice = createSlice({
    name: 'slice',
    initialState: { held },
    reducers: { grow: (state) => void (state.held = grow(state.held)) },
  })
  const store = configureStore({
    reducer: slice.reducer,
    middleware: (defaults) => defaults(checks),
  })
  store.dispatch(slice.actions.grow())
  // Reads and edits outside the reducer must not look like mutation.
  grow(store.getState().held).toArray()
  store.dispatch({ type: 'other' })
  return store
}

test.each(COLLECTIONS)(
  '%s in a Redux store trips the serialisability check alone',
  (_, make, grow) => {
    const error = vi.spyOn(console, 'error').mockImplementation(() => {})
    expect(reduxStore(make(), grow).getState().held).toEqual(grow(make()))
    expect(error.mock.calls[0][0]).toMatch(
      /non-serializable value was detected in the state.*`held`/,
    )

    error.mockClear()
    const isCollection = (value) => contentsOf(value) !== undefined && 'toJSON' in value
    reduxStore(make(), grow, {
      serializableCheck: {
        isSerializable: (value) => isPlain(value) || isCollection(value),
        getEntries: (value) => (isCollection(value) ? [] : Object.entries(value)),
      },
      immutableCheck: {
        isImmutable: (value) => Object.isFrozen(value) || isCollection(value),
      },
    })
    expect(error).not.toHaveBeenCalled()
  },
)
