import { ImmutableVector, type ImmutableMap } from '@varve/collections'
import { protocolOf, refuse, type Collection } from '@varve/collections/protocol'
import { show } from '../value/show'
import { leavesOf, type Vector } from './vectors'

/** Stands for a SortedMap too, which has the methods that views call. */
type AnyMap = ImmutableMap<unknown, unknown>

/** What a stage reads. A cursor on a missing path gives `undefined`, which has no rows. */
export type Source = Vector | AnyMap | undefined

/** The user's function. It gets a key only from a map. */
export type RowFunction = (value: unknown, key?: unknown) => unknown

/** What a function gave for each row. Numbers stay unboxed, which spares the garbage collector. */
export type Results = Float64Array | unknown[]

/** Whether the rows of a source are `Entry`s. The rows of a vector are its items. */
export const isKeyed = (source: unknown): source is AnyMap => protocolOf(source)?.kind === 'map'

/** O(1) for a vector or a map. Any other sequence is copied. */
export function toSource(input: unknown): Source {
  if (input === undefined || isKeyed(input)) return input
  if (Array.isArray(input) || protocolOf(input)?.kind === 'sequence') {
    return ImmutableVector.from(input as Collection)
  }
  refuse(
    `A view needs an ImmutableVector, an ImmutableMap, a SortedMap or an array, but its source holds ${show(input)}.`,
  )
}

export const sizeOf = (input: unknown): number =>
  Array.isArray(input) ? input.length : (toSource(input)?.size ?? 0)

/** Calls `evaluate` and then `visit` for each row, in order. */
export function scan(
  source: Source,
  evaluate: RowFunction,
  visit?: (result: unknown, value: unknown, index: number) => void,
): Results {
  const numbers = new Float64Array(source?.size ?? 0)
  let others: unknown[] | undefined
  let index = 0
  const record = (result: unknown, value: unknown) => {
    if (others) others[index] = result
    else if (typeof result === 'number') numbers[index] = result
    else {
      others = new Array<unknown>(numbers.length)
      for (let earlier = 0; earlier < index; earlier++) others[earlier] = numbers[earlier]
      others[index] = result
    }
    visit?.(result, value, index)
    index++
  }
  if (isKeyed(source)) source.forEach((value, key) => record(evaluate(value, key), value))
  else if (source) {
    for (const { items, size } of leavesOf(source)) {
      for (let offset = 0; offset < size; offset++) record(evaluate(items[offset]), items[offset])
    }
  }
  return others ?? numbers
}
