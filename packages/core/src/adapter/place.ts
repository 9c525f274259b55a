// Where a binding's stand-in was read. The state may have moved on since, and a write must reach
// the same row or none.
import { VarveError } from '@varve/collections/protocol'
import { identityOf } from '../merge/identity'
import type { Cursor } from '../store/types'
import type { Fields } from '../value/kind'
import { showPath } from '../value/path'

/** How a value was read: by `key`, from the place `parent`, which then showed `siblings`. */
export interface Origin {
  readonly parent: ReadPlace
  readonly key: PropertyKey
  readonly siblings: Fields
}

export interface ReadPlace {
  /** What the stand-in shows. */
  snapshot: Fields
  origin: Origin | undefined
}

type IdOf = (value: unknown) => unknown

/** Whether reading `value` by `next` finds the one that was read by `last`, and not a second use of it. */
export function isSameOrigin(value: unknown, last?: Origin, next?: Origin): boolean {
  if (!last || !next) return last === next
  const hasMoved = Array.isArray(next.siblings) && next.siblings[last.key as never] !== value
  return (
    (last.key === next.key || hasMoved) &&
    isSameOrigin(next.siblings, last.parent.origin, next.parent.origin)
  )
}

/** An edited row with no id is another object. It is known by its place, while no row has moved. */
function keepsPlaces(before: unknown[], now: unknown[], idOf: IdOf): boolean {
  if (before === now) return true
  if (before.length !== now.length) return false
  const [old, present] = [new Set(before), new Set(now)]
  return before.every((row, index) => {
    const other = now[index]
    if (Object.is(row, other)) return true
    if (idOf(row) !== idOf(other)) return false
    return idOf(row) !== undefined || typeof row !== 'object'
      ? !(present.has(row) && old.has(other))
      : !present.has(row) && !old.has(other)
  })
}

function indexNow(row: unknown, { key, siblings }: Origin, rows: unknown[], idOf: IdOf): number {
  const [id, index] = [idOf(row), Number(key)]
  const isRow = (other: unknown) => other === row || (id !== undefined && idOf(other) === id)
  const found = isRow(rows[index]) ? index : rows.findIndex(isRow)
  if (found >= 0 || id !== undefined || !Array.isArray(siblings)) return found
  return keepsPlaces(siblings, rows, idOf) ? index : -1
}

/** The cursors of a place's ancestors and of the place itself, as the state is now. */
export function locate(start: Cursor<unknown>, place: ReadPlace): Map<ReadPlace, Cursor<unknown>> {
  const { idOf } = identityOf(start.root)
  const { snapshot, origin } = place
  const id = idOf(snapshot)
  function gone({ path }: Cursor<unknown>): never {
    const row = id === undefined ? 'this row' : `the row ${String(id)}`
    throw new VarveError(
      'missing-path',
      `Cannot edit ${row}: it is no longer in ${showPath(path)}.`,
    )
  }

  const cursors = origin ? locate(start, origin.parent) : new Map<ReadPlace, Cursor<unknown>>()
  let cursor = start
  if (origin) {
    const parent = cursors.get(origin.parent)!
    const rows = parent.get()
    const key = Array.isArray(rows) ? indexNow(snapshot, origin, rows, idOf) : origin.key
    cursor = key === -1 ? gone(parent) : parent.at(key)
  }
  if (id !== undefined && idOf(cursor.get()) !== id) gone(cursor)
  return cursors.set(place, cursor)
}

/** Refuses an edit by index of an array whose indexes name other rows by now. */
export function checkIndexes({ snapshot }: ReadPlace, cursor: Cursor<unknown>) {
  const rows = cursor.get()
  if (!Array.isArray(snapshot) || !Array.isArray(rows)) return
  if (keepsPlaces(snapshot, rows, identityOf(cursor.root).idOf)) return
  throw new VarveError(
    'missing-path',
    `Cannot edit ${showPath(cursor.path)} by index: its rows have changed since it was read. Read the binding again.`,
  )
}
