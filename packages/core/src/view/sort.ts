import { ImmutableVector } from '@varve/collections'
import {
  checkedOrder,
  inDevelopment,
  isObject,
  refuse,
  warnOfUnknownOptions,
  type Compare,
} from '@varve/collections/protocol'
import { show } from '../value/show'
import { indexOrder, keyOrder } from './keys'
import type { LinkStep } from './link'
import { mergeSort } from './merge-sort'
import { SortedTickets, SourceOrder } from './source-order'
import { isKeyed, scan, type Results, type RowFunction } from './source'
import { Stage, type Built, type Operator } from './stage'
import type { Vector } from './vectors'
import { PIECE, type Work } from './work'

interface Rule {
  readonly key: RowFunction
  readonly descending?: boolean | undefined
  readonly compare?: Compare | undefined
}

/** A copy of the rules, which later changes to the user's list leave alone. */
export function checkedRules(order: unknown): Rule[] {
  if (!Array.isArray(order)) {
    refuse(
      `sortBy needs a function or a list of { key, descending, compare }, but got ${show(order)}.`,
    )
  }
  return order.map((rule: Rule | undefined) => {
    if (!isObject(rule)) {
      refuse(`Each rule of sortBy must be an object, such as { key }, but one is ${show(rule)}.`)
    }
    if (typeof rule.key !== 'function') {
      refuse(`sortBy needs a function as the key of each rule, but got ${show(rule.key)}.`)
    }
    warnOfUnknownOptions('sortBy', rule, ['key', 'descending', 'compare'])
    checkedOrder(rule.compare)
    if (rule.descending && typeof rule.descending !== 'boolean') {
      inDevelopment((warn) =>
        warn(
          `sortBy takes ${show(rule.descending)} as descending: true. For a direction that changes, pass a Readable of a list of rules.`,
        ),
      )
    }
    return { key: rule.key, descending: !!rule.descending, compare: rule.compare }
  })
}

const sameRules = (a: readonly Rule[], b: readonly Rule[]) =>
  a.length === b.length &&
  a.every(
    ({ key, descending, compare }, at) =>
      key === b[at]!.key && descending === b[at]!.descending && compare === b[at]!.compare,
  )

/** A row's result: its key under one rule, and the list of its keys under several. */
function keysFor(rules: readonly Rule[]): RowFunction {
  if (rules.length < 2) return rules[0]?.key ?? (() => 0)
  return (...row) => rules.map(({ key }) => key(...row))
}

const settingsOf = ({ descending, compare }: Rule) =>
  [descending ? -1 : 1, compare && checkedOrder(compare)] as const

/** Each comparator breaks the ties of those before it. */
const inTurn = <T>(comparators: Compare<T>[]): Compare<T> =>
  comparators.length
    ? comparators.reduce((first, next) => (a, b) => first(a, b) || next(a, b))
    : () => 0

function resultOrder(rules: readonly Rule[]): Compare {
  const orders = rules.map((rule) => keyOrder(...settingsOf(rule)))
  if (orders.length === 1) return orders[0]!
  return inTurn<unknown[]>(orders.map((order, at) => (a, b) => order(a[at], b[at]))) as Compare
}

/** The indexes of the rows in sorted order, ties ascending. */
function* sortedIndexes(
  results: Results,
  rules: readonly Rule[],
  mayPause: boolean,
): Work<number[]> {
  const indexes = new Array<number>(results.length)
  for (let index = 0; index < indexes.length; index++) indexes[index] = index
  if (!rules.length || !indexes.length) return indexes
  const column = (at: number) =>
    rules.length > 1 ? (results as unknown[][]).map((keys) => keys[at]) : results
  const compare = inTurn(rules.map((rule, at) => indexOrder(column(at), ...settingsOf(rule))))
  return mayPause ? yield* mergeSort(indexes, compare) : indexes.sort(compare)
}

function warnOfComparators(rules: readonly Rule[]) {
  inDevelopment((warn) => {
    if (!rules.some(({ key }) => key.length > 1)) return
    warn(
      "sortBy takes a function that gives a row's key, not a comparator. For one, write sortBy((row) => row, { compare }).",
    )
  })
}

/** `order` has the source's index for each row of `output`. */
function sortedState(output: Vector, keys: Results, order: number[], compare: Compare): Built {
  const results = new SourceOrder(keys)
  const sorted = new SortedTickets(order.length, (at) => results.initialTicket(order[at]!), compare)
  const built: Built = {
    output,
    results,
    positionOf: (index) => sorted.indexOf(results.ticketAt(index)),
    *updateInPieces(change) {
      const handle = (built.output as Vector).edit()
      yield* results.followInPieces(change, {
        stays: (old, result) => !compare(old, result),
        replace: (ticket, value) => handle.replace(sorted.indexOf(ticket), value),
        remove: (ticket) => handle.remove(sorted.remove(ticket)),
        insert: (ticket, value) => handle.insert(sorted.insert(ticket), value),
      })
      return handle.snapshot()
    },
  }
  return built
}

/** Orders values by their results. Ties keep their source order. */
const sortRows = (rules: () => readonly Rule[]): Operator =>
  function* (source, evaluate, _, mayPause) {
    const values = new Array<unknown>(source?.size ?? 0)
    // Only a map gives a key function a second argument, and a comparator makes NaN of that.
    if (source && !isKeyed(source)) warnOfComparators(rules())
    const keys = scan(source, evaluate, (_, value, index) => (values[index] = value))
    if (keys.length && keys.every(Number.isNaN)) warnOfComparators(rules())
    if (keys.length > PIECE) yield
    const order = yield* sortedIndexes(keys, rules(), mayPause)
    const output = ImmutableVector.from(order.map((index) => values[index]))
    return sortedState(output, keys, order, resultOrder(rules()))
  }

/** Takes rows and a list of rules. Another list with the same rules costs nothing. */
export function sortStep(): LinkStep {
  let given: unknown = []
  let rules: readonly Rule[] = []
  let keysOf = keysFor(rules)
  const stage = new Stage(
    (...row) => keysOf(...row),
    sortRows(() => rules),
  )

  function take(order: unknown) {
    const next = order === given ? rules : checkedRules(order)
    given = order
    if (next === rules || sameRules(next, rules)) return
    keysOf = keysFor((rules = next))
    stage.restart()
  }

  return {
    read: (rows, order) => (take(order), stage.read(rows)),
    prepare: (budget, rows, order) => (take(order), stage.prepare(budget, rows)),
    positionOf: (index) => stage.positionOf!(index),
  }
}
