import { sourceOf, valueToRender, type Source } from '@varve/core/internal'
import {
  computed,
  getCurrentInstance,
  onBeforeMount,
  onMounted,
  shallowRef,
  toValue,
  triggerRef,
  watchEffect,
  type MaybeRefOrGetter,
} from 'vue'

/**
 * Follows a source for as long as the present effect scope lasts. What `setup` reads of a writable
 * one it may write back, so that shows the initial state only to the render that hydrates.
 */
export function follow(
  caller: string,
  given: MaybeRefOrGetter<Source>,
  { isWritable = false } = {},
) {
  const source = computed<Source>((last) => sourceOf(caller, () => toValue(given), last))
  // Read now, so that a bad source throws at the call and not in a watcher.
  void source.value
  // A component has an element before its first render only when it adopts the server's.
  const willHydrate = !!getCurrentInstance()?.vnode.el && !getCurrentInstance()?.isMounted
  const isHydrating = shallowRef(willHydrate && !isWritable)
  if (willHydrate) {
    onBeforeMount(() => (isHydrating.value = true))
    onMounted(() => (isHydrating.value = false))
  }

  const changes = shallowRef()
  const refresh = () => triggerRef(changes)
  let isSubscribed = false
  // On the server, Vue stops this as soon as it has run.
  watchEffect((onCleanup) => {
    const stop = source.value.subscribe(refresh)
    isSubscribed = true
    onCleanup(() => {
      isSubscribed = false
      stop()
    })
    // A new source may have been read, and then written, before this ran.
    refresh()
  })

  const read = () => valueToRender(source.value, isHydrating.value)
  const value = computed(() => (void changes.value, read()))

  /** A getter of what `transform` makes of the value. It is cached wherever changes are heard of. */
  function map<T>(transform: (value: unknown) => T): () => T {
    const cached = computed(() => transform(value.value))
    return () => (isSubscribed ? cached.value : transform(read()))
  }
  return { source, map, refresh }
}
