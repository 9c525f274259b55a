import { refuse } from '@varve/collections/protocol'
import type { Cursor, Readable } from '../store/types'
import { shallowEqual } from '../value/shallow-equal'

/** A value, or a function that gives it, which a framework runs again when its props change. */
export type MaybeGetter<T> = T | (() => T)

/** Any `Readable`, seen by an adapter that has yet to learn whether it is a cursor. */
export type Source = Readable<unknown> & Partial<Pick<Cursor<unknown>, 'root' | 'path'>>

/** `store.at(...)` makes a new cursor each time. One for the same place is as good as the last. */
export const isSameSource = (a: Source, b: Source): boolean =>
  a === b || (!!a.root && a.root === b.root && shallowEqual(a.path, b.path))

/** The source that `given` is or gives now. It is `last` again if that is the same source. */
export function sourceOf(caller: string, given: MaybeGetter<Source>, last?: Source): Source {
  const source = typeof given === 'function' ? given() : given
  if (typeof source?.get !== 'function' || typeof source.subscribe !== 'function') {
    refuse(`${caller} needs a store, a cursor or another Readable, or a function that gives one.`)
  }
  return last && isSameSource(last, source) ? last : source
}

/** The browser's store starts from what the server rendered, and may have moved on since. */
export const valueToRender = (source: Source, isHydrating: boolean): unknown =>
  isHydrating && source.getInitial ? source.getInitial() : source.get()
