import type { Scenarios } from '../types'
import { idsAndScores, makeRows, rescored, shuffled, type Row } from './data'
import { operation } from './operation'

const RESPONSES: Record<string, (rows: Row[]) => Row[]> = {
  equal: (rows) => rows,
  edited: (rows) => rows.map((row) => (row.id % 100 ? row : rescored(row))),
  reordered: shuffled,
}

const parsed = (rows: Row[]) => JSON.parse(JSON.stringify(rows)) as Row[]

/** `keep` takes the first response, and gives the function that reconciles a later one with it. */
export const refetchScenarios = (
  keep: (old: Row[]) => (fresh: Row[]) => Iterable<Row>,
): Scenarios =>
  Object.fromEntries(
    Object.entries(RESPONSES).map(([name, respond]) => [
      `reconcile/${name}`,
      ({ size }) => {
        const [reconcile, fresh] = [keep(parsed(makeRows(size))), parsed(respond(makeRows(size)))]
        return operation(() => reconcile(fresh), idsAndScores)
      },
    ]),
  )
