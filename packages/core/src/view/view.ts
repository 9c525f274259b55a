import { refuse } from '@varve/collections/protocol'
import { show } from '../value/show'
import { createReadable } from '../store/readable'
import type { Readable } from '../store/types'
import { firstOfRows, sumRows } from './aggregate'
import { groupRows } from './group'
import { groupViews } from './group-views'
import { sortRows } from './sort'
import { sizeOf, type RowFunction } from './source'
import { Stage, type Operator } from './stage'
import { filterRows, mapRows } from './transform'
import type { View, ViewSource } from './types'

/** Turns versions of a source into versions of an output, and may remember the last. */
type Step = (source: unknown) => unknown

/** One link of a chain. All links watch the chain's source, so those in between notify nobody. */
interface Link {
  readonly get: () => unknown
  readonly watch: (notify: () => void) => () => void
  readonly getInitial: (() => unknown) | undefined
}

function extend({ get, watch, getInitial }: Link, createStep: () => Step): Link {
  const step = createStep()
  let first: { input: unknown; output: unknown } | undefined
  return {
    watch,
    get: () => step(get()),
    getInitial:
      getInitial &&
      (() => {
        const input = getInitial()
        if (!first || first.input !== input) {
          // While the source is as it began, both reads give one object and hydration renders once.
          first = { input, output: (isPresent(get, input) ? step : createStep())(input) }
        }
        return first.output
      }),
  }
}

function isPresent(get: () => unknown, input: unknown): boolean {
  try {
    return get() === input
  } catch {
    // The fault is in the present value, and `get` reports it to whoever asks for that.
    return false
  }
}

const readableOf = ({ get, watch, getInitial }: Link) => createReadable(get, watch, getInitial)

function checked<F>(method: string, callback: F): F {
  if (typeof callback === 'function') return callback
  refuse(`${method} needs a function, but got ${show(callback)}.`)
}

function stepOf(evaluate: RowFunction, operator: Operator): Step {
  const stage = new Stage(evaluate, operator)
  return (source) => stage.read(source)
}

function viewOf(link: Link): Readable<unknown> {
  const then = (method: string, evaluate: RowFunction, operator: Operator) => {
    checked(method, evaluate)
    return extend(link, () => stepOf(evaluate, operator))
  }
  return Object.assign(readableOf(link), {
    filter: (test: RowFunction) => viewOf(then('filter', test, filterRows)),
    map: (transform: RowFunction) => viewOf(then('map', transform, mapRows)),
    sortBy: (key: RowFunction, options?: { descending?: boolean }) =>
      viewOf(then('sortBy', key, sortRows(options?.descending ? -1 : 1))),
    groupBy: (key: RowFunction) => groupedViewOf(then('groupBy', key, groupRows)),
    count: () => readableOf(extend(link, () => sizeOf)),
    sum: (term: RowFunction) => readableOf(then('sum', term, sumRows)),
    min: (key: RowFunction) => readableOf(then('min', key, firstOfRows(1))),
    max: (key: RowFunction) => readableOf(then('max', key, firstOfRows(-1))),
  })
}

function groupedViewOf(link: Link): Readable<unknown> {
  return Object.assign(viewOf(link), {
    mapGroups(build: (group: Readable<unknown>, key: unknown) => Readable<unknown>) {
      checked('mapGroups', build)
      const follow = (get: () => unknown, key: unknown) =>
        build(viewOf({ get, watch: link.watch, getInitial: undefined }), key)
      return viewOf(extend(link, () => stepOf(...groupViews(follow))))
    },
  })
}

/**
 * Starts a chain of live views over a vector or a map. A view does its work when it is read, from
 * the rows that have changed since the last read. Only a subscription ties it to its source.
 */
export function view<S extends ViewSource>(source: Readable<S>): View<S> {
  if (typeof source?.get !== 'function' || typeof source.subscribe !== 'function') {
    refuse(`view needs a Readable, such as store.at('rows'), but got ${show(source)}.`)
  }
  return viewOf({
    get: () => source.get(),
    watch: (notify) => source.subscribe(() => notify()),
    getInitial: source.getInitial && (() => source.getInitial!()),
  }) as View<S>
}
