import { checkCallback } from './checks'
import { baseOf, type DraftAccess } from './draft-access'
import { isObject } from './plain'
import type { Collection } from './protocol'

type Access = DraftAccess<Collection>
type Visit = (item: unknown, index: number, collection: unknown) => unknown

/** The methods that the rules below call, where the class has a method of the same name. */
type Sequence = Collection & {
  map(visit: Visit): unknown
  filter(visit: Visit): unknown
  push(...items: unknown[]): unknown
  replace(index: number, item: unknown): unknown
  indexOf(item: unknown, from?: number): number
  includes(item: unknown, from?: number): boolean
}

/** Yields the draft of each item that is there at the start, whatever is edited on the way. */
export function* draftItems(access: Access): Generator<unknown, undefined> {
  const { size } = access.peek()
  let next = 0
  let held: unknown[] | undefined
  const unhook = access.beforeEdit(() => {
    held = []
    // In ascending order, which is the only one that a linked list reads in linear time.
    for (let index = next; index < size; index++) held.push(access.child(index))
    held.reverse()
  })
  try {
    while (next++ < size) yield held ? held.pop() : access.child(next - 1)
  } finally {
    unhook()
  }
}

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

/** Draft methods that fit every sequence. */
export const sequenceDraftMethods = {
  [Symbol.iterator]: draftItems,
  values: draftItems,
  *entries(access: Access) {
    let index = 0
    for (const item of draftItems(access)) yield [index++, item]
  },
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
  map(access: Access, visit: Visit) {
    checkCallback(visit)
    const items = access.peek() as Sequence
    return items.map((_, index) => visit(access.child(index), index, access.draft))
  },
  filter(access: Access, test: Visit) {
    checkCallback(test)
    const picked: number[] = []
    const result = (access.read() as Sequence).filter(
      (item, index) => test(item, index, access.draft) && picked.push(index),
    )
    return access.derive(result, (index: number) => access.child(picked[index]), [], true)
  },
  indexOf(access: Access, item: unknown, from?: number) {
    const index = (access.read() as Sequence).indexOf(item, from)
    return index < 0 ? indexByOriginal(access, item, from) : index
  },
  includes: (access: Access, item: unknown, from?: number) =>
    (access.read() as Sequence).includes(item, from) || indexByOriginal(access, item, from) >= 0,
  push: (access: Access, ...items: unknown[]) =>
    (access.writeAt(access.peek().size, items) as Sequence).push(...items),
  replace: (access: Access, index: number, item: unknown) =>
    (access.writeAt(index, [item]) as Sequence).replace(index, item),
}
