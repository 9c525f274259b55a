import type { Cursor } from '@varve/core'
import { createBinding, type Source } from '@varve/core/internal'
import { computed, customRef, shallowRef, triggerRef, type MaybeRefOrGetter, type Ref } from 'vue'
import { follow } from './follow'

/**
 * A ref for `v-model`. An assignment to it, or to a field at any depth of its plain objects and
 * arrays, is an update of the store.
 *
 * @example const title = useBinding(() => store.at('todos', props.id, 'title'))
 */
export function useBinding<T>(cursor: MaybeRefOrGetter<Cursor<T>>): Ref<T> {
  const { source, map, refresh } = follow('useBinding', cursor as MaybeRefOrGetter<Source>, {
    isWritable: true,
  })
  // A stand-in that was written to is replaced, even if the store is back at its value by the next read.
  const writes = shallowRef()
  function afterWrite() {
    triggerRef(writes)
    refresh()
  }
  const binding = computed(() => createBinding('useBinding', source.value, { afterWrite }))
  return customRef(() => ({
    get: map((value) => (void writes.value, binding.value.wrap(value) as T)),
    set: (value) => binding.value.set(value),
  }))
}
