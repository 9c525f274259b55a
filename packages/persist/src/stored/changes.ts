import { contentsOf, type MovePatch, type Patch } from '@varve/core'
import { estimateDiff, isObject, protocolOf } from '@varve/core/internal'
import type { Settings } from '../settings'
import { valueAt, type Path } from '../values'
import type { Codec } from './codec'

export type Change = Patch | MovePatch

/** To find more changed entries than this would hold up the page. */
const MAX_CHANGED = 5000

export const isLargeChange = (before: unknown, after: unknown) =>
  estimateDiff(before, after, MAX_CHANGED) > MAX_CHANGED

const SHORT_TEXT = 200

const isShortReplacement = (change: Change) =>
  change.op === 'replace' &&
  !isObject(change.value) &&
  !((change.value as string)?.length > SHORT_TEXT)

const isBelow = ({ path }: Patch, prefix: Path) =>
  path.length > prefix.length && prefix.every((key, depth) => Object.is(key, path[depth]))

/** Whether a key is more than its stored text. */
const hasIdentity = (key: unknown) => Object(key) === key || typeof key === 'symbol'

/** Whether a copy of an object key finds its entry, as it does in a sorted collection. */
function findsCopies(container: unknown, codec: Codec): boolean {
  const contents = contentsOf(container)!
  const key = contents.entries().next().value?.[0] as unknown
  const text = isObject(key) && codec.fingerprint(key)
  return typeof text === 'string' && contents.has(codec.read(text))
}

/**
 * The changes from `before` to `after`, fit to be stored. A stored path cannot name an entry that is
 * found by the identity of its key, or lead into a container that was left out. Such a container is
 * replaced whole.
 */
export function storableChanges(before: unknown, after: unknown, { codec, merging }: Settings) {
  const isPlain = (change: Change) =>
    !change.path.some(hasIdentity) && !(change.op === 'move' && change.from.some(hasIdentity))
  if (!codec.hasLeftOutContainers) {
    let changes = merging.diff(before, after)
    // The search for moves costs more than the diff, and would shorten none of these.
    if (!changes.every(isShortReplacement)) changes = merging.diff(before, after, true)
    if (changes.every(isPlain)) return changes
  }

  const patches: Patch[] = []
  const verdicts = new Map<unknown, { isLeftOut: boolean; findsCopies: boolean }>()
  function blocks(container: unknown, key: unknown, isSought: boolean) {
    if (!verdicts.has(container)) {
      const isLeftOut = codec.hasLeftOutContainers && codec.leavesOut(container)
      const isSorted = !!protocolOf(container)?.sorted
      verdicts.set(container, { isLeftOut, findsCopies: isSorted && findsCopies(container, codec) })
    }
    const verdict = verdicts.get(container)!
    if (verdict.isLeftOut || !hasIdentity(key)) return verdict.isLeftOut
    return isSought ? !verdict.findsCopies : typeof codec.fingerprint(key) !== 'string'
  }
  let replaced: Path | undefined
  for (const patch of merging.diff(before, after) as Patch[]) {
    if (replaced && isBelow(patch, replaced)) continue
    const { op, path } = patch
    const depth = path.findIndex((key, at) =>
      blocks(valueAt(after, path.slice(0, at)), key, op !== 'add' || at < path.length - 1),
    )
    if (depth < 0) patches.push(patch)
    else {
      replaced = path.slice(0, depth)
      while (patches.length > 0 && isBelow(patches.at(-1)!, replaced)) patches.pop()
      patches.push({ op: 'replace', path: replaced, value: valueAt(after, replaced) })
    }
  }
  return patches
}
