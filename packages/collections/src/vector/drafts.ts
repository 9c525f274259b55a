import { sortOn } from '../protocol/callbacks'
import { checkCallback } from '../protocol/checks'
import { baseOf, type DraftAccess, type DraftRules } from '../protocol/draft-access'
import type { Compare } from '../protocol/order'
import { isObject } from '../protocol/plain'
import { onDraft, pushOnDraft } from '../protocol/sequence-drafts'
import { derive, linkOf, rearrange, spliceDraft } from '../protocol/sequence-link'
import { NO_SLOTS, pickSlots, sliceSlots, spliceSlots, type Slots } from '../protocol/slots'
import { clampIndex, spliceAll } from '../protocol/spread'
import { REFILL } from './sequence'
import {
  commonDraftMethods,
  concatDrafts,
  draftPart,
  reversedIndexes,
  type Test,
} from './sequence-drafts'
import type { ImmutableVector } from './vector'

export const NAME = 'ImmutableVector'

type Vector = ImmutableVector<unknown>
type Access = DraftAccess<Vector>

/** The indexes of the items in sorted order. Array's rules put -1, for each `undefined`, last. */
function sortedOrder(access: Access, compare?: Compare) {
  if (compare !== undefined) checkCallback(compare)
  return sortOn(access, () =>
    access
      .read()
      .toArray()
      .map((item, index) =>
        item === undefined ? item : { item, index, toString: () => `${item}` },
      )
      .sort(compare && ((a, b) => compare(a!.item, b!.item)))
      .map((box) => box?.index ?? -1),
  )
}

const itemsAt = (items: Vector, indexes: number[]) => indexes.map((index) => items.get(index))

/** Drafts a vector of the items at these indexes. */
function draftOfItems(access: Access, indexes: number[]) {
  const slots = pickSlots(linkOf(access).slots(), indexes)
  const items = access.peek().snapshot()
  return derive(access, items[REFILL](itemsAt(items, indexes)), slots).draft
}

const slotOf = (slots: Slots, index: number) => sliceSlots(slots, index, index + 1)

function splice(access: Access, args: unknown[]) {
  const { size } = access.peek()
  const start = clampIndex(args[0] as number, size)
  return spliceDraft(access, start, (handle) => spliceAll(handle, size, args), args.slice(2))
}

export const vectorDrafts: DraftRules<Vector> = {
  inherited: 'isEmpty at first last some every keys update slice with toSpliced flatMap toJSON',
  variadic: {
    push: pushOnDraft,
    unshift: (access, items: unknown[]) => splice(access, [0, 0, ...items]),
    splice,
    concat: concatDrafts,
  },
  methods: {
    ...commonDraftMethods,
    pop: (access) => spliceDraft(access, access.peek().size - 1, (handle) => handle.pop()),
    shift: (access) => spliceDraft(access, 0, (handle) => handle.shift()),
    clear: (access) => spliceDraft(access, 0, (handle) => handle.clear()),
    truncate: (access, size: number) =>
      spliceDraft(access, size, (handle) => handle.truncate(size)),
    remove: (access, index: number) => spliceDraft(access, index, (handle) => handle.remove(index)),
    insert: (access, index: number, item: unknown) =>
      spliceDraft(access, index, (handle) => handle.insert(index, item), [item]),
    append(access, items: Iterable<unknown>) {
      access.fresh = true
      return access.writeAt(access.peek().size).append(items)
    },
    move: (access, from: number, to: number) =>
      rearrange(
        access,
        (handle) => handle.move(from, to),
        (slots) => spliceSlots(spliceSlots(slots, from, 1, NO_SLOTS), to, 0, slotOf(slots, from)),
      ),
    swap: (access, a: number, b: number) =>
      rearrange(
        access,
        (handle) => handle.swap(a, b),
        (slots) => spliceSlots(spliceSlots(slots, a, 1, slotOf(slots, b)), b, 1, slotOf(slots, a)),
      ),
    // These two run their callback before the edit. It may read the draft, and the item drafts that
    // it makes follow their items only from the next `write` on.
    retain(access, test: Test) {
      const passes = access.read().map(onDraft(access, test))
      const kept: number[] = []
      return rearrange(
        access,
        (handle) => handle.retain((_, index) => passes.get(index) && kept.push(index)),
        (slots) => pickSlots(slots, kept),
      )
    },
    sort(access, compare?: Compare) {
      const order = sortedOrder(access, compare)
      const sort = (handle: Vector) => handle[REFILL](itemsAt(handle, order))
      return rearrange(access, sort, (slots) => pickSlots(slots, order))
    },
    findLastIndex: (access, test: Test) => access.read().findLastIndex(onDraft(access, test)),
    findLast: (access, test: Test) => access.child(access.draft.findLastIndex(test)),
    lastIndexOf: (access, item: unknown, from?: number) =>
      access.read().map(baseOf).lastIndexOf(baseOf(item), from),
    range: (access, start: number, end?: number) =>
      draftPart(access, start, (items) => items.range(start, end)),
    join: (access, other?: string) =>
      isObject(other) ? concatDrafts(access, [other]) : access.read().join(other),
    toReversed: (access) => draftOfItems(access, reversedIndexes(access.peek().size)),
    toSorted: (access, compare?: Compare) => draftOfItems(access, sortedOrder(access, compare)),
  },
}
