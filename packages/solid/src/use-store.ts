import type { Readable } from '@varve/core'
import {
  createSelection,
  sourceOf,
  valueToRender,
  type Equals,
  type MaybeGetter,
  type Select,
  type Source,
} from '@varve/core/internal'
import { createMemo, createSignal, untrack, type Accessor } from 'solid-js'
import { isHydrating, runsAtOnce, watch } from './versions'

// Solid 2 has to be told that a write may come from inside a computation.
const TRIGGER = { equals: false, ownedWrite: true } as const

/**
 * An accessor of a store, cursor, view or any other `Readable`. Give a function for a source that
 * depends on props.
 *
 * @example const todo = useStore(() => store.at('todos', props.id))
 */
export function useStore<T>(source: MaybeGetter<Readable<T>>): Accessor<T>
/**
 * An accessor of the selected part. The selector may read props. Results are compared with
 * `equals`, by default `shallowEqual`.
 *
 * @example const ids = useStore(store.at('todos'), (todos) => [...todos.keys()])
 */
export function useStore<T, S = T>(
  source: MaybeGetter<Readable<T>>,
  select: ((value: T) => S) | undefined,
  equals?: (a: S, b: S) => boolean,
): Accessor<S>
export function useStore(
  given: MaybeGetter<Source>,
  select?: Select,
  equals?: Equals,
): Accessor<unknown> {
  const pick = createSelection(select, equals)
  const source = createMemo((last?: Source) => sourceOf('useStore', given, last))
  const [track, trigger] = createSignal(undefined, TRIGGER)
  let hydrating = isHydrating()
  let isNotifying = false
  let seen: unknown

  const selected = createMemo((last: unknown) => {
    track()
    seen = valueToRender(source(), hydrating)
    try {
      return pick(seen)
    } catch (error) {
      if (!isNotifying) throw error
      // The list that drops this row may hear of the commit next. If it does not, this throws then.
      queueMicrotask(() => trigger())
      return last
    }
  })

  function catchUp(from: Source) {
    if (hydrating || Object.is(from.get(), seen)) return
    isNotifying = true
    try {
      trigger()
    } finally {
      isNotifying = false
    }
  }

  watch(source, (next) => {
    const stop = next.subscribe(() => (runsAtOnce ? catchUp(next) : trigger()))
    hydrating = false
    catchUp(next)
    return stop
  })

  if (!runsAtOnce) return selected
  // Subscribers hear of a commit one by one. What the first one wakes must not see the others' old values.
  return () => (catchUp(untrack(source)), selected())
}
