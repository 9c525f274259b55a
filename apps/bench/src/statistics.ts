export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2
}

/** How far the last quarter of the samples lies above the second. The first is warm-up. */
export function growth(samples: readonly number[]): number {
  const quarter = samples.length >> 2
  return median(samples.slice(-quarter)) - median(samples.slice(quarter, 2 * quarter))
}
