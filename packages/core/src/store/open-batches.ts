/**
 * For each batch that is under way, in any store: what to check again when it ends. A readable that
 * another store wakes meanwhile reads this store's passing value, and if the batch then takes that
 * value back, no subscription tells it.
 */
export const openBatches: Set<() => void>[] = []

export function recheckAfterBatches(check: () => void) {
  for (const rechecks of openBatches) rechecks.add(check)
}
