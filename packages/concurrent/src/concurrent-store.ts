import { VarveError, type Store } from '@varve/core'
import { inDevelopment, isCursor, isObject } from '@varve/core/internal'
import * as React from 'react'
import { createElement, Fragment } from 'react'
import { applyUpdate } from './frame'
import type { Reading, Timelines } from './reading'
import { Timeline } from './timeline'

/** The timelines above a component. Every reader reads it, so a new value is a sweep. */
export const Provided = /* @__PURE__ */ React.createContext<Timelines | undefined>(undefined)

interface Props {
  readonly store: Store<unknown>
  readonly children?: React.ReactNode
}

/** With the same element, a render of the provider alone stops there, and visits no child. */
function useElement(
  provided: Timelines,
  Signal: React.Context<number>,
  signal: number,
  children: React.ReactNode,
): React.ReactElement {
  // In development an element keeps the closure that made it, so this one must see no state.
  return React.useMemo(
    () =>
      createElement(
        Provided,
        { value: provided },
        createElement(Signal, { value: signal }, children),
      ),
    [provided, Signal, signal, children],
  )
}

/** A hook and no component, since React climbs through every ancestor of each row that it passes. */
function useProvider({ store, children }: Props): React.ReactElement {
  const outer = React.useContext(Provided)
  const [Signal] = React.useState(() => React.createContext(0))
  const timeline = React.useMemo(() => new Timeline(store, Signal), [store, Signal])
  const [outcome, send] = React.useReducer(applyUpdate, undefined)
  // A deferred value lags in urgent renders alone, which is the one public way to tell them.
  const isUrgent = React.useDeferredValue(outcome) !== outcome
  const frame = timeline.render(outcome, isUrgent)
  const provided = React.useMemo(
    // A second provider for one store adds nothing: the outer one's readers and ours must agree.
    () => new Map([[store, timeline], ...(outer ?? [])]),
    [outer, timeline, frame.sweep],
  )

  let doubtful: Reading[] = []
  React.useInsertionEffect(() => timeline.connect(send), [timeline])
  React.useInsertionEffect(() => void (doubtful = timeline.commit(frame)))
  React.useLayoutEffect(() => doubtful.splice(0).forEach((reading) => reading.repair()))

  return useElement(provided, Signal, frame.signal, children)
}

/**
 * Lets a store's writes take part in React's transitions, for the components inside it that read
 * with the `useStore` of `varve/concurrent`. Nest one for each store. It needs React 19.2; with an
 * older one, every write is urgent.
 *
 * @example
 * <ConcurrentStore store={store}>
 *   <App />
 * </ConcurrentStore>
 */
export function ConcurrentStore<T>(props: {
  store: Store<T>
  children?: React.ReactNode
}): React.ReactElement {
  const { store, children } = props as Props
  if (!isObject(store) || !isCursor(store) || store.root !== store) {
    throw new VarveError(
      'invalid-argument',
      '<ConcurrentStore> needs a store, as createStore gives it. For a cursor, pass cursor.root.',
    )
  }
  // Older versions lack `use`, or leave insertion effects running behind a Suspense fallback.
  if ('Activity' in React) return useProvider({ store, children })
  inDevelopment((warn) => warn('<ConcurrentStore> needs React 19.2. Every write is urgent.'))
  return createElement(Fragment, null, children)
}
