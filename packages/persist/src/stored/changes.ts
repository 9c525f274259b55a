import { contentsOf, type Patch, type SerializeOptions } from '@varve/core'
import { findsCopies, isObject, valueAt, type Path } from '../values'

const isBelow = ({ path }: Patch, prefix: Path) =>
  path.length > prefix.length && prefix.every((key, depth) => Object.is(key, path[depth]))

/**
 * Makes the diff that leads to `after` fit to be stored. A stored path cannot name an entry that
 * is found by the identity of its key, so the map or set that holds one is replaced whole.
 */
export function storablePatches(
  changes: readonly Patch[],
  after: unknown,
  options: SerializeOptions,
) {
  const patches: Patch[] = []
  const verdicts = new Map<unknown, boolean>()
  const goesByIdentity = (path: Path) => {
    const container = valueAt(after, path)
    if (!verdicts.has(container)) {
      verdicts.set(container, !findsCopies(contentsOf(container)!, options))
    }
    return verdicts.get(container)
  }
  let replaced: Path | undefined
  for (const patch of changes) {
    if (replaced && isBelow(patch, replaced)) continue
    const sought = patch.op === 'add' ? patch.path.slice(0, -1) : patch.path
    const depth = sought.findIndex(
      (key, at) => isObject(key) && goesByIdentity(sought.slice(0, at)),
    )
    if (depth < 0) patches.push(patch)
    else {
      replaced = sought.slice(0, depth)
      while (patches.length > 0 && isBelow(patches.at(-1)!, replaced)) patches.pop()
      patches.push({ op: 'replace', path: replaced, value: valueAt(after, replaced) })
    }
  }
  return patches
}
