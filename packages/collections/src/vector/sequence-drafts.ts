import { checkCallback } from '../protocol/checks'
import { accessOf, type DraftAccess } from '../protocol/draft-access'
import { protocolOf } from '../protocol/protocol'
import { draftItems, onDraft, sequenceDraftMethods } from '../protocol/sequence-drafts'
import { derive, linkOf, rearrange } from '../protocol/sequence-link'
import { joinSlots, NO_SLOTS, pickSlots, sliceSlots, type Slots } from '../protocol/slots'
import { partOf, type Sequence, type Visitor } from './sequence'

type Items = Sequence<unknown> & {
  map(transform: Test): Items
  filter(test: Test): Items
  reverse(): Items
  snapshot(): Items
}
type Access = DraftAccess<Items>
export type Test = Visitor<unknown, unknown>

/** Drafts the part that `cut` takes from the contents, which starts at `start`. O(log n). */
export function draftPart<C extends Items>(
  access: DraftAccess<C>,
  start: number,
  cut: (contents: C) => C,
): C {
  const slots = linkOf(access).slots()
  const part = cut(access.peek())
  return derive(access, part, sliceSlots(slots, start, start + part.size)).draft
}

export function concatDrafts(access: Access, parts: unknown[]): unknown {
  const { name } = protocolOf(access.base)!
  const link = linkOf(access)
  let slots: Slots = NO_SLOTS
  const [first, ...rest] = [access.draft, ...parts].map((part) => {
    const items = partOf(part, name) as Items | unknown[]
    const source = protocolOf(items) && accessOf<Items>(items)
    // Slots mean nothing outside their transaction.
    const isRelative = source?.scope === access.scope
    const size = Array.isArray(items) ? items.length : items.size
    slots = joinSlots(slots, isRelative ? linkOf(source).slots() : link.newSlots(size))
    return isRelative ? source.peek() : items
  })
  // One at a time, since there may be too many to spread.
  const joined = rest.reduce<Sequence<unknown>>(
    (before, items) => before.concat(items),
    (first as Items).snapshot(),
  )
  return derive(access, joined, slots, false).draft
}

function filter(access: Access, test: Test) {
  const passes = onDraft(access, test)
  const slots = linkOf(access).slots()
  const picked: number[] = []
  const result = access.read().filter((item, index) => passes(item, index) && picked.push(index))
  return derive(access, result, pickSlots(slots, picked)).draft
}

function map(access: Access, transform: Test) {
  checkCallback(transform)
  const items = draftItems(access)
  const result = access.peek().map((_, index) => transform(items.next().value, index, access.draft))
  items.return!()
  return result
}

/** The draft methods that vectors and lists share. */
export const commonDraftMethods = {
  ...sequenceDraftMethods,
  findIndex: (access: Access, test: Test) => access.read().findIndex(onDraft(access, test)),
  find: (access: Access, test: Test) => access.child(access.draft.findIndex(test)),
  filter,
  map,
  reverse: (access: Access) =>
    rearrange(
      access,
      (handle) => handle.reverse(),
      (slots) => pickSlots(slots, [...Array(slots.size).keys()].reverse()),
    ),
}
