import type { Contender, Target } from '../types'

/** At least this many times as fast as the fastest of these peers. */
export const beats = (atLeast: number, ...peers: Contender[]): Target => ({ peers, atLeast })

export const count = (size: number) => size.toLocaleString('en-US')

/** A size as the end of a name: 1k, 100k, 1m. */
export const short = (size: number) => (size < 1e6 ? `${size / 1e3}k` : `${size / 1e6}m`)
