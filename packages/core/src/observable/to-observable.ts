import { checkCallback } from '@varve/collections/protocol'
import { sourceOf } from '../adapter/source'
import type { Readable } from '../store/types'

declare global {
  // As RxJS and Redux declare it. At run time it exists only where a polyfill has added it.
  interface SymbolConstructor {
    readonly observable: symbol
  }
}

/** The least that libraries of observables ask of one another. */
interface InteropObservable<T> {
  subscribe(observer: ((value: T) => void) | { next?(value: T): void }): { unsubscribe(): void }
  [Symbol.observable](): InteropObservable<T>
}

/**
 * A `Readable` as an observable that gives its present value at once, and then each new one. The
 * `from` of RxJS or of Solid takes it, and so does Angular's `async` pipe.
 *
 * @example from(toObservable(store.at('search'))).pipe(debounceTime(200))
 */
export function toObservable<T>(source: Readable<T>): InteropObservable<T> {
  const readable = sourceOf('toObservable', source) as Readable<T>
  const observable: InteropObservable<T> = {
    subscribe(observer) {
      const next =
        typeof observer === 'object' && observer
          ? (value: T) => observer.next?.(value)
          : checkCallback(observer)
      return { unsubscribe: readable.subscribe((value) => next(value), { immediate: true }) }
    },
    // A library that was loaded before the polyfill keeps to the text.
    ['@@observable' as never]: () => observable,
    [Symbol.observable ?? '@@observable']: () => observable,
  } as InteropObservable<T>
  return observable
}
