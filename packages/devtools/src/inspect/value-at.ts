import { contentsOf } from '@varve/core'

/** The value at a path, or `undefined` where the path leads nowhere. */
export const valueAt = (state: unknown, path: readonly unknown[]): unknown =>
  path.reduce((value, key) => contentsOf(value)?.get(key), state)
