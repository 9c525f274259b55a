import { isObject, protocolOf } from '@varve/collections/protocol'
import { identityOf } from '../merge/identity'
import { defaultRowId, type RowId } from '../store/row-id'
import type { Cursor } from '../store/types'
import { Buckets } from './buckets'
import { Computed, reachable, type Link, type Moment } from './link'
import { isKeyed, scan } from './source'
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

/** The `rowId` of the nearest store behind a link that has one of its own. */
function rowIdOf(link: Link): RowId {
  const rowIds = reachable(link).map(({ source }) => (source as Cursor<unknown>)?.root?.rowId)
  return rowIds.find((rowId) => rowId && rowId !== defaultRowId) ?? defaultRowId
}

/** For each link whose rows are found by their ids: the index, which all who ask share. */
const idIndexes = /* @__PURE__ */ new WeakMap<Link, Computed>()

function findById(link: Link, moment: Moment, id: unknown): number {
  if (!idIndexes.has(link)) {
    const { idOf } = identityOf({ rowId: rowIdOf(link) })
    const createStep = () => new Stage((row) => (isObject(row) ? idOf(row) : row), indexRows)
    idIndexes.set(link, new Computed([link], createStep))
  }
  const { buckets } = (idIndexes.get(link)!.stepAfterRead(moment) as Stage<IdIndex>).state!
  const mark = id === undefined ? undefined : buckets.get(id)?.marks.at(0)
  return mark ? buckets.order.indexOf(mark) : -1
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

/** The position in `rows` of the row with an id. */
export const positionOf = (rows: Link, id: Link): Link => ({
  read: (moment) => locate(rows, moment, id.read(moment)),
  inputs: () => [rows, id],
})
