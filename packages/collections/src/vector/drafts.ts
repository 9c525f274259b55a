import { baseOf, type DraftRules } from '../protocol/draft-access'
import { isObject } from '../protocol/plain'
import { commonDraftMethods, concatDrafts, onDraft, select, type Test } from './sequence-drafts'
import type { ImmutableVector } from './vector'

export const NAME = 'ImmutableVector'

export const vectorDrafts: DraftRules<ImmutableVector<unknown>> = {
  edits: 'pop unshift shift insert remove splice move swap truncate sort reverse clear',
  bulkEdits: 'append',
  inherited: 'isEmpty at first last some every keys update slice toJSON',
  methods: {
    ...commonDraftMethods,
    findLastIndex: (access, test: Test) => access.read().findLastIndex(onDraft(access, test)),
    findLast: (access, test: Test) => access.child(access.draft.findLastIndex(test)),
    lastIndexOf: (access, item: unknown, from?: number) =>
      access.read().map(baseOf).lastIndexOf(baseOf(item), from),
    retain: (access, test: Test) => access.write().retain(onDraft(access, test)),
    range: (access, start: number, end?: number) =>
      select(access, access.read().range(start, end), (index) => start + index),
    join: (access, other?: string) =>
      isObject(other) ? concatDrafts(access, other) : access.read().join(other),
    toReversed(access) {
      const result = access.read().toReversed()
      return select(access, result, (index) => result.size - 1 - index)
    },
    toSorted(access, compare?: (a: unknown, b: unknown) => number) {
      // Boxes remember where each item was, and sort as the item would.
      const boxes = access
        .read()
        .map((item, index) =>
          item === undefined ? item : { item, index, toString: () => `${item}` },
        )
        .sort(compare && ((a, b) => compare(a!.item, b!.item)))
      return select(
        access,
        boxes.map((box) => box?.item),
        (index) => boxes.get(index)?.index,
      )
    },
  },
}
