import {
  assertInInjectionContext,
  computed,
  DestroyRef,
  inject,
  signal,
  untracked,
  type Signal,
} from '@angular/core'
import type { Readable } from '@varve/core'
import {
  createSelection,
  isSameSource,
  sourceOf,
  valueToRender,
  type Equals,
  type MaybeGetter,
  type Select,
  type Source,
} from '@varve/core/internal'
import { injectIsHydrating } from './hydration'

/**
 * A signal of a store, cursor, view or any other `Readable`. Call it where `inject` may be called.
 * Give a function for a source that depends on inputs.
 *
 * @example readonly todo = injectStore(() => store.at('todos', this.id()))
 */
export function injectStore<T>(source: MaybeGetter<Readable<T>>): Signal<T>
/**
 * A signal of the selected part. The selector may read inputs. Results are compared with `equals`,
 * by default `shallowEqual`.
 *
 * @example readonly ids = injectStore(store.at('todos'), (todos) => [...todos.keys()])
 */
export function injectStore<T, S = T>(
  source: MaybeGetter<Readable<T>>,
  select: ((value: T) => S) | undefined,
  equals?: (a: S, b: S) => boolean,
): Signal<S>
export function injectStore(
  given: MaybeGetter<Source>,
  select?: Select,
  equals?: Equals,
): Signal<unknown> {
  assertInInjectionContext(injectStore)
  const pick = createSelection(select, equals)
  const isHydrating = injectIsHydrating()
  const changes = signal(0)
  const onChange = () => untracked(() => changes.update((count) => count + 1))
  let stop: (() => void) | undefined
  let isDestroyed = false
  inject(DestroyRef).onDestroy(() => {
    isDestroyed = true
    stop?.()
  })

  const source = computed(() => sourceOf('injectStore', given), { equal: isSameSource })
  // The first read subscribes. Before it, required inputs have no value; an effect would come too late.
  const subscribed = computed(() => {
    const next = source()
    stop?.()
    stop = isDestroyed ? undefined : untracked(() => next.subscribe(onChange))
    return next
  })
  const value = computed(() => (changes(), valueToRender(subscribed(), isHydrating())))
  return computed(() => pick(value()))
}
