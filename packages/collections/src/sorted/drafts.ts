import { TreeIterator } from '../btree/iterate'
import type { Members } from '../keyed/algebra'
import { tableOf } from '../keyed/collection'
import {
  mapDrafts,
  setDrafts,
  withOwnMembers,
  type MapAccess,
  type SetAccess,
} from '../keyed/drafts'
import { deriveMap } from '../keyed/link'
import { share } from '../keyed/table'
import { iterateKeys, showEntry } from '../protocol/keyed-drafts'
import type { Bounds } from '../protocol/order'
import { rangeOf, splitAt } from './operations'
import type { SortedSet } from './sorted-set'

export const sortedMapDrafts = () =>
  mapDrafts({
    reversed: (access: MapAccess) =>
      iterateKeys(access, showEntry, new TreeIterator(share(tableOf(access.peek())), 'keys', true)),
    range: (access: MapAccess, bounds: Bounds<unknown>) =>
      deriveMap(access, (contents) => rangeOf(contents, bounds)),
    split: (access: MapAccess, key: unknown) =>
      splitAt(access.read(), key).map((part) => deriveMap(access, () => part)),
  })

export const sortedSetDrafts = () =>
  setDrafts({
    append(access: SetAccess, other: Members<unknown>) {
      const members = withOwnMembers(access, other)
      access.fresh = true
      return (access.write() as SortedSet<unknown>).append(members)
    },
  })
