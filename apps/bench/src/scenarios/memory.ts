import type { Reading } from '../types'

/** The bytes that are still in use after full collections. */
export function liveBytes(): number {
  for (let i = 0; i < 3; i++) gc!()
  const { heapUsed, arrayBuffers } = process.memoryUsage()
  return heapUsed + arrayBuffers
}

/** The bytes that `build` leaves in use, for each of `count` things. */
export function retained<T>(count: number, build: () => T, plain: (built: T) => unknown): Reading {
  // `build` holds its input, whose collection would otherwise be taken off the figure.
  const held = new Set([build])
  const before = liveBytes()
  const built = build()
  const value = (liveBytes() - before) / count
  held.clear()
  return { value, result: plain(built) }
}
