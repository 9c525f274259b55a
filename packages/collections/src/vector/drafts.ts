import { sortOn } from '../protocol/callbacks'
import { checkCallback } from '../protocol/checks'
import { baseOf, type DraftAccess, type DraftRules } from '../protocol/draft-access'
import type { Compare } from '../protocol/order'
import { isObject } from '../protocol/plain'
import { onDraft, pushOnDraft } from '../protocol/sequence-drafts'
import { rearrange, spliceDraft } from '../protocol/sequence-link'
import { pickSlots, sliceSlots, spliceSlots, type Slots } from '../protocol/slots'
import { clampIndex, spliceAll } from '../protocol/spread'
import { REFILL } from './sequence'
import { commonDraftMethods, concatDrafts, draftPart, type Test } from './sequence-drafts'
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

function splice(access: Access, args: unknown[]) {
  const { size } = access.peek()
  const start = clampIndex(args[0] as number, size)
  return spliceDraft(access, start, (handle) => spliceAll(handle, size, args), args.slice(2))
}

/**
 * A derivation that makes one edit to a slice of the draft. That must not count as a write, or a
 * recipe that returns the result and does not assign it would pass in silence.
 */
const editingASlice =
  (name: 'with' | 'toSorted' | 'toReversed') =>
  (access: Access, ...args: unknown[]): unknown => {
    const result = (access.base[name] as (...args: unknown[]) => Vector).apply(access.draft, args)
    access.scope.writes--
    return result
  }

export const vectorDrafts: DraftRules<Vector> = {
  inherited:
    'isEmpty at first last some every findLast keys update shift move truncate clear slice toSpliced flatMap toJSON',
  variadic: {
    push: pushOnDraft,
    unshift: (access, items: unknown[]) => splice(access, [0, 0, ...items]),
    splice,
    concat: concatDrafts,
  },
  methods: {
    ...commonDraftMethods,
    pop: (access) => spliceDraft(access, access.peek().size - 1, (handle) => handle.pop()),
    remove: (access, index: number) => spliceDraft(access, index, (handle) => handle.remove(index)),
    insert: (access, index: number, item: unknown) =>
      spliceDraft(access, index, (handle) => handle.insert(index, item), [item]),
    append(access, items: Iterable<unknown>) {
      access.fresh = true
      return access.writeAt(access.peek().size).append(items)
    },
    swap: (access, a: number, b: number) =>
      rearrange(
        access,
        (handle) => handle.swap(a, b),
        (slots) => {
          const put = (into: Slots, from: number, to: number) =>
            spliceSlots(into, to, 1, sliceSlots(slots, from, from + 1))
          return put(put(slots, a, b), b, a)
        },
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
      const sort = (handle: Vector) => handle[REFILL](order.map((index) => handle.get(index)))
      return rearrange(access, sort, (slots) => pickSlots(slots, order))
    },
    findLastIndex: (access, test: Test) => access.read().findLastIndex(onDraft(access, test)),
    lastIndexOf: (access, item: unknown, from?: number) =>
      access.read().map(baseOf).lastIndexOf(baseOf(item), from),
    range: (access, start: number, end?: number) =>
      draftPart(access, start, (items) => items.range(start, end)),
    join: (access, other?: string) =>
      isObject(other) ? concatDrafts(access, [other]) : access.read().join(other),
    with: /* @__PURE__ */ editingASlice('with'),
    toSorted: /* @__PURE__ */ editingASlice('toSorted'),
    toReversed: /* @__PURE__ */ editingASlice('toReversed'),
  },
}
