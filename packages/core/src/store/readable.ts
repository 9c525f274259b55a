import { checkCallback, isObject, warnOfUnknownOptions } from '@varve/collections/protocol'
import { shallowEqual } from '../value/shallow-equal'
import { recheckAfterBatches } from './open-batches'
import type { Readable, SubscribeOptions } from './types'

export type Listener<T = unknown> = (value: T, previous: T) => void

type Options = SubscribeOptions<unknown>

/** Both forms of `subscribe`, on top of `listen`, which reports each new value. */
export function subscribeWith<T>(get: () => T, listen: (listener: Listener<T>) => () => void) {
  function subscribe(select: (value: T) => unknown, listener: Listener, options: Options = {}) {
    warnOfUnknownOptions('subscribe', options, ['equals', 'immediate'])
    const { equals = shallowEqual, immediate } = options
    for (const callback of [select, listener, equals]) checkCallback(callback)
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
  }

  return ((first: never, second?: Listener | Options, options?: Options) => {
    if (!second && !options) return listen(checkCallback(first))
    if (!isObject(second) || options) return subscribe(first, second as Listener, options)
    const { equals = Object.is } = second as Options
    return subscribe((value) => value, first, { ...second, equals })
  }) as Readable<T>['subscribe']
}

/**
 * Builds a `Readable` from a getter. For each subscriber, `watch` is given a function to call
 * whenever the value may have changed, and returns the function that stops that.
 *
 * @example
 * const width = createReadable(
 *   () => innerWidth,
 *   (check) => {
 *     addEventListener('resize', check)
 *     return () => removeEventListener('resize', check)
 *   },
 * )
 */
export function createReadable<T>(
  get: () => T,
  watch: (check: () => void) => () => void,
  getInitial?: () => T,
): Readable<T> {
  const subscribe = subscribeWith(get, (listener) => {
    let value = get()
    let listening = true
    const check = () => {
      if (!listening) return
      recheckAfterBatches(check)
      const previous = value
      value = get()
      if (!Object.is(value, previous)) listener(value, previous)
    }
    const stop = watch(check)
    return () => {
      listening = false
      stop()
    }
  })
  return getInitial ? { get, subscribe, getInitial } : { get, subscribe }
}
