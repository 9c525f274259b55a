import type { DraftRules } from '../protocol/draft-access'
import { spliceDraft } from '../protocol/sequence-link'
import { commonDraftMethods, concatDrafts, draftPart } from '../vector/sequence-drafts'
import type { List } from './list'

export const NAME = 'List'

export const listDrafts: DraftRules<List<unknown>> = {
  inherited: 'isEmpty at some every keys toJSON',
  variadic: { concat: concatDrafts },
  methods: {
    ...commonDraftMethods,
    head: (access) => access.child(0),
    tail: (access) => draftPart(access, 1, (items) => items.tail()),
    pushFront: (access, item: unknown) =>
      spliceDraft(access, 0, (handle) => handle.pushFront(item), [item]),
    popFront: (access) => spliceDraft(access, 0, (handle) => handle.popFront()),
    clear: (access) => spliceDraft(access, 0, (handle) => handle.clear()),
  },
}
