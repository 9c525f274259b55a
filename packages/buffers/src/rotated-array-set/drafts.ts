import { readItems, type DraftAccess, type DraftRules } from '@varve/collections/protocol'
import type { RotatedArraySet } from './rotated-array-set'

type AnySet = RotatedArraySet<unknown>
type Access = DraftAccess<AnySet>

const reading = (name: 'has' | 'get' | 'rank') => (access: Access, member: unknown) =>
  access.peek()[name](access.keyFor(member))

const editing = (name: 'delete' | 'take' | 'splitOff') => (access: Access, member: unknown) =>
  access.write()[name](access.keyFor(member))

// A member decides its own place, so it is never drafted, and a draft stands for its present value.
export const setDrafts: DraftRules<AnySet> = {
  edits: 'truncate clear',
  bulkEdits: 'append',
  methods: {
    has: reading('has'),
    get: reading('get'),
    rank: reading('rank'),
    delete: editing('delete'),
    take: editing('take'),
    splitOff: editing('splitOff'),
    add(access: Access, member: unknown) {
      const key = access.keyFor(member)
      return access.write([key]).add(key)
    },
    extend(access: Access, members: Iterable<unknown>) {
      const keys = readItems('RotatedArraySet.extend', members).map((item) => access.keyFor(item))
      access.write(keys).extend(keys)
    },
  },
}
