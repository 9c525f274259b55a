import {
  indexOfOriginal,
  pushOnDraft,
  sequenceDraftMethods,
  sortOn,
  spliceDraft,
  type Compare,
  type DraftAccess,
  type DraftRules,
} from '@varve/collections/protocol'
import { sequenceProtocol } from '../buffer/protocol'
import { checkRange, rewrite, type VecBase } from './vec-base'

type Access = DraftAccess<VecBase<unknown>>

// A clone is sorted, because the comparator may read the draft and make drafts by index.
const sorting = (name: 'sort' | 'sortUnstable') => (access: Access, compare?: Compare) => {
  access.write()
  const sorted = sortOn(access, () => {
    const clone = access.read().clone() as VecBase<unknown>
    clone[name](compare)
    return clone.toArray()
  })
  rewrite(access.write(), 0, sorted)
}

// An item that leaves is drafted first: the caller may write to it, and old states still hold it.
export const vecDrafts: DraftRules<VecBase<unknown>> = {
  edits: 'swap reverse reserve reserveExact shrinkToFit',
  bulkEdits: 'extend append',
  inherited: 'isEmpty iter toJSON getMut iterMut',
  variadic: { push: pushOnDraft },
  methods: {
    ...sequenceDraftMethods,
    sort: sorting('sort'),
    sortUnstable: sorting('sortUnstable'),
    insert: (access: Access, index: number, item: unknown) =>
      spliceDraft(access, index, (vec) => vec.insert(index, item), [item]),
    truncate: (access: Access, size: number) =>
      spliceDraft(access, size, (vec) => vec.truncate(size)),
    clear: (access: Access) => spliceDraft(access, 0, (vec) => vec.clear()),
    capacity: (access: Access) => access.peek().capacity(),
    contains: (access: Access, item: unknown) =>
      access.read().contains(item) || indexOfOriginal(access.read(), item) >= 0,
    pop(access: Access) {
      const item = access.child(access.peek().size - 1)
      spliceDraft(access, access.peek().size - 1, (vec) => vec.pop())
      return item
    },
    remove(access: Access, index: number) {
      const item = access.child(index)
      spliceDraft(access, index, (vec) => vec.remove(index))
      return item
    },
    drain(access: Access, start = 0, end: number = access.peek().size) {
      checkRange(access.peek(), 'drain', start, end)
      const items = Array.from({ length: end - start }, (_, offset) => access.child(start + offset))
      spliceDraft(access, start, (vec) => vec.drain(start, end))
      return items
    },
  },
}

export const vecProtocol = { ...sequenceProtocol, drafts: vecDrafts }
