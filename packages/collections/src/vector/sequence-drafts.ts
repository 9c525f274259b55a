import { checkCallback } from '../protocol/checks'
import { accessOf, type DraftAccess } from '../protocol/draft-access'
import { protocolOf } from '../protocol/protocol'
import { sequenceDraftMethods } from '../protocol/sequence-drafts'
import { partOf, type Sequence, type Visitor } from './sequence'

type Access = DraftAccess<Sequence<unknown>>
export type Test = Visitor<unknown, unknown>

/** A predicate's third argument must be the draft: the handle behind it would give plain items. */
export function onDraft(access: Access, test: Test) {
  checkCallback(test)
  return (item: unknown, index: number) => test(item, index, access.draft)
}

/** Drafts a result that holds only this draft's items. `place` says where each came from. */
export const select = <S>(
  access: DraftAccess<unknown>,
  result: S,
  place: (index: number) => unknown,
) => access.derive(result, (index: number) => access.child(place(index)), [], true)

/** For each unedited draft of a part: the draft that holds its items, and where they start. */
const wholes = /* @__PURE__ */ new WeakMap<Access, [whole: Access, offset: number]>()

/**
 * Drafts `result`, which is this draft's items from `start` on, or the first of them. Parts of parts
 * all draw their item drafts from one hidden copy of the first, which nobody edits. Drawing each
 * from the one before would recurse, and an edit to the source would have to visit them all.
 */
export function selectPart<S>(access: Access, result: S, start: number): S {
  // A push calls no hook, and the hidden copy lacks what it has added.
  const outer = access.peek().size === access.base.size ? wholes.get(access) : undefined
  const whole = outer?.[0] ?? (accessOf(select(access, result, (index) => start + index)) as Access)
  const offset = outer ? outer[1] + start : 0
  const draft = select(whole, result, (index) => offset + index)
  const part = accessOf(draft) as Access
  wholes.set(part, [whole, offset])
  part.beforeEdit(() => wholes.delete(part))
  return draft
}

export function concatDrafts(access: Access, ...parts: unknown[]): unknown {
  const { name } = protocolOf(access.base)!
  const sources = [access.draft, ...parts].map((part) => {
    const items = partOf(part, name)
    const source = protocolOf(items) && accessOf<Sequence<unknown>>(items)
    const contents = source?.read() ?? (items as Sequence<unknown> | unknown[])
    return { source, contents, size: Array.isArray(contents) ? contents.length : contents.size }
  })
  const others = sources.slice(1)
  return access.derive(
    access.read().concat(...others.map(({ contents }) => contents)),
    (index: number) => {
      for (const { source, size } of sources) {
        if (index < size) return source?.child(index)
        index -= size
      }
    },
    others.flatMap(({ source }) => source ?? []),
  )
}

/** The draft methods that vectors and lists share. */
export const commonDraftMethods = {
  ...sequenceDraftMethods,
  findIndex: (access: Access, test: Test) => access.read().findIndex(onDraft(access, test)),
  find: (access: Access, test: Test) => access.child(access.draft.findIndex(test)),
  concat: concatDrafts,
}
