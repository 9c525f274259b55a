import { applyPatches, contentsOf, type Contents, type Patch } from '@varve/core'
import { equal, idOf, isObject } from '../values'
import type { Fork } from './merge'
import { Trace } from './trace'

/** A fork of a sequence, with what each side did to its items. */
interface Traced extends Fork {
  readonly before: Contents
  readonly my: Trace
  readonly their: Trace
}

const shifts = (patch: Patch) => patch.path.length === 1 && patch.op !== 'replace'

/** Whether no item shifted and no index was written by both. */
function areApart({ myPatches, theirPatches }: Fork): boolean {
  if (myPatches.some(shifts) || theirPatches.some(shifts)) return false
  const written = new Set(theirPatches.map((patch) => patch.path[0]))
  return !myPatches.some((patch) => written.has(patch.path[0]))
}

/**
 * My writes by position, if the sequence is a fixed row of plain values and none of them falls on
 * one of theirs. Among repeated values, as on a board, such writes can look like moves.
 */
function writesToOtherCells({ base, mine, theirs, myPatches }: Fork): Patch[] | undefined {
  const [before, my, their] = [contentsOf(base)!, contentsOf(mine)!, contentsOf(theirs)!]
  if (my.size !== before.size || their.size !== before.size) return undefined
  const patches: Patch[] = []
  const reach = (patch: Patch, by: number) => (patch.path[0] as number) + by * myPatches.length
  const end = Math.min(before.size, reach(myPatches.at(-1)!, 1))
  for (let index = Math.max(0, reach(myPatches[0]!, -1)); index < end; index++) {
    const [old, value] = [before.get(index), my.get(index)]
    if (Object.is(old, value)) continue
    if (isObject(old) || !Object.is(old, their.get(index))) return undefined
    patches.push({ op: 'replace', path: [index], value })
  }
  return patches
}

/** The merged item for an index of the base that both sides still have. */
const mergeItem = ({ before, my, their, child }: Traced, from: number, key: number) =>
  child(key, before.get(from), my.items.get(my.fateOf(from)), their.items.get(their.fateOf(from)))

const wasEdited = ({ before, rules }: Traced, side: Trace, from: number) =>
  !equal(before.get(from), side.items.get(side.fateOf(from)), rules.options)

/** Patches that bring the edits of `other` to their items in `shape`. An item may be gone. */
function carryEdits(fork: Traced, shape: Trace, other: Trace, reportLost: boolean): Patch[] {
  const patches: Patch[] = []
  for (const [from, source] of other.fates) {
    if (source < 0) continue
    const to = shape.fateOf(from)
    if (to >= 0) patches.push({ op: 'replace', path: [to], value: mergeItem(fork, from, to) })
    else if (reportLost && wasEdited(fork, other, from)) {
      const lost = other.items.get(source)
      fork.rules.conflicts.push({ path: [...fork.path, source], kept: undefined, lost })
    }
  }
  return patches
}

/** Makes my removals, insertions and moves in `edited`: their version, with my edits to items. */
function interleave(fork: Traced, edited: unknown): unknown {
  const { my, their, rules, path } = fork
  const items = contentsOf(edited)!
  const removals = new Set<number>()
  const insertions = new Map<number, unknown[]>()
  const replacements: Patch[] = []

  for (const [from, source] of my.fates) {
    const to = their.fateOf(from)
    if (to < 0 || (source >= 0 && my.anchorAt(source) >= 0)) continue
    if (source < 0 && wasEdited(fork, their, from)) {
      const row = items.get(to)
      const [kept, lost] = rules.winner === 'mine' ? [undefined, row] : [row, undefined]
      rules.conflicts.push({ path: [...path, to], kept, lost })
      if (rules.winner === 'theirs') continue
    }
    removals.add(to)
  }

  const theirNewIds = new Map<unknown, number>()
  for (const [to, from] of their.origins) if (from < 0) theirNewIds.set(idOf(items.get(to)), to)
  theirNewIds.delete(undefined)

  // An item goes in front of the next one that stayed put and that they still have.
  let next = -1
  let place = -1
  for (const [source, from] of my.origins) {
    if (my.anchorAt(source) >= 0 || (from >= 0 && their.fateOf(from) < 0)) continue
    const value = from < 0 ? my.items.get(source) : items.get(their.fateOf(from))
    const twin = from < 0 ? theirNewIds.get(idOf(value)) : undefined
    if (twin !== undefined) {
      const kept = fork.child(twin, undefined, value, items.get(twin))
      replacements.push({ op: 'replace', path: [twin], value: kept })
      continue
    }
    if (next <= source) {
      for (next = source, place = -1; place < 0;) {
        if (++next === my.items.size) place = items.size
        else if (my.anchorAt(next) >= 0) place = their.fateOf(my.anchorAt(next))
      }
    }
    ;(insertions.get(place) ?? insertions.set(place, []).get(place)!).push(value)
  }

  // From the back, so that no patch shifts the place of a later one.
  const places = [...new Set([...removals, ...insertions.keys()])].sort((a, b) => b - a)
  const reshapes = places.flatMap((at): Patch[] => [
    ...(removals.has(at) ? [{ op: 'remove', path: [at] } as const] : []),
    ...(insertions.get(at) ?? []).map((value, offset): Patch => ({
      op: 'add',
      path: [at + offset],
      value,
    })),
  ])
  return applyPatches(edited, [...replacements, ...reshapes])
}

/** Merges two versions of an array or a collection of items. An edit follows its item. */
export function mergeSequences(versions: Fork): unknown {
  const { base, mine, theirs, myPatches, theirPatches, rules, path } = versions
  // The usual case of two tabs at work on different rows needs no look at any item.
  const apart = areApart(versions) ? myPatches : writesToOtherCells(versions)
  if (apart) return applyPatches(theirs, apart)

  const before = contentsOf(base)!
  const my = new Trace(before, mine, myPatches, rules.options)
  const their = new Trace(before, theirs, theirPatches, rules.options)
  const fork = { ...versions, before, my, their }
  const inTheirShape = (reportLost: boolean) =>
    applyPatches(theirs, carryEdits(fork, their, my, reportLost))
  const inMyShape = (reportLost: boolean) =>
    applyPatches(mine, carryEdits(fork, my, their, reportLost))

  if (!my.reshaped) return inTheirShape(true)
  if (!their.reshaped && rules.winner === 'mine') return inMyShape(true)
  if (equal(mine, theirs, rules.options)) return theirs
  if (rules.interleave) return interleave(fork, inTheirShape(true))
  const kept = inMyShape(false)
  if (!equal(kept, theirs, rules.options)) rules.conflicts.push({ path, kept, lost: theirs })
  return kept
}
