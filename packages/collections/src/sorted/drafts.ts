import { TreeIterator } from '../btree/iterate'
import { readKey, select } from '../btree/position'
import { operand } from '../keyed/algebra'
import { tableOf } from '../keyed/collection'
import { draftPart, mapDrafts, setDrafts, type MapAccess, type SetAccess } from '../keyed/drafts'
import { share } from '../keyed/table'
import { draftEntries } from '../protocol/keyed-drafts'
import type { Bounds } from '../protocol/order'
import { rangeOf, splitAt } from './operations'
import type { SortedSet } from './sorted-set'

function entryAt(access: MapAccess, position: number) {
  return select(tableOf(access.peek()).root, position, (leaf, offset) => {
    const key = readKey(leaf, offset)
    return [key, access.child(key)]
  })
}

export const sortedMapDrafts = () =>
  mapDrafts({
    rank: (access: MapAccess, key: unknown) => tableOf(access.peek()).rank(key),
    select: entryAt,
    first: (access: MapAccess) => entryAt(access, 0),
    last: (access: MapAccess) => entryAt(access, access.peek().size - 1),
    reversed: (access: MapAccess) =>
      draftEntries(access, new TreeIterator(share(tableOf(access.peek())), 'keys', true)),
    range: (access: MapAccess, bounds: Bounds<unknown>) =>
      draftPart(access, rangeOf(access.read(), bounds)),
    split: (access: MapAccess, key: unknown) =>
      splitAt(access.read(), key).map((part) => draftPart(access, part)),
  })

export const sortedSetDrafts = () =>
  setDrafts({
    append(access: SetAccess, other: unknown) {
      const members = [...operand(access.peek(), 'append', other)].map((m) => access.keyFor(m))
      return (access.write(members) as SortedSet<unknown>).append(members)
    },
  })
