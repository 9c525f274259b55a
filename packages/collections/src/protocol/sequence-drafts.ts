import { predicateOn, type Predicate } from './callbacks'
import { checkCallback } from './checks'
import { baseOf, type DraftAccess } from './draft-access'
import { DraftIterator } from './draft-iterator'
import { isObject } from './plain'
import type { Collection } from './protocol'
import { inRuns } from './spread'

type Access = DraftAccess<Collection>
type Visit = (item: unknown, index: number, collection: unknown) => unknown

/** The methods that the rules below call, where the class has a method of the same name. */
type Sequence = Collection & {
  push(...items: unknown[]): unknown
  replace(index: number, item: unknown): unknown
  indexOf(item: unknown, from?: number): number
  includes(item: unknown, from?: number): boolean
}

export const draftItems = (access: Access): IterableIterator<unknown> => new DraftIterator(access)

/** A predicate for a walk over `read()`. Its third argument is the draft, not the handle behind it. */
export const onDraft = <K>(access: DraftAccess, test: Predicate<K>) =>
  predicateOn(access, checkCallback(test))

/** Finds an object given its original or its draft, in items that may be either. */
export function indexOfOriginal(items: Iterable<unknown>, item: unknown, from = 0): number {
  if (isObject(item)) {
    const original = baseOf(item)
    let index = 0
    for (const candidate of items) {
      if (index >= from && baseOf(candidate) === original) return index
      index++
    }
  }
  return -1
}

const indexByOriginal = (access: Access, item: unknown, from = 0) =>
  indexOfOriginal(access.read(), item, from < 0 ? from + access.peek().size : from)

export function pushOnDraft(access: Access, items: unknown[]) {
  const handle = access.writeAt(access.peek().size, items) as Sequence
  return items.length === 1 ? handle.push(items[0]) : inRuns(items, (run) => handle.push(...run))
}

/** Draft methods that fit every sequence. */
export const sequenceDraftMethods = {
  [Symbol.iterator]: draftItems,
  values: draftItems,
  entries: (access: Access) => new DraftIterator(access, true),
  get: (access: Access, index: number) => access.child(index),
  toArray: (access: Access) => [...draftItems(access)],
  forEach(access: Access, visit: Visit) {
    checkCallback(visit)
    let index = 0
    for (const item of draftItems(access)) visit(item, index++, access.draft)
  },
  reduce(access: Access, reducer: (...args: unknown[]) => unknown, ...initial: [unknown]) {
    checkCallback(reducer)
    return [...draftItems(access)].reduce(
      (total, item, index) => reducer(total, item, index, access.draft),
      ...initial,
    )
  },
  indexOf(access: Access, item: unknown, from?: number) {
    const index = (access.read() as Sequence).indexOf(item, from)
    return index < 0 ? indexByOriginal(access, item, from) : index
  },
  includes: (access: Access, item: unknown, from?: number) =>
    (access.read() as Sequence).includes(item, from) || indexByOriginal(access, item, from) >= 0,
  replace: (access: Access, index: number, item: unknown) =>
    (access.writeAt(index, [item]) as Sequence).replace(index, item),
}
