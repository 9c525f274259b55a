import { VarveError, type Snapshot, type Store } from '@varve/core'
import { createContext, createElement, useContext, type ReactElement, type ReactNode } from 'react'
import { useStore } from './use-store'

/** A provider and the hooks that read the store nearest above them. */
export interface StoreContext<T> {
  /** Gives `store` to its children. Create the store once: in `useState`, or for each request. */
  Provider(props: { store: Store<T>; children?: ReactNode }): ReactElement
  /** The provided store's state. */
  useStore(): Snapshot<T>
  /** The selected part of the provided store's state. */
  useStore<S>(select: (state: Snapshot<T>) => S, equals?: (a: S, b: S) => boolean): S
  /** The provided store itself, for writes and cursors. It causes no render. */
  useStoreApi(): Store<T>
}

/**
 * Makes a context for one store per request or per subtree.
 *
 * @example
 * const Counter = createStoreContext<{ count: number }>()
 * const Count = () => <p>{Counter.useStore((state) => state.count)}</p>
 * const app = (
 *   <Counter.Provider store={createStore({ count: 0 })}>
 *     <Count />
 *   </Counter.Provider>
 * )
 */
export function createStoreContext<T>(): StoreContext<T> {
  const Context = createContext<Store<T> | undefined>(undefined)

  function useStoreApi(): Store<T> {
    const store = useContext(Context)
    if (store) return store
    throw new VarveError(
      'missing-provider',
      'There is no store above this component. Wrap it in the <Provider store={...}> of the same createStoreContext().',
    )
  }

  return {
    Provider: ({ store, children }) => createElement(Context.Provider, { value: store }, children),
    useStore: <S>(select?: (state: Snapshot<T>) => S, equals?: (a: S, b: S) => boolean) =>
      useStore(useStoreApi(), select, equals),
    useStoreApi,
  }
}
