// The one rule for which row is which: the same object, or else the same id, or else, for rows with
// no id, equal contents. `place.ts` adds the last resort for those: an unchanged place.
import {
  deepEqual,
  inDevelopment,
  isObject,
  protocolOf,
  refuse,
  warnOfUnknownOptions,
} from '@varve/collections/protocol'
import { checkedRowId, defaultRowId, type RowOptions } from '../store/row-id'
import { contentsOf } from '../value/contents'
import { kindOf, RECORD, type Fields } from '../value/kind'

/** How rows are told apart. */
export interface Identity {
  /** The id of any value, or `undefined` if it has none. */
  idOf(value: unknown): unknown
  equal(a: unknown, b: unknown): boolean
  /** Whether a value may have been written to in place, so that an equal copy counts as a change. */
  readonly isWritable?: (value: unknown) => boolean
  /** Merges a value that both sides changed and that has no entries. `undefined` leaves a conflict. */
  readonly mergeWhole?: (path: readonly unknown[], versions: readonly unknown[]) => unknown
}

/** The identity that a `rowId` option asks for. `equal` may take more values for equal than we do. */
export function identityOf(options?: RowOptions, equal = deepEqual): Identity {
  const rowId = checkedRowId(options)
  const complain = (fault: string) =>
    inDevelopment((warn) => warn(`rowId ${fault}. Such an object counts as having no id.`))
  function idOf(value: unknown): unknown {
    if (!isObject(value) || protocolOf(value)) return undefined
    try {
      const id = rowId(value) ?? undefined
      if (!isObject(id) && typeof id !== 'function') return id
      if (rowId !== defaultRowId && kindOf(value) === RECORD) complain('gave an object')
    } catch (error) {
      // It meets every object of the state, and one that is no row must not stop a save.
      complain(`threw (${String(error)})`)
    }
    return undefined
  }
  return { idOf, equal }
}

/** The identity for a public function whose only option is `rowId`. */
export function identityFor(name: string, options?: RowOptions): Identity {
  if (typeof options === 'function') refuse(`${name} takes its function as an option: { rowId }.`)
  warnOfUnknownOptions(name, options, ['rowId'])
  return identityOf(options)
}

/** Whether `before` had an id that `after` lacks, so that `after` is not a version of it. */
export function isReplaced({ idOf }: Identity, before: unknown, after: unknown): boolean {
  const id = idOf(before)
  return id !== undefined && !Object.is(id, idOf(after))
}

// These bounds keep the search for equal rows linear, whatever the rows hold.
const SUMMARY_DEPTH = 3
const SUMMARY_WIDTH = 32
const MAX_LOOKALIKES = 16

/** A text that equal values share, and that most others do not. */
function summaryOf(value: unknown, depth = SUMMARY_DEPTH): string {
  if (!isObject(value)) return String(value)
  if (value instanceof Date) return String(+value)
  if (value instanceof Error) return value.message
  if (ArrayBuffer.isView(value)) return Array.prototype.slice.call(value, 0, SUMMARY_WIDTH).join()
  const contents = depth ? contentsOf(value) : undefined
  if (!contents) return ''
  const keys =
    contents.kind === 'record'
      ? Object.keys(value).sort().slice(0, SUMMARY_WIDTH)
      : Array.from({ length: Math.min(contents.size, SUMMARY_WIDTH) }, (_, index) => index)
  if (contents.kind === 'map' || contents.kind === 'set') return `(${contents.size})`
  const read = (key: string | number) =>
    contents.kind === 'record' ? (value as Fields)[key] : contents.get(key)
  return `(${keys.map((key) => summaryOf(read(key), depth - 1)).join()})`
}

/** For each of two lists, a number for each item. Items that are the same row get the same number. */
export function tokenize(identity: Identity, ...lists: [unknown[], unknown[]]) {
  let count = 0
  const byId = new Map<unknown, number>()
  const byValue = new Map<unknown, number>()
  const bySummary = new Map<string, unknown[]>()
  const tokenIn = (tokens: Map<unknown, number>, key: unknown) =>
    tokens.get(key) ?? (tokens.set(key, count), count++)

  const ids = lists.map((list) => list.map(identity.idOf))
  // An id that a list has twice names no row.
  const useless = new Set<unknown>([undefined])
  for (const side of ids) {
    const seen = new Set<unknown>()
    for (const id of side) if (seen.size === seen.add(id).size) useless.add(id)
  }

  function firstEqualTo(row: object): unknown {
    const summary = summaryOf(row)
    const lookalikes = bySummary.get(summary) ?? bySummary.set(summary, []).get(summary)!
    const equal = lookalikes.find((other) => identity.equal(other, row))
    if (!equal && lookalikes.length < MAX_LOOKALIKES) lookalikes.push(row)
    return equal ?? row
  }

  return lists.map((list, side) =>
    list.map((item, index) => {
      const id = ids[side]![index]
      if (!useless.has(id)) return tokenIn(byId, id)
      if (!isObject(item)) return tokenIn(byValue, Object.is(item, -0) ? byValue : item)
      const token = byValue.get(item) ?? tokenIn(byValue, firstEqualTo(item))
      byValue.set(item, token)
      return token
    }),
  ) as [number[], number[]]
}

/** Pairs the items of two lists that have the same key, first with first. */
export function pairBy<A, B>(as: readonly A[], bs: readonly B[], keyOf: (item: A | B) => unknown) {
  const waiting = new Map<unknown, A[]>()
  for (let index = bs.length && as.length; index--;) {
    const key = keyOf(as[index]!)
    ;(waiting.get(key) ?? waiting.set(key, []).get(key)!).push(as[index]!)
  }
  const pairs: [A, B][] = []
  for (const b of waiting.size ? bs : []) {
    const candidates = waiting.get(keyOf(b))
    if (candidates?.length) pairs.push([candidates.pop()!, b])
  }
  return pairs
}

/** Pairs the items of two lists whose rows are the same. */
export function pairSame<T>(identity: Identity, as: T[], bs: T[], rowOf: (item: T) => unknown) {
  if (!as.length || !bs.length) return []
  const tokens = tokenize(identity, as.map(rowOf), bs.map(rowOf)).flat()
  const tokenOf = new Map([...as, ...bs].map((item, index) => [item, tokens[index]]))
  return pairBy(as, bs, (item) => tokenOf.get(item))
}
