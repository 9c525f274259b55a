import { shallowEqual, type Cursor, type Readable } from '@varve/core'
import { useMemo, useRef } from 'react'
import { useSubscription } from './use-subscription'

type Select = (value: unknown) => unknown
type Equals = (a: unknown, b: unknown) => boolean
type Picked = { value: unknown; result: unknown }
type Source = Readable<unknown> & Partial<Pick<Cursor<unknown>, 'root' | 'path'>>

/** `store.at(...)` makes a new cursor on each render. One for the same place is as good as the last. */
function useStableSource(source: Source): Source {
  const kept = useRef(source)
  const { root, path } = kept.current
  // Writing during render is safe: the ref only ever picks between interchangeable objects.
  if (!root || root !== source.root || !shallowEqual(path, source.path)) kept.current = source
  return kept.current
}

/**
 * The value of a store, cursor, view or any other `Readable`. The component renders again only
 * when that value changes. A cursor may be made inline.
 */
export function useStore<T>(source: Readable<T>): T
/**
 * The selected part of a `Readable`. The selector may be inline, and may build an array, an
 * object or a collection: results are compared with `equals`, by default `shallowEqual`.
 */
export function useStore<T, S = T>(
  source: Readable<T>,
  select: ((value: T) => S) | undefined,
  equals?: (a: S, b: S) => boolean,
): S
export function useStore(given: Source, select?: Select, equals?: Equals): unknown {
  const source = useStableSource(given)
  // Outlives an inline selector, so that an equal result keeps its identity across renders.
  const last = useRef<Picked>(undefined)

  const [getSnapshot, getServerSnapshot] = useMemo(() => {
    const same = equals ?? (select ? shallowEqual : Object.is)
    let cached: Picked | undefined
    const pick = (value: unknown) => {
      if (!cached || !Object.is(cached.value, value)) {
        const before = cached ?? last.current
        const result = select ? select(value) : value
        last.current = cached = {
          value,
          result: before && same(before.result, result) ? before.result : result,
        }
      }
      return cached.result
    }
    // The browser's store starts from what the server rendered, and may have moved on since.
    const rendered = () =>
      source.getInitial && typeof document !== 'undefined' ? source.getInitial() : source.get()
    return [() => pick(source.get()), () => pick(rendered())]
  }, [source, select, equals])

  return useSubscription(source, getSnapshot, getServerSnapshot)
}
