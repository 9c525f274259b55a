import { expect } from 'vitest'
import { MinStack, RotatedArraySet, RotatedVec, SegVec, TinyVec } from 'varve/buffers'

export const vectors = [
  { name: 'RotatedVec', from: (items) => RotatedVec.from(items) },
  { name: 'SegVec', from: (items) => SegVec.from(items) },
  ...[0, 3, 9, 16].map((inline) => ({
    name: `TinyVec of ${inline}`,
    from: (items) => TinyVec.from(items, inline),
  })),
]

/** Every buffer. `from` takes rising numbers and gives a buffer that iterates in that order. */
export const buffers = [
  ...vectors.map((kind) => ({ ...kind, add: (vec, item) => vec.push(item) })),
  {
    name: 'RotatedArraySet',
    from: (items) => RotatedArraySet.from(items),
    add: (set, member) => set.add(member),
  },
  {
    name: 'MinStack',
    from: (items) => MinStack.from([...items].reverse()),
    add: (stack, item) => stack.push(item),
  },
]

export const upTo = (count) => Array.from({ length: count }, (_, index) => index)

export const expectCode = (run, code, message = /./) =>
  expect(run).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }))
