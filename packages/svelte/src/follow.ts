import { sourceOf, valueToRender, type MaybeGetter, type Source } from '@varve/core/internal'
import { untrack } from 'svelte'
import { createSubscriber } from 'svelte/reactivity'

/** Reads what `pick` makes of one source. It is subscribed while an effect depends on it. */
export function follow<T>(source: Source, pick: (value: unknown) => T, isHydrating: () => boolean) {
  let last: { result: T } | undefined
  // Set by whichever read first finds a new result: in a batch, that is not the listener's.
  let hasNews = false
  let wake: (() => void) | undefined

  function read(value: unknown) {
    const result = pick(value)
    if (last && !Object.is(last.result, result)) hasNews = true
    last = { result }
    return result
  }

  function check() {
    try {
      untrack(() => read(source.get()))
    } catch {
      // The next render throws it again, unless the parent drops this component first.
      hasNews = true
    }
    if (hasNews) wake?.()
    hasNews = false
  }

  const track = createSubscriber((update) => {
    wake = update
    return source.subscribe(check)
  })

  function get() {
    track()
    const value = valueToRender(source, isHydrating())
    if (!Object.is(value, source.get())) queueMicrotask(check)
    return read(value)
  }
  return { get, track }
}

/** Keeps what `open` makes of a source, until it is given another source. */
export function perSource<T>(caller: string, open: (source: Source) => T) {
  let last: { source: Source; opened: T } | undefined
  return (given: MaybeGetter<Source>): T => {
    const source = sourceOf(caller, given, last?.source)
    if (source !== last?.source) last = { source, opened: open(source) }
    return last.opened
  }
}
