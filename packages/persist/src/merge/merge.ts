import { applyPatches, contentsOf, diff, type Patch, type SerializeOptions } from '@varve/core'
import { equal, isObject, type Path } from '../values'
import { mergeSequences } from './merge-sequences'
import { reuse } from './reuse'

/** Two changes to one value that could not both be kept. `undefined` stands for a deletion. */
export interface MergeConflict {
  /** The keys that lead from the saved value to the one in dispute. */
  readonly path: readonly unknown[]
  /** The version that is saved. */
  readonly kept: unknown
  /** The version that gave way. */
  readonly lost: unknown
}

export interface Rules {
  readonly options: SerializeOptions
  /** The side that is kept where both changed one value. */
  readonly winner: 'mine' | 'theirs'
  /** Where both reshaped one sequence: make both changes, rather than keep the winner's shape. */
  readonly interleave: boolean
  /** Receives what was lost. */
  readonly conflicts: MergeConflict[]
}

/** Two versions of a container, each with the patches that lead to it from their common base. */
export interface Fork {
  readonly base: unknown
  readonly mine: unknown
  readonly theirs: unknown
  readonly myPatches: readonly Patch[]
  readonly theirPatches: readonly Patch[]
  readonly path: Path
  readonly rules: Rules
  /** Merges three versions of one entry. */
  child(key: unknown, base: unknown, mine: unknown, theirs: unknown): unknown
}

/** The value of a key that is not there. */
const ABSENT = Symbol()

const entryOf = (container: unknown) => {
  const contents = contentsOf(container)!
  return (key: unknown) => (contents.has(key) ? contents.get(key) : ABSENT)
}

/** Makes my changes to a record, a map or a set over again, on their version. */
function mergeKeyed({ base, mine, theirs, myPatches, child }: Fork): unknown {
  const [baseAt, mineAt, theirsAt] = [entryOf(base), entryOf(mine), entryOf(theirs)]
  const contents = contentsOf(theirs)!
  let size = contents.kind === 'record' ? Infinity : contents.size
  const patches: Patch[] = []
  const done = new Set<unknown>()
  for (const patch of myPatches) {
    const key = patch.path[0]
    const op = patch.path.length === 1 ? patch.op : 'replace'
    // A key that moved is removed and then added. It is dealt with once, where it is added.
    if (done.has(key) || (op === 'remove' && mineAt(key) !== ABSENT)) continue
    done.add(key)
    const path = [key]
    const before = theirsAt(key)
    const value = child(key, baseAt(key), mineAt(key), before)
    const moved = op === 'add' && baseAt(key) !== ABSENT
    if (before !== ABSENT && (value === ABSENT || moved)) {
      patches.push({ op: 'remove', path })
      size--
    }
    if (value === ABSENT) continue
    if (before === ABSENT || moved) {
      const index = op === 'add' && patch.op === 'add' ? patch.index : undefined
      patches.push({ op: 'add', path, value, index: index! < size ? index : undefined })
      size++
    } else if (!Object.is(value, before)) patches.push({ op: 'replace', path, value })
  }
  return applyPatches(theirs, patches)
}

const replacesWhole = (patches: readonly Patch[]) => patches[0]?.path.length === 0

/**
 * A value with the changes that led from `base` to `mine`, and those that led to `theirs`. It goes
 * only where both changed something, so it costs the changes, once for each level.
 */
export function merge(
  base: unknown,
  mine: unknown,
  theirs: unknown,
  rules: Rules,
  path: Path = [],
): unknown {
  const { options } = rules
  if (Object.is(mine, base) || Object.is(mine, theirs)) return theirs
  if (Object.is(theirs, base)) return mine
  const myPatches = diff(base, mine)
  if (!myPatches.length) return theirs
  // Objects merge by my keys alone. Their side may share nothing with the base, as after a load.
  const areObjects = [base, theirs].every((value) => contentsOf(value)?.name === 'Object')
  let theirPatches = areObjects ? [] : diff(base, theirs)
  if (!areObjects && !theirPatches.length) return mine

  if (!replacesWhole(myPatches) && !replacesWhole(theirPatches)) {
    if (theirPatches.some((patch) => isObject(patch.path[0]))) {
      theirs = reuse(base, theirs, options)
      theirPatches = diff(base, theirs)
    }
    const child: Fork['child'] = (key, ...versions) => merge(...versions, rules, [...path, key])
    const fork = { base, mine, theirs, myPatches, theirPatches, path, rules, child }
    return contentsOf(base)!.kind === 'sequence' ? mergeSequences(fork) : mergeKeyed(fork)
  }

  if (equal(mine, theirs, options) || equal(mine, base, options)) return theirs
  if (equal(theirs, base, options)) return mine
  const [kept, lost] = rules.winner === 'mine' ? [mine, theirs] : [theirs, mine]
  rules.conflicts.push({
    path,
    kept: kept === ABSENT ? undefined : kept,
    lost: lost === ABSENT ? undefined : lost,
  })
  return kept
}
