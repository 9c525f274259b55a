import { CONTENDERS, type Contender, type Workload } from '../types'

const UNITS = { time: ['ns', 'µs', 'ms', 's'], bytes: ['B', 'kB', 'MB', 'GB'] }

const threeDigits = (value: number) =>
  value.toLocaleString('en-US', { maximumSignificantDigits: 3 })

export function formatValue(value: number, unit: Workload['unit'] = 'time'): string {
  let step = 0
  while (step < 3 && Math.abs(value) >= 999.5 * 1000 ** step) step++
  return `${threeDigits(value / 1000 ** step)} ${UNITS[unit][step]}`
}

export const formatRatio = (ratio: number) => `${threeDigits(ratio)}×`

export function labelOf(contender: Contender): string {
  const { label, kind } = CONTENDERS[contender]
  return kind === 'mutable' ? `${label} (mutable)` : label
}
