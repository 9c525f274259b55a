import {
  createCollection,
  createLiveQueryCollection,
  eq,
  localOnlyCollectionOptions,
} from '@tanstack/db'
import { idsAndScores, makeRows, rowPicker, type Row } from '../scenarios/data'
import { operation } from '../scenarios/operation'
import { rescore } from '../scenarios/recipes'
import { tanstackQueryScenarios } from '../scenarios/tanstack-queries'
import type { Scenarios } from '../types'

export const scenarios: Scenarios = {
  ...tanstackQueryScenarios,
  view: async ({ size }) => {
    const rows = createCollection(
      localOnlyCollectionOptions({ getKey: (row: Row) => row.id, initialData: makeRows(size) }),
    )
    const ranking = createLiveQueryCollection((query) =>
      query
        .from({ row: rows })
        .where(({ row }) => eq(row.active, true))
        .orderBy(({ row }) => row.score)
        .orderBy(({ row }) => row.id),
    )
    await ranking.preload()
    ranking.subscribeChanges(() => {})
    const nextIndex = rowPicker(size, 2)
    // Transactions that were left pending would pile up and slow it down. Its rows are only
    // listed for the check, since `toArray` is O(n).
    return operation(
      () => rows.update(nextIndex(), rescore).isPersisted.promise,
      () => idsAndScores(ranking.toArray),
    )
  },
}
