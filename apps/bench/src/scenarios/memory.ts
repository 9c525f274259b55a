import { median } from '../statistics'
import type { Reading } from '../types'

/** The bytes that are still in use after full collections. */
export function liveBytes(): number {
  for (let i = 0; i < 3; i++) gc!()
  const { heapUsed, arrayBuffers } = process.memoryUsage()
  return heapUsed + arrayBuffers
}

/** How often `retained` calls `build`. */
export const BUILDS = 5

/**
 * The bytes that a call of `build` leaves in use, for each of `count` things. The median of several
 * calls leaves out what happens only once, such as compiling code or dropping an input.
 */
export function retained<T>(count: number, build: () => T, plain: (built: T) => unknown): Reading {
  const kept: T[] = []
  const added: number[] = []
  for (let before = liveBytes(); kept.length < BUILDS;) {
    kept.push(build())
    const after = liveBytes()
    added.push(after - before)
    before = after
  }
  return { value: median(added) / count, result: plain(kept[0]!) }
}
