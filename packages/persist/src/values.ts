import { contentsOf } from '@varve/core'
import { openContainer } from '@varve/core/internal'

export type Path = readonly unknown[]

export const valueAt = (root: unknown, path: Path): unknown =>
  path.reduce((parent, key) => contentsOf(parent)?.get(key), root)

/** The contents of a record or a map, whose entries have names. */
export function keyed(value: unknown) {
  const contents = contentsOf(value)
  return contents?.kind === 'record' || contents?.kind === 'map' ? contents : undefined
}

/** `root` with a value at a path. Where the path ends early, `root`. */
export function withValueAt(root: unknown, path: Path, value: unknown): unknown {
  if (!path.length) return value
  const [key, ...rest] = path
  const contents = contentsOf(root)
  if (!contents?.has(key)) return root
  const inner = withValueAt(contents.get(key), rest, value)
  if (Object.is(inner, contents.get(key))) return root
  const copy = openContainer(root)!
  copy.set(key, inner)
  return copy.finish()
}
