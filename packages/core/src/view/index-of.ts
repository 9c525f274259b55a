import { isObject, protocolOf } from '@varve/collections/protocol'
import { identityOf } from '../merge/identity'
import { defaultRowId, type RowId } from '../store/row-id'
import type { Cursor } from '../store/types'
import { Buckets } from './buckets'
import { Computed, PRESENT, type Link, type Moment } from './link'
import { isKeyed, scan, type RowFunction } from './source'
import { Stage, type Built, type Operator } from './stage'

type IdIndex = Built & { readonly buckets: Buckets }

const indexRows: Operator<IdIndex> = (source, evaluate) => {
  const buckets = new Buckets(scan(source, evaluate))
  return {
    output: undefined,
    buckets,
    results: buckets.order,
    update: (change) => buckets.follow(change),
  }
}

/**
 * The `rowId` of the store that a link's rows come from, whatever stores its parameters and tables
 * are in. Behind `derive`, that may be the store of any input.
 */
function rowIdsOf(link: Link): RowId[] {
  const rowId = (link.source as Cursor<unknown> | undefined)?.root?.rowId
  if (rowId) return [rowId]
  const inputs = link.origin ? [link.origin] : [...link.inputs()]
  return (link.source ? inputs : inputs.slice(0, 1)).flatMap(rowIdsOf)
}

/** Of several `rowId`s, the first that gives an id counts, and the default one is asked last. */
function idReaderFor(link: Link): RowFunction {
  const rowIds = new Set(rowIdsOf(link))
  if (!rowIds.size || rowIds.delete(defaultRowId)) rowIds.add(defaultRowId)
  const idOf = [...rowIds]
    .map((rowId) => identityOf({ rowId }).idOf)
    .reduce((first, next) => (row) => first(row) ?? next(row))
  return (row) => (isObject(row) ? idOf(row) : row)
}

/** For each link whose rows are found by their ids: the index, which all who ask share. */
const idIndexes = /* @__PURE__ */ new WeakMap<Link, Computed>()

function idIndexOf(link: Link): Computed {
  if (!idIndexes.has(link)) {
    const idOf = idReaderFor(link)
    idIndexes.set(link, new Computed([link], () => new Stage(idOf, indexRows)))
  }
  return idIndexes.get(link)!
}

function findById(link: Link, moment: Moment, id: unknown): number {
  const { buckets } = (idIndexOf(link).stepAfterRead(moment) as Stage<IdIndex>).state!
  const ticket = id === undefined ? undefined : buckets.get(id)?.tickets.at(0)
  return ticket ? buckets.order.indexOf(ticket) : -1
}

/** Goes up the chain to where the row can be looked up, and has each link say where it put it. */
function locate(link: Link, moment: Moment, id: unknown): number {
  const rows = link.read(moment)
  if (isKeyed(rows)) return protocolOf(rows)!.indexOf!(rows, id)
  if (rows === undefined) return -1
  const delegate = link.delegate?.(moment)
  if (delegate) return locate(delegate, moment, id)
  const step = link instanceof Computed ? link.stepAfterRead(moment) : undefined
  if (!step?.positionOf) return findById(link, moment, id)
  const index = locate((link as Computed).operands[0]!, moment, id)
  return index < 0 ? -1 : step.positionOf(index)
}

/** The index of ids that `locate` will ask, if it needs one. */
function indexBehind(link: Link): Link | undefined {
  const rows = link.read(PRESENT)
  if (rows === undefined || isKeyed(rows)) return undefined
  const above =
    link instanceof Computed && link.stepAfterRead(PRESENT).positionOf
      ? link.operands[0]
      : link.delegate?.(PRESENT)
  return above ? indexBehind(above) : idIndexOf(link)
}

/** The position in `rows` of the row with an id. */
export const positionOf = (rows: Link, id: Link): Link => ({
  read: (moment) => locate(rows, moment, id.read(moment)),
  inputs: () => [rows, id],
  prepare: (isReady) => isReady(rows) && isReady(id) && isReady(indexBehind(rows) ?? rows),
})
