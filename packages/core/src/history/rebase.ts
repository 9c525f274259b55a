import { deepEqual, isObject, protocolOf, type Collection } from '@varve/collections/protocol'
import { alignSequences } from '../diff/align'
import { applyPatches } from '../diff/apply'
import { pairItems } from '../diff/pair'
import type { Patch } from '../diff/patch'
import { contentsOf, type Contents } from '../value/contents'
import { changedCells, changedKeys, type KeyChange } from './changes'
import { idOf } from './identity'
import { Locator, NOWHERE, toArray } from './locate'
import { Taken, UNSURE } from './taken'

type Path = readonly unknown[]
type Versions<V> = readonly [from: V, to: V, present: V]

const CHANGED = 'has been changed since'
const GONE = 'has been removed or replaced since'

/** Thrown where the present state no longer has what a step changed. */
export class Conflict {
  constructor(
    readonly path: Path,
    readonly reason: string,
  ) {}
}

/** One walk over what a step changed, which gives the patches that do the same to the present. */
class Rebase {
  readonly patches: Patch[] = []
  readonly taken = new Taken()
  /** Those of the taken items that were edited since, and have been put in again. */
  readonly placed = new Set<unknown>()

  /** `carried` is what an earlier walk found to be `taken`. */
  constructor(private readonly carried?: Taken) {}

  visit(path: Path, ...versions: Versions<unknown>) {
    const [from, to, present] = versions
    if (Object.is(from, to) || Object.is(to, present)) return
    const untouched = Object.is(from, present)
    // A part that nobody else changed is put back whole, unless an edited item may move into it.
    if (!untouched || this.carried) {
      const contents = versions.map(contentsOf)
      const type = contents[0]
      if (type && contents.every((each) => each?.name === type.name && each.kind === type.kind)) {
        if (type.kind === 'sequence') return this.visitItems(path, versions as Versions<Collection>)
        const keys = changedKeys(from, to, type)
        if (keys) return this.visitKeys(path, keys, versions)
      }
    }
    if (untouched || deepEqual(from, present)) {
      const stays = idOf(to) !== undefined && !isAnother(to, idOf(from))
      this.patches.push({ op: 'replace', path, value: stays ? to : this.carry(path, to) })
    } else if (!deepEqual(to, present)) throw new Conflict(path, CHANGED)
  }

  private visitKeys(path: Path, keys: KeyChange[], versions: Versions<unknown>) {
    const [from, to, present] = versions.map(contentsOf) as [Contents, Contents, Contents]
    const id = idOf(versions[2])
    if (isAnother(versions[0], id) && isAnother(versions[1], id)) throw new Conflict(path, GONE)
    for (const { key, op, index } of keys) {
      const at = [...path, key]
      const [then, value, now] = [from.get(key), to.get(key), present.get(key)]
      const exists = present.has(key)
      if (op === 'add') {
        // A key that is on both sides has moved, and has just been removed.
        const moved = from.has(key)
        if (moved || !exists) {
          const carried = moved ? rebase(then, value, now, at) : this.carry(at, value, versions[0])
          this.patches.push({ op, path: at, value: carried, index })
        } else if (present.kind !== 'set' && !deepEqual(value, now)) throw new Conflict(at, CHANGED)
      } else if (!exists) {
        if (to.has(key) || isObject(then)) throw new Conflict(at, GONE)
      } else if (op === 'replace') {
        this.visit(at, then, value, now)
      } else {
        const same =
          contentsOf(then) && contentsOf(now) ? !isAnother(then, idOf(now)) : deepEqual(then, now)
        if (!same && !to.has(key)) throw new Conflict(at, CHANGED)
        if (!to.has(key)) this.taken.add(then, now, versions[0])
        this.patches.push({ op, path: at })
      }
    }
  }

