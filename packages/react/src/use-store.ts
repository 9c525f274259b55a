import { shallowEqual, type Readable } from '@varve/core'
import {
  isSameSource,
  valueToRender,
  type Equals,
  type Select,
  type Source,
} from '@varve/core/internal'
import { useMemo, useRef } from 'react'
import { useSubscription } from './use-subscription'

type Picked = { value: unknown; result: unknown }

function useStableSource(source: Source): Source {
  const kept = useRef(source)
  // Writing during render is safe: the ref only ever picks between interchangeable objects.
  if (!isSameSource(kept.current, source)) kept.current = source
  return kept.current
}

/**
 * The value of a store, cursor, view or any other `Readable`. The component renders again only
 * when that value changes. A cursor may be made inline.
 *
 * @example
 * const store = createStore({ user: { name: 'Ada' } })
 * const Name = () => <p>{useStore(store.at('user', 'name'))}</p>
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
    const rendered = () => valueToRender(source, typeof document !== 'undefined')
    return [() => pick(source.get()), () => pick(rendered())]
  }, [source, select, equals])

  return useSubscription(source, getSnapshot, getServerSnapshot)
}
