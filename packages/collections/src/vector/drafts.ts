import { baseOf, type DraftRules } from '../protocol/draft-access'
import type { Compare } from '../protocol/order'
import { isObject } from '../protocol/plain'
import {
  commonDraftMethods,
  concatDrafts,
  onDraft,
  select,
  selectPart,
  type Test,
} from './sequence-drafts'
import type { ImmutableVector } from './vector'

export const NAME = 'ImmutableVector'

/** The indexes of the items in sorted order. Array's rules put -1, for each `undefined`, last. */
const sortedOrder = (items: ImmutableVector<unknown>, compare?: Compare) =>
  items
    .map((item, index) => (item === undefined ? item : { item, index, toString: () => `${item}` }))
    .sort(typeof compare === 'function' ? (a, b) => compare(a!.item, b!.item) : compare)
    .map((box) => box?.index ?? -1)

export const vectorDrafts: DraftRules<ImmutableVector<unknown>> = {
  edits: 'pop unshift shift insert remove splice move swap truncate reverse clear',
  bulkEdits: 'append',
  inherited: 'isEmpty at first last some every keys update slice with toSpliced flatMap toJSON',
  methods: {
    ...commonDraftMethods,
    findLastIndex: (access, test: Test) => access.read().findLastIndex(onDraft(access, test)),
    findLast: (access, test: Test) => access.child(access.draft.findLastIndex(test)),
    lastIndexOf: (access, item: unknown, from?: number) =>
      access.read().map(baseOf).lastIndexOf(baseOf(item), from),
    // These two run their callback before `write`. It may read the draft, and the item drafts that
    // it makes follow their items only from the next `write` on.
    retain(access, test: Test) {
      const passes = access.read().map(onDraft(access, test))
      return access.write().retain((_, index) => passes.get(index))
    },
    sort(access, compare?: Compare) {
      const order = sortedOrder(access.read(), compare)
      const handle = access.write()
      const sorted = order.map((index) => handle.get(index))
      return handle.clear().append(sorted)
    },
    range: (access, start: number, end?: number) =>
      selectPart(access, access.read().range(start, end), start),
    join: (access, other?: string) =>
      isObject(other) ? concatDrafts(access, other) : access.read().join(other),
    toReversed(access) {
      const result = access.read().toReversed()
      return select(access, result, (index) => result.size - 1 - index)
    },
    toSorted(access, compare?: Compare) {
      const order = sortedOrder(access.read(), compare)
      const items = access.read()
      return select(
        access,
        order.map((index) => items.get(index)),
        (index) => order.get(index),
      )
    },
  },
}
