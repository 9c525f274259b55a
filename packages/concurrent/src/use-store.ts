import type { Readable } from '@varve/core'
import { placeOf, type Equals, type Select, type Source } from '@varve/core/internal'
import { useStore as usePlainStore } from '@varve/react'
import {
  useContext,
  useInsertionEffect,
  useLayoutEffect,
  useReducer,
  useSyncExternalStore,
} from 'react'
import { Provided } from './concurrent-store'
import { createInbox, receive } from './reader'
import { Reading, type Timelines } from './reading'
import { HookResult } from './result'
import { selectionFor } from './selection'

const ONCE: readonly never[] = []

/** It takes every kind of source, since a component's hooks must not change with its source. */
function useProvidedStore(provided: Timelines, source: Source, select?: Select, equals?: Equals) {
  const [inbox, send] = useReducer(receive, undefined, createInbox)
  const { reader } = inbox
  reader.send = send
  const selection = selectionFor(select, equals, reader.committed?.selection)
  const place = placeOf(source)
  const attempt = place && new Reading(place, selection, provided, inbox)
  const reading = attempt?.timelines.length ? attempt : undefined
  const unprovided = reading ? undefined : reader.stabilize(source)
  const result = new HookResult(reader, source, selection, reading)

  // For hydration, and for inputs that have no provider.
  const value = useSyncExternalStore(
    reader.listen,
    () => result.get(),
    () => result.getOnServer(),
  )
  // Unlike other effects, these stay on in a hidden <Activity>, and run before any can write.
  useInsertionEffect(() => result.commit(value))
  useInsertionEffect(() => unprovided?.subscribe(() => reader.check()), [unprovided])
  useLayoutEffect(() => reader.show(), ONCE)
  return value
}

/**
 * The value of a store, cursor, view or derivation, as of the render that asks. Under a
 * `<ConcurrentStore>`, a write in a transition shows when that transition ends. Elsewhere, and for
 * any other `Readable`, it acts as the `useStore` of `varve/react`.
 *
 * @example
 * const tab = useStore(store.at('tab'))
 */
export function useStore<T>(source: Readable<T>): T
/**
 * The selected part of a `Readable`, as of the render that asks. The selector may be inline.
 * Results are compared with `equals`, by default `shallowEqual`.
 *
 * @example
 * const size = useStore(store, (state) => state.rows.size)
 */
export function useStore<T, S = T>(
  source: Readable<T>,
  select: ((value: T) => S) | undefined,
  equals?: (a: S, b: S) => boolean,
): S
export function useStore(source: Source, select?: Select, equals?: Equals): unknown {
  const provided = useContext(Provided)
  // A component cannot gain or lose a provider without mounting anew, so its hooks stay the same.
  return provided
    ? useProvidedStore(provided, source, select, equals)
    : usePlainStore(source, select, equals)
}
