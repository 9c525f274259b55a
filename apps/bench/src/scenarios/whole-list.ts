// Edits of one row, written as code that goes over the whole list.
import type { Scenarios } from '../types'
import { byScore, idsAndScores, makeRows, rescored, rowPicker, times, type Row } from './data'
import { retained } from './memory'
import { operation } from './operation'
import type { Produce } from './recipes'

/** What a vector and an Immutable.js List have in common. */
export interface Rows extends Iterable<Row> {
  map(transform: (row: Row) => Row): this
  filter(test: (row: Row) => boolean): this
  update(index: number, change: (row: Row) => Row): this
  sort(compare: (a: Row, b: Row) => number): this
  push(row: Row): this
}

const rescoring = (id: number) => (row: Row) => (row.id === id ? rescored(row) : row)

const ON_SNAPSHOTS: Record<string, (rows: Rows, pick: number) => Rows> = {
  map: (rows, id) => rows.map(rescoring(id)),
  filter: (rows, id) =>
    rows.filter((row) => row.id !== id).push({ id, name: 'New', score: 0, active: true }),
  sort: (rows, index) => rows.update(index, rescored).sort(byScore),
}

/** The recipe for an array's draft and a vector's alike. */
export function mapThenFilter(draft: { rows: Pick<Row[], 'map'> }, id: number) {
  draft.rows = draft.rows.map(rescoring(id)).filter((row) => row.score >= 0)
}

/** Enough steps to drown the heap's noise where a peer's are small too, and few where they are slow. */
const stepsFor = (name: string) => (name === 'map' ? 100 : 10)

/**
 * The time of an edit, and the bytes that its undo step keeps. `start` takes the first rows, and gives
 * the edit, which returns the new rows. Those are kept, so `undoable` adds only a history's own share.
 */
export function timeAndBytes(
  name: string,
  start: (rows: Row[], undoable: boolean) => (pick: number) => Iterable<Row>,
): Scenarios {
  function prepare(size: number, undoable: boolean) {
    const [edit, pick] = [start(makeRows(size).sort(byScore), undoable), rowPicker(size)]
    return () => edit(pick())
  }
  return {
    [`whole-list/${name}`]: ({ size }) => operation(prepare(size, false), idsAndScores),
    [`whole-list/${name}-undo`]: ({ size }) => {
      const [edit, steps] = [prepare(size, true), stepsFor(name)]
      return retained(
        steps,
        () => times(steps, edit),
        (versions) => idsAndScores(versions.at(-1)!),
      )
    },
  }
}

/** `open` gives a function that applies a change to the latest rows. */
export const snapshotScenarios = (
  open: (rows: Row[], undoable: boolean) => (change: (rows: Rows) => Rows) => Rows,
): Scenarios =>
  Object.assign(
    {},
    ...Object.entries(ON_SNAPSHOTS).map(([name, edit]) =>
      timeAndBytes(name, (rows, undoable) => {
        const apply = open(rows, undoable)
        return (pick) => apply((latest) => edit(latest, pick))
      }),
    ),
  ) as Scenarios

export const draftScenarios = (produce: Produce): Scenarios =>
  timeAndBytes('draft', (rows) => {
    let state = { rows }
    return (id) => (state = produce(state, (draft) => mapThenFilter(draft, id))).rows
  })
