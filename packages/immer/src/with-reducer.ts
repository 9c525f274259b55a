import { contentsOf, VarveError, type Cursor } from '@varve/core'

const INIT = { type: '@@varve/INIT' }

/** Unlike `get`, this includes the edits of a recipe that is running, which `set` would join. */
function latest({ root, path }: Pick<Cursor<unknown>, 'root' | 'path'>): unknown {
  let state = root.get()
  if (contentsOf(state)) {
    const transaction = root.begin()
    state = transaction.snapshot()
    transaction.abort()
  }
  return path.reduce((parent, key) => contentsOf(parent)?.get(key), state)
}

/**
 * Runs a Redux, Redux Toolkit or Immer reducer on a store or cursor. Returns its `dispatch`, which
 * makes one commit labelled with the action's type and returns the action. A value that is still
 * `undefined` is set to the reducer's initial state at once.
 *
 * @example
 * const count = createStore(0)
 * const dispatch = withReducer(count, (n, action) => (action.type === 'add' ? n + 1 : n))
 * dispatch({ type: 'add' })
 * count.get() // 1
 */
export function withReducer<T, Action extends { readonly type: string }>(
  source: Cursor<T>,
  reducer: (state: NoInfer<T>, action: Action) => NoInfer<T>,
): <A extends Action>(action: A) => A {
  let reducing = false

  function reduce(action: Action): T {
    if (reducing) {
      throw new VarveError('invalid-argument', `A reducer dispatched "${action.type}". It may not.`)
    }
    reducing = true
    try {
      const state = reducer(latest(source) as T, action)
      if (state !== undefined) return state
      throw new VarveError(
        'returned-value',
        `The reducer returned undefined for "${action.type}". Return the state, or wrap a reducer that edits its argument in Immer's produce().`,
      )
    } finally {
      reducing = false
    }
  }

  if (source.get() === undefined) {
    source.set(reduce(INIT as Action), { label: INIT.type, origin: 'external' })
  }
  return (action) => {
    if (typeof action !== 'object' || typeof action?.type !== 'string') {
      throw new VarveError(
        'invalid-argument',
        typeof action === 'function'
          ? 'dispatch was given a function. Call an action creator first; run a thunk as thunk(dispatch, getState).'
          : 'An action is an object whose "type" is a string.',
      )
    }
    source.set(reduce(action), { label: action.type, args: [action] })
    return action
  }
}
