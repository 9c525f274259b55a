import type { Compare } from '../protocol/order'
import { pushChildren } from './iterate'
import { childAt, type Node } from './node'

/** Told of two entries that differ, or of one with no counterpart. Returns true to stop. */
export type Differ = (a: Node | undefined, atA: number, b: Node | undefined, atB: number) => boolean

/** Pairs entries by position, for trees of one size. */
export const byPosition: Compare = () => 0

const isSameEntry = (a: Node, atA: number, b: Node, atB: number) =>
  Object.is(a.items[atA], b.items[atB]) && Object.is(a.keys[atA], b.keys[atB])

function linesUp(a: Node, b: Node): boolean {
  if (a.sortKeys !== b.sortKeys) return false
  for (let at = 0; a.height && at < a.items.length; at++) {
    if (a.items[at] !== b.items[at] && childAt(a, at).size !== childAt(b, at).size) return false
  }
  return true
}

function mergeWalk(rootA: Node, rootB: Node, order: Compare, differ: Differ): boolean {
  const stackA = rootA.size ? [rootA] : []
  const stackB = rootB.size ? [rootB] : []
  // Offsets into the leaves on top of the stacks; 0 while a branch is on top.
  let atA = 0
  let atB = 0
  while (stackA.length || stackB.length) {
    let a = stackA.at(-1)
    let b = stackB.at(-1)
    if (a === b && atA === atB) {
      stackA.pop()
      stackB.pop()
      atA = atB = 0
      continue
    }
    // The side that is ahead waits unopened, since its next node may yet turn out to be shared.
    const lead = a && b ? order(a.sortKeys[atA], b.sortKeys[atB]) : 0
    if (lead < 0) b = undefined
    if (lead > 0) a = undefined
    const height = Math.max(a?.height ?? 0, b?.height ?? 0)
    if (height) {
      if (a?.height === height) pushChildren(stackA, stackA.pop()!)
      if (b?.height === height) pushChildren(stackB, stackB.pop()!)
      continue
    }
    if (!(a && b && isSameEntry(a, atA, b, atB)) && differ(a, atA, b, atB)) return true
    if (a && !(atA = (atA + 1) % a.size)) stackA.pop()
    if (b && !(atB = (atB + 1) % b.size)) stackB.pop()
  }
  return false
}

/**
 * Pairs the entries of two trees by the `order` of their sort keys, and calls `differ` wherever they
 * are not the very same. Skips shared nodes. Returns whether it was stopped.
 */
export function someDifference(a: Node, b: Node, order: Compare, differ: Differ): boolean {
  if (a === b) return false
  // Replacing values keeps every node's sort keys, and then the items pair up with no comparing.
  if (!linesUp(a, b)) return mergeWalk(a, b, order, differ)
  for (let at = 0; at < a.items.length; at++) {
    const stopped = a.height
      ? a.items[at] !== b.items[at] && someDifference(childAt(a, at), childAt(b, at), order, differ)
      : !isSameEntry(a, at, b, at) && differ(a, at, b, at)
    if (stopped) return true
  }
  return false
}
