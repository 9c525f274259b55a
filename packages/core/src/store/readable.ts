import { shallowEqual } from '../value/fields'
import type { Readable, SubscribeOptions } from './types'

export type Listener<T = unknown> = (value: T, previous: T) => void

/** Both forms of `subscribe`, on top of `listen`, which reports each new value. */
export const subscribeWith = <T>(get: () => T, listen: (listener: Listener<T>) => () => void) =>
  ((
    first: (value: T, previous: T) => unknown,
    listener?: Listener,
    { equals = shallowEqual, immediate }: SubscribeOptions<unknown> = {},
  ) => {
    if (!listener) return listen(first)
    const select = first as (value: T) => unknown
    let selected = select(get())
    const stop = listen((value) => {
      const previous = selected
      const next = select(value)
      if (!equals(previous, next)) listener((selected = next), previous)
    })
    try {
      if (immediate) listener(selected, selected)
    } catch (error) {
      stop()
      throw error
    }
    return stop
  }) as Readable<T>['subscribe']

/**
 * Builds a `Readable` from a getter. For each subscriber, `watch` is given a function to call
 * whenever the value may have changed, and returns the function that stops that.
 */
export function createReadable<T>(
  get: () => T,
  watch: (check: () => void) => () => void,
  getInitial?: () => T,
): Readable<T> {
  const subscribe = subscribeWith(get, (listener) => {
    let value = get()
    return watch(() => {
      const previous = value
      value = get()
      if (!Object.is(value, previous)) listener(value, previous)
    })
  })
  return getInitial ? { get, subscribe, getInitial } : { get, subscribe }
}
