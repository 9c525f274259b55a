import type { Readable } from '@varve/core'
import { createSelection, type Equals, type Select, type Source } from '@varve/core/internal'
import { toRef, type MaybeRefOrGetter, type Ref } from 'vue'
import { follow } from './follow'

/**
 * A read-only shallow ref of a store, cursor, view or any other `Readable`. Give a getter or a ref
 * for a source that depends on props.
 *
 * @example const todo = useStore(() => store.at('todos', props.id))
 */
export function useStore<T>(source: MaybeRefOrGetter<Readable<T>>): Readonly<Ref<T>>
/**
 * A ref of the selected part. The selector may read props. Results are compared with `equals`, by
 * default `shallowEqual`.
 *
 * @example const ids = useStore(store.at('todos'), (todos) => [...todos.keys()])
 */
export function useStore<T, S = T>(
  source: MaybeRefOrGetter<Readable<T>>,
  select: ((value: T) => S) | undefined,
  equals?: (a: S, b: S) => boolean,
): Readonly<Ref<S>>
export function useStore(
  source: MaybeRefOrGetter<Source>,
  select?: Select,
  equals?: Equals,
): Readonly<Ref<unknown>> {
  const pick = createSelection(select, equals)
  return toRef(follow('useStore', source).map(pick))
}
