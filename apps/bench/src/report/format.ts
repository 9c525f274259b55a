import { CONTENDERS, type Contender, type Workload } from '../types'

const UNITS = { time: ['ns', 'µs', 'ms', 's'], bytes: ['B', 'kB', 'MB', 'GB'] }

const rounded = (value: number, maximumSignificantDigits: number) =>
  value.toLocaleString('en-US', { maximumSignificantDigits })

export function formatValue(value: number, unit: Workload['unit'] = 'time'): string {
  let step = 0
  while (step < 3 && Math.abs(value) >= 999.5 * 1000 ** step) step++
  return `${rounded(value / 1000 ** step, 3)} ${UNITS[unit][step]}`
}

/** A third digit would be noise. */
export const formatRatio = (ratio: number) => `${rounded(ratio, 2)}×`

export function labelOf(contender: Contender): string {
  const { label, kind } = CONTENDERS[contender]
  return kind === 'mutable' ? `${label} (mutable)` : label
}
