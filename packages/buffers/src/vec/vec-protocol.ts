import {
  indexOfOriginal,
  sequenceDraftMethods,
  type DraftAccess,
  type DraftRules,
} from '@varve/collections/protocol'
import { sequenceProtocol } from '../buffer/protocol'
import { checkRange, type VecBase } from './vec-base'

type Access = DraftAccess<VecBase<unknown>>

// An item that leaves is drafted first: the caller may write to it, and old states still hold it.
export const vecDrafts: DraftRules<VecBase<unknown>> = {
  edits: 'insert swap truncate clear reverse sort sortUnstable reserve reserveExact shrinkToFit',
  bulkEdits: 'extend append',
  inherited: 'isEmpty iter toJSON getMut iterMut',
  methods: {
    ...sequenceDraftMethods,
    capacity: (access: Access) => access.peek().capacity(),
    contains: (access: Access, item: unknown) =>
      access.read().contains(item) || indexOfOriginal(access.read(), item) >= 0,
    pop(access: Access) {
      const item = access.child(access.peek().size - 1)
      access.write().pop()
      return item
    },
    remove(access: Access, index: number) {
      const item = access.child(index)
      access.write().remove(index)
      return item
    },
    drain(access: Access, start = 0, end: number = access.peek().size) {
      checkRange(access.peek(), 'drain', start, end)
      const items = Array.from({ length: end - start }, (_, offset) => access.child(start + offset))
      access.write().drain(start, end)
      return items
    },
  },
}

export const vecProtocol = { ...sequenceProtocol, drafts: vecDrafts }
