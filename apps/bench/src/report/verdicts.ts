import { CONTENDERS, type Contender, type Results, type Target, type Workload } from '../types'
import { formatRatio, formatValue } from './format'

export interface Verdict {
  readonly goal: string
  readonly met: boolean
  /** What was measured, where the goal is a ratio. */
  readonly ratio?: number
  readonly fatal?: boolean
}

/** The peer's cost over Varve's, so that above 1 Varve leads. */
export function ratioTo(peer: Contender, { name }: Workload, results: Results) {
  const [own, other] = [results[name]?.varve?.value, results[name]?.[peer]?.value]
  return own && other ? other / own : undefined
}

/** The peer with the lowest cost. There is none unless all of them were measured. */
function best(peers: readonly Contender[], workload: Workload, results: Results) {
  const ratios = peers.flatMap((peer) => {
    const ratio = ratioTo(peer, workload, results)
    return ratio === undefined ? [] : { peer, ratio }
  })
  return ratios.length === peers.length ? ratios.sort((a, b) => a.ratio - b.ratio)[0] : undefined
}

/** The aim is a ratio of 1 or more to this peer, on every row. */
export function bestImmutablePeer(workload: Workload, results: Results) {
  const peers = workload.peers.filter((peer) => CONTENDERS[peer].kind === 'immutable')
  return best(peers, workload, results)
}

function judgeTarget(target: Target, workload: Workload, results: Results): Verdict | undefined {
  const own = results[workload.name]?.varve?.value
  if (own == null) return
  if ('under' in target) {
    const goal = `under ${formatValue(target.under, workload.unit)}`
    return { goal, met: own < target.under, fatal: target.fatal }
  }
  if ('workload' in target) {
    const base = results[target.workload]?.varve?.value
    if (!base) return
    const goal = `at most ${formatRatio(target.atMost)} the time of ${target.workload}`
    return { goal, met: own / base <= target.atMost, ratio: own / base }
  }
  const ratio = best(target.peers, workload, results)?.ratio
  if (ratio === undefined) return
  const names = target.peers.map((peer) => CONTENDERS[peer].label).join(' and ')
  return { goal: `${formatRatio(target.atLeast)} ${names}`, met: ratio >= target.atLeast, ratio }
}

/** A verdict on each required target for which there are figures. */
export const judge = (workload: Workload, results: Results): Verdict[] =>
  (workload.targets ?? []).flatMap((target) => judgeTarget(target, workload, results) ?? [])
