import { checkDescent, isObject, protocolOf, type VarveError } from '@varve/collections/protocol'
import { createLike, openContainer, type Container } from '../value/containers'
import { contentsOf } from '../value/contents'
import { sharedLayout, type Layout } from '../value/layout'
import { showPath, type Path } from '../value/path'
import { mergeCells } from './cells'
import { isReplaced, type Identity } from './identity'
import { match, type Matching } from './match'
import { mergeRows } from './rows'

/** Two changes to one value that could not both be kept. `undefined` stands for a deletion. */
export interface MergeConflict {
  /** The keys that lead to the value in dispute. For a row that is gone, to where it was edited. */
  readonly path: readonly unknown[]
  /** The version that is in the result. */
  readonly kept: unknown
  /** The version that gave way. */
  readonly lost: unknown
}

export interface Conflict extends MergeConflict {
  /** Set where it is my change that gave way, since they had removed or replaced its row. */
  readonly overruled?: boolean
}

export const publicConflict = ({ path, kept, lost }: Conflict): MergeConflict => ({
  path,
  kept,
  lost,
})

/** What becomes of a conflict that nobody handles. */
export const logConflict = (conflict: MergeConflict) =>
  console.warn(
    `Varve: two changes to ${showPath(conflict.path)} could not both be kept. Pass onConflict to handle this.`,
    conflict,
  )

/**
 * What my side does where both changed one thing. `'overwrite'`: it wins, unless they removed the
 * row. `'yield'`: theirs wins. `'undo'`: theirs wins, and a row that is only likely the same is a
 * conflict too; but a row can be taken out with their edits in it, since redo brings those back.
 */
export type Stance = 'overwrite' | 'yield' | 'undo'

/** The value of a key or a row that is not there. */
export const ABSENT = Symbol()

export type Versions = readonly [base: unknown, mine: unknown, theirs: unknown]

/** One walk over three versions. It goes only where both sides have changed something. */
export class Merger {
  readonly conflicts: Conflict[] = []
  /** Whether a row left its place on one side and was touched on the other. It may have moved. */
  mayHaveMoves = false
  private depth = 0
  private readonly ancestors: unknown[] = []

  constructor(
    readonly identity: Identity,
    readonly stance: Stance,
  ) {}

  value(path: Path, ...versions: Versions): unknown {
    const [base, mine, theirs] = versions
    if (Object.is(mine, base)) return theirs
    if (Object.is(theirs, base)) return mine
    if (Object.is(mine, theirs)) {
      this.mayHaveMoves ||= isObject(base)
      return theirs
    }
    checkDescent(this.ancestors, this.depth++, mine, theirs)
    const value = this.bothChanged(path, versions)
    this.depth--
    return value
  }

  private bothChanged(path: Path, versions: Versions): unknown {
    const [base, mine, theirs] = versions
    const { identity, stance } = this
    const layout = sharedLayout(mine, theirs)
    const isOneRow =
      layout && !(isReplaced(identity, mine, theirs) && isReplaced(identity, theirs, mine))
    const isGone = (side: unknown) =>
      isObject(base) && (side === ABSENT || isReplaced(identity, base, side))
    if (isOneRow && sharedLayout(base, mine) === layout && !isGone(mine) && !isGone(theirs)) {
      const merged = this.inside(path, layout, versions)
      if (merged) return merged
    }

    this.mayHaveMoves ||= isObject(base)
    const isMineAsBase = !identity.isWritable?.(base) && identity.equal(mine, base)
    if (isMineAsBase || identity.equal(mine, theirs)) return theirs
    if (identity.equal(theirs, base)) return mine
    const united = isOneRow && this.unite(path, layout, versions)
    if (united) return united
    const whole = identity.mergeWhole?.(path, versions)
    if (whole !== undefined) return whole
    if (stance === 'undo' && mine === ABSENT && sharedLayout(base, theirs) && !isGone(theirs)) {
      return ABSENT
    }
    return stance === 'overwrite' && (isGone(mine) || !isGone(theirs))
      ? this.conflict(path, mine, theirs)
      : this.conflict(path, theirs, mine, true)
  }

  /** Notes a conflict, and gives the version that is kept. */
  conflict(path: Path, kept: unknown, lost: unknown, overruled?: boolean): unknown {
    const shown = (value: unknown) => (value === ABSENT ? undefined : value)
    this.conflicts.push({ path, kept: shown(kept), lost: shown(lost), overruled })
    return kept
  }

  private inside(path: Path, layout: Layout, versions: Versions): unknown {
    const [base, mine] = versions
    const my = match(this.identity, layout, base, mine)
    if (!my.old.length && !my.now.length) return versions[2]
    if (layout === 'sequence') {
      return mergeCells(this, path, versions, my) ?? mergeRows(this, path, layout, versions, my)
    }
    const needsPlaces = () =>
      my.now.some(({ gap }) => gap) || my.old.some(({ key }) => isObject(key))
    if (layout === 'ordered' && needsPlaces()) return mergeRows(this, path, layout, versions, my)
    try {
      return this.byKey(path, versions[2], my)
    } catch (error) {
      // Each version's keys are of one kind, but the two kinds may have no order between them.
      if ((error as VarveError | undefined)?.code !== 'unorderable') throw error
    }
  }

  /** Makes my changes to a record, a map or a set over again, key by key, on their version. */
  private byKey(path: Path, theirs: unknown, my: Matching): unknown {
    let copy: Container | undefined
    const original = contentsOf(theirs)!
    const mergeKey = (key: unknown, base: unknown, mine: unknown) => {
      const entries = copy ?? original
      const before = entries.has(key) ? entries.get(key) : ABSENT
      const after = this.value([...path, key], base, mine, before)
      if (Object.is(after, before)) return
      copy ??= openContainer(theirs)!
      if (after === ABSENT) copy.remove(key)
      else if (before === ABSENT) copy.insert(key, after)
      else if (copy.kind !== 'set') copy.set(key, after)
      else {
        copy.remove(key)
        copy.insert(after, after)
      }
    }
    for (const { key, value, partner } of my.old) {
      mergeKey(key, value, partner ? partner.value : ABSENT)
    }
    for (const { key, value, partner } of my.now) if (!partner) mergeKey(key, ABSENT, value)
    return copy ? copy.finish() : theirs
  }

  /** Merges two containers that each side made by itself, where that is not a guess. */
  private unite(path: Path, layout: Layout, [base, mine, theirs]: Versions): unknown {
    const hasId = this.identity.idOf(mine) !== undefined
    if (!hasId && (layout === 'record' ? base !== ABSENT : isObject(base))) return undefined
    // A list of plain values may be a pair of coordinates, to which nothing can be added.
    const holdsRows = (side: unknown) => [...(side as unknown[])].every(isObject)
    if (Array.isArray(mine) && layout === 'record') return undefined
    if (layout === 'sequence' && !(holdsRows(mine) && holdsRows(theirs))) return undefined
    const empty: unknown = protocolOf(mine)
      ? createLike(mine, [])
      : layout === 'record'
        ? Object.create(Object.getPrototypeOf(mine) as object | null)
        : new (mine as { constructor: new () => unknown }).constructor()
    const { length } = this.conflicts
    const united = this.inside(path, layout, [empty, mine, theirs])
    // Records with no id that disagree may be two different things.
    if (hasId || layout !== 'record' || this.conflicts.length === length) return united
    this.conflicts.length = length
  }
}
