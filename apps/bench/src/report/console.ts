import type { Contender, Results, Workload } from '../types'
import { formatRatio, formatValue, labelOf } from './format'
import { bestImmutablePeer, judge, ratioTo, type Verdict } from './verdicts'

const formatVerdict = ({ goal, met, ratio }: Verdict) =>
  `${goal}: ${met ? 'met' : 'MISSED'}${ratio ? ` (${formatRatio(ratio)})` : ''}`

export function formatWorkload(workload: Workload, results: Results): string {
  const rows = Object.entries(results[workload.name]!).map(([name, { value, note = '' }]) => {
    const contender = name as Contender
    const ratio = contender === 'varve' ? undefined : ratioTo(contender, workload, results)
    const figure = value === null ? '-' : formatValue(value, workload.unit)
    const columns = figure.padStart(9) + (ratio ? formatRatio(ratio) : '').padStart(10)
    return `${labelOf(contender).padEnd(27)}${columns}  ${note}`.trimEnd()
  })
  const lines = [...rows, ...judge(workload, results).map((v) => `target  ${formatVerdict(v)}`)]
  const best = bestImmutablePeer(workload, results)
  if (best) lines.push(`aim     ${best.ratio >= 1 ? 'ahead of' : 'BEHIND'} ${labelOf(best.peer)}`)
  return `${workload.name}: ${workload.description}\n${lines.map((l) => `  ${l}\n`).join('')}`
}

export function formatSummary(workloads: readonly Workload[], results: Results): string {
  const targets = workloads.flatMap((workload) =>
    judge(workload, results).map((v) => ({ ...workload, met: v.met, text: formatVerdict(v) })),
  )
  const aims = workloads.flatMap((workload) => {
    const best = bestImmutablePeer(workload, results)
    if (!best) return []
    const text = `${formatRatio(best.ratio)} ${labelOf(best.peer)}`
    return { ...workload, met: best.ratio >= 1, text }
  })
  const section = (title: string, items: typeof aims) => {
    const missed = items.filter(({ met }) => !met)
    const lines = missed.map(({ name, text }) => `\n  ${name.padEnd(28)}${text}`)
    return `${title}: ${items.length - missed.length} of ${items.length}${lines.join('')}`
  }
  return `${section('Targets met', targets)}\n${section('Rows ahead of every immutable peer', aims)}`
}
