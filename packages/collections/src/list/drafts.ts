import { accessOf, type DraftAccess, type DraftRules } from '../protocol/draft-access'
import { commonDraftMethods, select } from '../vector/sequence-drafts'
import type { List } from './list'

export const NAME = 'List'

type Access = DraftAccess<List<unknown>>

/** For each unedited draft of a tail: the draft that holds its items, and where they start. */
const origins = /* @__PURE__ */ new WeakMap<Access, [whole: Access, offset: number]>()

/**
 * All tails of a walk draw their item drafts from one hidden copy that nobody edits. Drawing each
 * from the one before would recurse, and an edit to the list would have to visit every tail.
 */
function tail(access: Access): List<unknown> {
  const contents = access.read()
  const [whole, offset] = origins.get(access) ?? [
    accessOf(select(access, contents.snapshot(), (index) => index)) as Access,
    0,
  ]
  const draft = select(whole, contents.tail(), (index) => offset + 1 + index)
  const derived = accessOf(draft) as Access
  origins.set(derived, [whole, offset + 1])
  derived.beforeEdit(() => origins.delete(derived))
  return draft
}

export const listDrafts: DraftRules<List<unknown>> = {
  edits: 'pushFront popFront reverse clear',
  inherited: 'isEmpty at some every keys toJSON',
  methods: { ...commonDraftMethods, head: (access) => access.child(0), tail },
}
