import {
  accessOf,
  checkDepth,
  draftItems,
  hasTag,
  isObject,
  isOpaque,
  isRecord,
  protocolOf,
  sequenceDraftMethods,
  spliceDraft,
  type DraftAccess,
  type DraftRules,
} from '@varve/collections/protocol'
import { backingOf } from '../buffer/buffer-base'
import type { MinStack } from './min-stack'
import type { Minima } from './minima'
import { pushAll } from './push'

type Access = DraftAccess<MinStack<unknown>>

/** Whether a draft may be somewhere in a value, so that the value can change without being written. */
function holdsDraft(value: unknown, seen = new Set<object>(), depth = 0): boolean {
  if (!isObject(value) || isOpaque(value) || seen.has(value)) return false
  // Searching a collection would cost its size, so it counts as holding one.
  if (accessOf(value) || protocolOf(value) || hasTag(value, 'Map', 'Set')) return true
  checkDepth(depth)
  seen.add(value)
  const parts = Array.isArray(value) || isRecord(value) ? Object.values(value) : []
  return parts.some((part) => holdsDraft(part, seen, depth + 1))
}

function push(access: Access, items: unknown[]) {
  const changeable = items.map((item) => isObject(item) && holdsDraft(item))
  spliceDraft(access, 0, (stack) => pushAll(stack, items), items)
  // The stack compares its drafts afresh each time, so these items are made drafts.
  changeable.reverse().forEach((needsDraft, index) => needsDraft && access.child(index))
}

// Index 0 is the top, so a push moves every item and cannot use the rule for other sequences.
export const minStackDrafts: DraftRules<MinStack<unknown>> = {
  edits: 'clear',
  bulkEdits: 'cloneFrom',
  inherited: 'isEmpty iter toJSON',
  variadic: { push },
  methods: {
    [Symbol.iterator]: draftItems,
    toArray: sequenceDraftMethods.toArray,
    peek: (access: Access) => access.child(0),
    getMin: (access: Access) =>
      access.child((backingOf(access.read()) as Minima<unknown>).indexOfMin()),
    pop(access: Access) {
      const item = access.child(0)
      spliceDraft(access, 0, (stack) => stack.pop())
      return item
    },
  },
}
