// Settles the rows that one side moved to another container and the other side touched, by rewriting
// both sides: the merged row goes where it was moved to, and the other side lets go of its version.
// What remains can be merged container by container.
import { withinStack } from '@varve/collections/protocol'
import { openContainer } from '../value/containers'
import type { Identity } from './identity'
import { ABSENT, Merger, type Conflict, type Stance, type Versions } from './merger'
import { pathTo, trace, type Fate, type VersionPlace } from './trace'

/** Thrown when each side has moved a row into the other's. Both moves together would lose both rows. */
class Cycle {
  constructor(readonly places: VersionPlace[]) {}
}

/** New values for some places of a version. They are worked out on demand, since they may nest. */
class Rewrite {
  private readonly outcomes = new Map<VersionPlace, () => unknown>()
  private readonly affected = new Map<VersionPlace, Set<VersionPlace>>()
  private readonly results = new Map<VersionPlace, unknown>()
  private readonly underWay = new Set<VersionPlace>()

  /** A place with a negative index is one to be added. */
  put(place: VersionPlace, outcome: () => unknown) {
    this.outcomes.set(place, outcome)
    for (let child = place; child.parent; child = child.parent) {
      this.affected.set(
        child.parent,
        (this.affected.get(child.parent) ?? new Set<VersionPlace>()).add(child),
      )
    }
  }

  /** The value at a place, with the outcomes of the places inside it. */
  inside(place: VersionPlace): unknown {
    const children = this.affected.get(place)
    if (!children) return place.value
    const copy = openContainer(place.value)!
    // Last first, so that no removal shifts the index of a later one.
    for (const child of [...children].sort((a, b) => b.index - a.index)) {
      const value = this.outcome(child)
      const key = child.key
      if (child.index < 0) {
        copy.insert(copy.kind === 'sequence' ? Math.min(key as number, copy.size()) : key, value)
      } else if (value === ABSENT) copy.remove(key)
      else copy.set(key, value)
    }
    return copy.finish()
  }

  /** The whole version. Every outcome is worked out, even one that a cycle has cut off from the root. */
  whole(root: VersionPlace): unknown {
    for (const place of this.outcomes.keys()) this.outcome(place)
    return (this.inside(root) as unknown[])[0]
  }

  private outcome(place: VersionPlace): unknown {
    if (this.underWay.has(place)) throw new Cycle([...this.underWay])
    if (!this.results.has(place)) {
      this.underWay.add(place)
      this.results.set(place, (this.outcomes.get(place) ?? (() => this.inside(place)))())
      this.underWay.delete(place)
    }
    return this.results.get(place)
  }
}

const hasMoved = (fate: Fate) => !!fate.move && !!fate.place

/** Merges with moves between containers followed, or gives `undefined` if none matters. */
function mergeAcross(identity: Identity, stance: Stance, versions: Versions): Result | undefined {
  const [base] = versions
  const [my, their] = [trace(identity, base, versions[1]), trace(identity, base, versions[2])]
  const merger = new Merger(identity, stance)
  const rewrite = new Rewrite()
  /** By address, the conflicts inside moved rows, whose paths start at the row. */
  const inRows = new Map<string, Conflict[]>()
  let matters = false

  for (const [address, own] of my.fates) {
    const other = their.fates.get(address)
    if (!other || (!own.move && !other.move)) continue
    const isTouched = ({ place, move }: Fate) => move || !place || place.value !== own.value
    if (!isTouched(own) || !isTouched(other)) continue
    matters = true
    const valueOn = ({ place }: Fate) => (place ? rewrite.inside(place) : ABSENT)
    const [winner, loser] = stance === 'overwrite' ? [own, other] : [other, own]
    if (stance === 'undo' && [own.move, other.move].some((move) => move && move !== 'sure')) {
      const path = pathTo(other.place ?? other.home ?? their.root)
      merger.conflict(path, other.place?.value ?? ABSENT, own.place?.value ?? ABSENT)
      continue
    }
    const [mover, bystander] = hasMoved(winner) ? [winner, loser] : [loser, winner]
    if (!hasMoved(mover)) continue
    const place = mover.place!
    if (!bystander.place) {
      // An object that a field only referred to has not been removed.
      if (bystander.replaced || place.replaces) continue
      rewrite.put(place, () => {
        const [mine, theirs] = [valueOn(own), valueOn(other)]
        return merger.value(pathTo(place), own.value, mine, theirs)
      })
      continue
    }
    const rival = bystander.place
    if (bystander.move && (place.replaces || rival.replaces)) continue
    rewrite.put(rival, () => (bystander.move ? ABSENT : own.value))
    rewrite.put(place, () => {
      const inner = new Merger(identity, stance)
      const row = inner.value([], own.value, valueOn(own), valueOn(other))
      const { address: container } = place.parent!
      const isOnePlace =
        container !== undefined &&
        container === rival.parent!.address &&
        (typeof place.key === 'number' || place.key === rival.key)
      if (bystander.move && !isOnePlace) inner.conflict([], row, rival.value)
      if (inner.conflicts.length) inRows.set(address, inner.conflicts)
      return row
    })
  }
  if (!matters) return undefined

  try {
    const value = merger.value([], base, rewrite.whole(my.root), rewrite.whole(their.root))
    const fates = inRows.size ? trace(identity, base, value).fates : undefined
    for (const [address, conflicts] of inRows) {
      const place = [fates!, my.fates, their.fates]
        .map((all) => all.get(address)?.place)
        .find(Boolean)!
      for (const conflict of conflicts)
        merger.conflicts.push({ ...conflict, path: [...pathTo(place), ...conflict.path] })
    }
    return { value, conflicts: merger.conflicts }
  } catch (error) {
    if (!(error instanceof Cycle)) throw error
    // One move is taken back, by choice the losing side's.
    const sides = stance === 'overwrite' ? [2, 1] : [1, 2]
    const [found] = sides.flatMap((side) => {
      const { root, fates } = side === 1 ? my : their
      return [...fates.values()]
        .filter(({ move, home, place }) => move && home && error.places.includes(place!))
        .map(({ key, home, place }) => ({ side, root, key, home, place: place! }))
    })
    const [lost, kept] = sides.map((side) => versions[side])
    if (!found) return { value: kept, conflicts: [{ path: [], kept, lost }] }
    const { side, root, key, home, place } = found
    const reversal = new Rewrite()
    reversal.put(place, () => ABSENT)
    reversal.put({ parent: home, index: -1, key, value: place.value }, () => place.value)
    const reverted = versions.with(side, reversal.whole(root)) as unknown as Versions
    const { value, conflicts } = mergeVersions(identity, stance, reverted)
    return {
      value,
      conflicts: [{ path: pathTo(place), kept: undefined, lost: place.value }, ...conflicts],
    }
  }
}

interface Result {
  readonly value: unknown
  readonly conflicts: Conflict[]
}

/** Merges three versions. Rows are followed between containers only if that could matter. */
export function mergeVersions(identity: Identity, stance: Stance, versions: Versions): Result {
  const merger = new Merger(identity, stance)
  const value = withinStack(() => merger.value([], ...versions))
  const across = merger.mayHaveMoves && withinStack(() => mergeAcross(identity, stance, versions))
  return across || { value, conflicts: merger.conflicts }
}
