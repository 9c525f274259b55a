import type { Readable } from '@varve/core'
import {
  createSelection,
  type Equals,
  type MaybeGetter,
  type Select,
  type Source,
} from '@varve/core/internal'
import { follow, perSource } from './follow'
import { isHydrating } from './hydration'

/**
 * The value of a store, cursor, view or any other `Readable`, as a reactive `current`. Give a
 * function for a source that depends on props.
 *
 * @example const todo = useStore(() => store.at('todos', id))
 */
export function useStore<T>(source: MaybeGetter<Readable<T>>): { readonly current: T }
/**
 * The selected part, as a reactive `current`. The selector may read props. Results are compared
 * with `equals`, by default `shallowEqual`.
 *
 * @example const ids = useStore(store.at('todos'), (todos) => [...todos.keys()])
 */
export function useStore<T, S = T>(
  source: MaybeGetter<Readable<T>>,
  select: ((value: T) => S) | undefined,
  equals?: (a: S, b: S) => boolean,
): { readonly current: S }
export function useStore(
  source: MaybeGetter<Source>,
  select?: Select,
  equals?: Equals,
): { readonly current: unknown } {
  const pick = createSelection(select, equals)
  const followed = perSource('useStore', (next) => follow(next, pick, isHydrating))
  return {
    get current() {
      return followed(source).get()
    },
  }
}
