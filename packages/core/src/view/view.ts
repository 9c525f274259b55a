import { inDevelopment, refuse, warnOfUnknownOptions } from '@varve/collections/protocol'
import type { Readable } from '../store/types'
import { show } from '../value/show'
import { firstOfRows, sumRows } from './aggregate'
import { freezeResult, withCopies, withKeyCheck } from './development'
import { entryOf } from './entry'
import { groupRows, keyRows } from './group'
import { GroupViews } from './group-views'
import { positionOf } from './index-of'
import { joinStep, type Combine } from './join'
import { LazyFilter } from './lazy-filter'
import { Computed, constant, isReadable, linkOf, readableOf, type Link } from './link'
import { argumentOf, parameterOf, ParameterStep, type ParameterFunction } from './parameter'
import { checkBound, rowsNeeded, Slice } from './slice'
import { checkedRules, sortStep } from './sort'
import { sizeOf, type RowFunction } from './source'
import { Stage, type Operator } from './stage'
import { filterRows, flatMapRows, listing, mapRows } from './transform'
import type { View, ViewSource } from './types'

function checked<F>(method: string, callback: F): F {
  if (typeof callback === 'function') return callback
  refuse(`${method} needs a function, but got ${show(callback)}.`)
}

function checkedLink(method: string, source: unknown, example: string): Link {
  if (isReadable(source)) return linkOf(source)
  refuse(`${method} needs a Readable, such as store.at('${example}'), but got ${show(source)}.`)
}

function staged(rows: Link, method: string, evaluate: RowFunction, operator: Operator): Link {
  checked(method, evaluate)
  return new Computed([rows], () => new Stage(evaluate, operator))
}

const bucketed = (rows: Link, method: string, key: RowFunction, operator: Operator) =>
  staged(rows, method, withKeyCheck(method, checked(method, key)), operator)

function extreme(rows: Link, method: 'min' | 'max', key: RowFunction, options: unknown): Link {
  inDevelopment((warn) => {
    if (options)
      warn(`${method} takes no options, and ignores them. Use sortBy(key, options).at(0).`)
  })
  return staged(rows, method, key, firstOfRows(method === 'min' ? 1 : -1))
}

/** `filter` or `map`, with a parameter or without. */
function rowByRow(rows: Link, method: 'filter' | 'map', first: unknown, second: unknown): Link {
  const parameter = parameterOf(first)
  if (!parameter) {
    if (typeof first !== 'function' && second) {
      refuse(
        `The parameter of ${method} must be a Readable or an array of them, not ${show(first)}.`,
      )
    }
    if (method === 'filter') return staged(rows, method, first as RowFunction, filterRows)
    return staged(rows, method, withCopies(checked(method, first as RowFunction)), mapRows)
  }
  const evaluate = checked(method, second as ParameterFunction)
  if (method === 'filter') return new Computed([rows, parameter], () => new LazyFilter(evaluate))
  const transform: ParameterFunction = (...row) => freezeResult(evaluate(...row), row[0])
  return new Computed([rows, parameter], () => new ParameterStep(transform, mapRows))
}

function orderOf(first: unknown, options?: { descending?: unknown; compare?: unknown }): Link {
  if (options && (isReadable(first) || Array.isArray(first))) {
    refuse('sortBy takes no options beside a list of rules. Put descending and compare in a rule.')
  }
  if (isReadable(first)) return linkOf(first)
  warnOfUnknownOptions('sortBy', options, ['descending', 'compare'])
  const { descending, compare } = options ?? {}
  return constant(
    checkedRules(typeof first === 'function' ? [{ key: first, descending, compare }] : first),
  )
}

function sliced(rows: Link, ...given: [start: unknown, end: unknown]): Link {
  const bounds = given.map((bound) =>
    isReadable(bound) ? linkOf(bound) : constant(checkBound(bound)),
  )
  if (rows instanceof Computed && rows.step instanceof LazyFilter) {
    const needed = new Computed(bounds, () => ({ read: rowsNeeded }))
    rows = new Computed([...rows.operands, needed], rows.createStep, rows.step)
  }
  return new Computed([rows, ...bounds], () => new Slice())
}

function viewOf(rows: Link): Readable<unknown> {
  return Object.assign(readableOf(rows), {
    filter: (first: unknown, second: unknown) => viewOf(rowByRow(rows, 'filter', first, second)),
    map: (first: unknown, second: unknown) => viewOf(rowByRow(rows, 'map', first, second)),
    flatMap: (transform: RowFunction) =>
      viewOf(staged(rows, 'flatMap', listing(checked('flatMap', transform)), flatMapRows)),
    join(table: unknown, key: RowFunction, combine: Combine) {
      const operands = [rows, checkedLink('join', table, 'users')]
      for (const callback of [key, combine]) checked('join', callback)
      return viewOf(new Computed(operands, () => joinStep(key, combine)))
    },
    sortBy: (first: unknown, options?: object) =>
      viewOf(new Computed([rows, orderOf(first, options)], sortStep)),
    slice: (start: unknown, end: unknown) => viewOf(sliced(rows, start, end)),
    groupBy: (key: RowFunction) => groupedViewOf(bucketed(rows, 'groupBy', key, groupRows)),
    keyBy: (key: RowFunction) => viewOf(bucketed(rows, 'keyBy', key, keyRows)),
    mapGroups: (): unknown =>
      refuse('mapGroups must come directly after groupBy. Put the other links after it.'),
    at: (key: unknown) => readableOf(entryOf(rows, argumentOf(key))),
    indexOf: (id: unknown) => readableOf(positionOf(rows, argumentOf(id))),
    count: () => readableOf(new Computed([rows], () => ({ read: sizeOf }))),
    sum: (term: RowFunction) => readableOf(staged(rows, 'sum', term, sumRows)),
    min: (key: RowFunction, options: unknown) => readableOf(extreme(rows, 'min', key, options)),
    max: (key: RowFunction, options: unknown) => readableOf(extreme(rows, 'max', key, options)),
  })
}

function groupedViewOf(groups: Link): Readable<unknown> {
  return Object.assign(viewOf(groups), {
    mapGroups(build: (group: Readable<unknown>, key: unknown) => unknown) {
      checked('mapGroups', build)
      const buildChain = (group: Link, key: unknown) => build(viewOf(group), key)
      return viewOf(new Computed([groups], (moment) => new GroupViews(groups, buildChain, moment)))
    },
  })
}

/**
 * Starts a chain of live views over a vector or a map. A view does its work when it is read, from
 * the rows that have changed since the last read. Only a subscription ties it to its source.
 *
 * @example
 * const scores = createStore(ImmutableVector.of(8, 3, 5))
 * const high = view(scores).filter((score) => score > 4).sortBy((score) => score)
 * high.get().toArray() // [5, 8]
 */
export function view<S extends ViewSource>(source: Readable<S>): View<S> {
  return viewOf(checkedLink('view', source, 'rows')) as View<S>
}
