import type { Cursor } from '@varve/core'
import { createBinding, type MaybeGetter, type Source } from '@varve/core/internal'
import { follow, perSource } from './follow'
import { isHydrating, isHydratingTemplate } from './hydration'

/**
 * A `current` for `bind:`. An assignment to it, or to a field at any depth of its plain objects and
 * arrays, is an update of the store.
 *
 * @example const title = useBinding(() => store.at('todos', id, 'title'))
 */
export function useBinding<T>(cursor: MaybeGetter<Cursor<T>>): { current: T } {
  const given = cursor as MaybeGetter<Source>
  const followed = perSource('useBinding', (source) => {
    // Svelte warns of a `bind:` to a field unless reading that field is tracked.
    const { wrap, set } = createBinding('useBinding', source, {
      onRead: () => track(),
      isHydrating,
    })
    // What a script reads it may write back, so it gets the present state.
    const { get, track } = follow(source, wrap, isHydratingTemplate)
    return { get, set }
  })
  return {
    get current() {
      return followed(given).get() as T
    },
    set current(value) {
      followed(given).set(value)
    },
  }
}
