import { ImmutableVector, type ImmutableMap } from '@varve/collections'
import {
  isObject,
  protocolOf,
  refuse,
  type Chunk,
  type Collection,
} from '@varve/collections/protocol'
import type { Entry } from '../align/runs'
import { show } from '../value/show'
import { leavesOf, type Vector } from './vectors'

/** Stands for a SortedMap too, which has the methods that views call. */
export type AnyMap = ImmutableMap<unknown, unknown>

/** What a stage reads. A cursor on a missing path gives `undefined`, which has no rows. */
export type Source = Vector | AnyMap | undefined

/** The user's function. It gets a key only from a map. */
export type RowFunction = (value: unknown, key?: unknown) => unknown

/** What a function gave for each row. Numbers stay unboxed, which spares the garbage collector. */
export type Results = Float64Array | unknown[]

/** Whether the rows of a source are `Entry`s. The rows of a vector are its items. */
export const isKeyed = (source: unknown): source is AnyMap => protocolOf(source)?.kind === 'map'

/** The value of a row. */
export const valueOf = (row: unknown, keyed: boolean): unknown => (keyed ? (row as Entry)[1] : row)

export const callWith = (evaluate: RowFunction, row: unknown, keyed: boolean): unknown =>
  keyed ? evaluate((row as Entry)[1], (row as Entry)[0]) : evaluate(row)

/** `show`, but with the class of an object, since a wrong kind of collection is the usual mistake. */
export function showSource(input: unknown): string {
  const name = isObject(input) && !Array.isArray(input) && input.constructor?.name
  return name && name !== 'Object' ? `an instance of ${name}` : show(input)
}

export function checkSource(input: unknown) {
  const kind = Array.isArray(input) ? 'sequence' : protocolOf(input)?.kind
  if (input === undefined || kind === 'sequence' || kind === 'map') return
  refuse(
    `A view needs an ImmutableVector, an ImmutableMap, a SortedMap or an array, but its source holds ${showSource(input)}.`,
  )
}

/** O(1) for a vector or a map. Any other sequence is copied. */
export function toSource(input: unknown): Source {
  if (input === undefined || isKeyed(input)) return input
  checkSource(input)
  return ImmutableVector.from(input as Collection)
}

export const sizeOf = (input: unknown): number =>
  Array.isArray(input) ? input.length : (toSource(input)?.size ?? 0)

/** O(log n). */
export const rowAt = (source: Source, index: number): unknown =>
  isKeyed(source) ? source.select(index) : source?.get(index)

export const valueAt = (source: Source, index: number): unknown =>
  valueOf(rowAt(source, index), isKeyed(source))

/** Calls `visit` with each row from `start` on, until it returns true. */
export function visitRows(
  source: NonNullable<Source>,
  start: number,
  visit: (row: unknown) => boolean,
) {
  const { chunks, entryAt } = protocolOf(source)!
  const keyed = isKeyed(source)
  const stopsIn = (chunk: Chunk): boolean => {
    const { size, height, items } = chunk
    if (start >= size) start -= size
    else if (height) return (items as Chunk[]).some(stopsIn)
    else {
      for (let offset = start; offset < size; offset++) {
        if (visit(keyed ? entryAt!(chunk, offset) : items[offset])) return true
      }
      start = 0
    }
    return false
  }
  chunks(source, ImmutableVector.empty()).some(stopsIn)
}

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
