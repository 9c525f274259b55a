import {
  accessOf,
  checkDepth,
  draftItems,
  isObject,
  isOpaque,
  isRecord,
  protocolOf,
  sequenceDraftMethods,
  type DraftAccess,
  type DraftRules,
} from '@varve/collections/protocol'
import { backingOf } from '../buffer/buffer-base'
import type { MinStack } from './min-stack'
import type { Minima } from './minima'

type Access = DraftAccess<MinStack<unknown>>

/** Whether a draft may be somewhere in a value, so that the value can change without being written. */
function holdsDraft(value: unknown, seen = new Set<object>(), depth = 0): boolean {
  if (!isObject(value) || isOpaque(value) || seen.has(value)) return false
  // Searching a collection would cost its size, so it counts as holding one.
  if (accessOf(value) || protocolOf(value) || value instanceof Map || value instanceof Set)
    return true
  checkDepth(depth)
  seen.add(value)
  const parts = Array.isArray(value) || isRecord(value) ? Object.values(value) : []
  return parts.some((part) => holdsDraft(part, seen, depth + 1))
}

// Index 0 is the top, so a push moves every item and cannot use the rule for other sequences.
export const minStackDrafts: DraftRules<MinStack<unknown>> = {
  edits: 'clear',
  bulkEdits: 'cloneFrom',
  inherited: 'isEmpty iter toJSON',
  methods: {
    [Symbol.iterator]: draftItems,
    toArray: sequenceDraftMethods.toArray,
    peek: (access: Access) => access.child(0),
    getMin: (access: Access) =>
      access.child((backingOf(access.read()) as Minima<unknown>).indexOfMin()),
    push(access: Access, ...items: unknown[]) {
      const changeable = items.map((item) => isObject(item) && holdsDraft(item))
      access.write(items).push(...items)
      // The stack compares its drafts afresh each time, so these items are made drafts.
      changeable.reverse().forEach((needsDraft, index) => needsDraft && access.child(index))
    },
    pop(access: Access) {
      const item = access.child(0)
      access.write().pop()
      return item
    },
  },
}
