import type { DraftRules } from '../protocol/draft-access'
import { commonDraftMethods, selectPart } from '../vector/sequence-drafts'
import type { List } from './list'

export const NAME = 'List'

export const listDrafts: DraftRules<List<unknown>> = {
  edits: 'pushFront popFront reverse clear',
  inherited: 'isEmpty at some every keys toJSON',
  methods: {
    ...commonDraftMethods,
    head: (access) => access.child(0),
    tail: (access) => selectPart(access, access.read().tail(), 1),
  },
}
