import { isIterable, refuse } from '../protocol/checks'
import { accessOf } from '../protocol/draft-access'
import { isObject } from '../protocol/plain'
import { protocolOf } from '../protocol/protocol'
import { isKeyed } from './collection'

/** For `from`: a snapshot that shares the input's nodes, if that has this class and order. */
export function snapshotOf<C>(input: unknown, name: string, order?: unknown): C | undefined {
  const contents = accessOf(input)?.peek() ?? input
  if (!isKeyed(contents)) return undefined
  const protocol = protocolOf(contents)!
  if (protocol.name !== name || protocol.orderOf?.(contents) !== order) return undefined
  // The copy of a map's draft has to hold the drafts of its values.
  return contents !== input && protocol.kind === 'map'
    ? (input as { map(transform: (value: unknown) => unknown): C }).map((value) => value)
    : (contents.snapshot() as C)
}

/** The keys and the values of `[key, value]` pairs, in new arrays. */
export function readPairs(method: string, pairs: Iterable<unknown>): [unknown[], unknown[]] {
  if (!isIterable(pairs)) {
    refuse(
      `${method}: expected an iterable of [key, value] pairs. For a plain object, pass Object.entries(object).`,
    )
  }
  // Growing a long array step by step costs more than filling it.
  const length = Array.isArray(pairs) ? pairs.length : 0
  const keys = new Array<unknown>(length)
  const values = new Array<unknown>(length)
  let index = 0
  for (const pair of pairs) {
    if (!Array.isArray(pair) && !(isObject(pair) && 'length' in pair)) {
      refuse(`${method}: item ${index} is not a [key, value] pair.`)
    }
    keys[index] = (pair as unknown[])[0]
    values[index++] = (pair as unknown[])[1]
  }
  return [keys, values]
}
