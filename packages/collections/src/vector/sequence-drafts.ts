import { checkCallback } from '../input/checks'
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

const checked =
  (name: 'forEach' | 'map' | 'filter' | 'reduce') =>
  (access: Access, callback: never, ...rest: [unknown]) =>
    sequenceDraftMethods[name](access, checkCallback(callback), ...rest)

/** The draft methods that vectors and lists share. */
export const commonDraftMethods = {
  ...sequenceDraftMethods,
  findIndex: (access: Access, test: Test) => access.read().findIndex(onDraft(access, test)),
  find: (access: Access, test: Test) => access.child(access.draft.findIndex(test)),
  concat: concatDrafts,
  forEach: /* @__PURE__ */ checked('forEach'),
  map: /* @__PURE__ */ checked('map'),
  filter: /* @__PURE__ */ checked('filter'),
  reduce: /* @__PURE__ */ checked('reduce'),
}
