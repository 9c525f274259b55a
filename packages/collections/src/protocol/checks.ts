import { VarveError } from './errors'

export function refuse(message: string): never {
  throw new VarveError('invalid-argument', message)
}

export const isIterable = (value: unknown) =>
  typeof (value as Iterable<unknown> | undefined)?.[Symbol.iterator] === 'function'

/** `method` is like `SortedSet.from`. */
export const checkIterable = <T>(method: string, items: Iterable<T>): Iterable<T> =>
  isIterable(items) ? items : refuse(`${method}: expected an iterable, such as an array.`)

/** The items of an iterable, read whole so that a source that throws leaves nothing half done. */
export const readItems = <T>(method: string, items: Iterable<T>): T[] => [
  ...checkIterable(method, items),
]

/** Fails at once, where the call itself would fail only if there were an item to call it with. */
export const checkCallback = <F>(callback: F): F =>
  typeof callback === 'function'
    ? callback
    : refuse(`A callback must be a function, not ${typeof callback}.`)