  private visitItems(path: Path, [from, to, present]: Versions<Collection>) {
    const runs = alignSequences(from, to)
    const cells = changedCells(runs, from, to, present)
    if (cells) {
      for (const [index, value] of cells)
        this.patches.push({ op: 'replace', path: [...path, index], value })
      return
    }
    const firstPatch = this.patches.length
    const locator = new Locator(from, present)
    const now = contentsOf(present)!
    const removals = new Set<number>()
    const insertions: [index: number, item: unknown][] = []
    const find = (index: number) => {
      const found = locator.find(index)
      if (found === NOWHERE) throw new Conflict([...path, index], GONE)
      return found
    }

    pairItems(runs).forEach((pairs, position) => {
      const { aStart, removed, added } = runs[position]!
      let x = 0
      let y = 0
      for (const [pairX, pairY] of [...pairs, [removed.length, added.length] as const]) {
        for (; x < pairX; x++) {
          const found = find(aStart + x)
          removals.add(found)
          this.taken.add(removed[x], now.get(found), from)
        }
        for (; y < pairY; y++) insertions.push([aStart + x, added[y]])
        if (x < removed.length) {
          const found = find(aStart + x)
          this.visit([...path, found], removed[x++], added[y++], now.get(found))
        }
      }
    })

    const edits = Array.from(removals, (index): Edit => [2 * index + 1])
    for (const [index, item] of insertions) {
      // Someone else may have put the item back already.
      if (isObject(item) && !locator.isGapInPlace(index) && locator.hasGained(item)) continue
      const gap = locator.findGap(index)
      edits.push([2 * gap, this.carry([...path, gap], item, from)])
    }
    edits.sort((a, b) => a[0] - b[0])
    // After a sort, nearly every item moves, and one pass is quicker than a patch for each.
    if (edits.length > now.size && protocolOf(present)) {
      const inside = this.patches.splice(firstPatch)
      const edited = applyPatches(
        present,
        inside.map((patch) => ({ ...patch, path: patch.path.slice(path.length) })),
      )
      this.patches.push({ op: 'replace', path, value: rebuilt(edited, edits) })
      return
    }
    // Last first, so that no patch shifts the index of a later one.
    for (const [place, value] of edits.reverse()) {
      const at = [...path, place >> 1]
      this.patches.push(place % 2 ? { op: 'remove', path: at } : { op: 'add', path: at, value })
    }
  }

  /** An item that the step moves into `container` arrives with the edits that it has had since. */
  private carry(path: Path, item: unknown, container?: unknown): unknown {
    const origin = (this.carried ?? this.taken).originOf(item, container)
    if (!origin) return item
    if (origin === UNSURE) throw new Conflict(path, CHANGED)
    this.placed.add(origin)
    return rebase(origin.then, item, origin.now, path)
  }
}

/** An edit of a sequence. The gap before item i has the place 2i, and the item 2i + 1. */
type Edit = [place: number, item?: unknown]

function rebuilt(base: Collection, edits: readonly Edit[]): Collection {
  const protocol = protocolOf(base)!
  const old = toArray(base)
  const items: unknown[] = []
  let next = 0
  for (const [place, item] of edits) {
    while (next < place >> 1) items.push(old[next++])
    if (place % 2) next++
    else items.push(item)
  }
  while (next < old.length) items.push(old[next++])
  return protocol.create(items, protocol.orderOf?.(base), protocol.settingOf?.(base))
}

const isAnother = (item: unknown, id: unknown) =>
  idOf(item) !== undefined && !Object.is(idOf(item), id)

/**
 * Makes the change from `from` to `to` in `present`, keeping whatever else differs there, or
 * throws a `Conflict`. O(1) where `present` is `from`. `base` is where the three lie in the state.
 */
export function rebase(from: unknown, to: unknown, present: unknown, base: Path = []): unknown {
  if (Object.is(from, present)) return to
  if (Object.is(from, to)) return present
  let walk = new Rebase()
  try {
    walk.visit([], from, to, present)
    // An item may be put in before the walk reaches the place that it is taken from.
    if (walk.taken.edited > walk.placed.size)
      (walk = new Rebase(walk.taken)).visit([], from, to, present)
  } catch (error) {
    throw error instanceof Conflict ? new Conflict([...base, ...error.path], error.reason) : error
  }
  return applyPatches(present, walk.patches)
}
