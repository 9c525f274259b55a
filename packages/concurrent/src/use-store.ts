import type { Readable } from '@varve/core'
import { placeOf, type Equals, type Select } from '@varve/core/internal'
import { useStore as usePlainStore } from '@varve/react'
import { useContext, useInsertionEffect, useLayoutEffect, useReducer } from 'react'
import { Provided } from './concurrent-store'
import { createInbox, receive } from './reader'
import { Reading, type Timelines } from './reading'
import { Selection } from './selection'

type Source = Readable<unknown>

/** Gives `undefined` if the source depends on no store that has a provider. */
function useReading(provided: Timelines, source: Source, select?: Select, equals?: Equals) {
  const [inbox, send] = useReducer(receive, undefined, createInbox)
  inbox.reader.send = send
  const last = inbox.reader.reading?.selection
  const selection =
    last && last.select === select && last.equals === equals ? last : new Selection(select, equals)
  const place = placeOf(source)
  const reading = place && new Reading(source, place, selection, provided, inbox)
  // Unlike other effects, this one stays on in a hidden <Activity>, and runs before any can write.
  useInsertionEffect(() => reading?.commit())
  useLayoutEffect(() => inbox.reader.show(), [])
  return reading?.timelines.length ? reading : undefined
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
  const reading = provided && useReading(provided, source, select, equals)
  return reading
    ? usePlainStore(reading as unknown as Source, undefined, reading.selection.isSame)
    : usePlainStore(source, select, equals)
}
