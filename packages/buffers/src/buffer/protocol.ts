import { suffices, type Protocol, type Resolve, type Settled } from '@varve/collections/protocol'
import { backingOf, markSealed, matches, sealOf, writable, type BufferBase } from './buffer-base'
import { isIndex } from './checks'

type AnyBuffer = BufferBase<unknown>

const edit = <B extends AnyBuffer>(buffer: B) => buffer.clone() as B

function seal<B extends AnyBuffer>(buffer: B, level: Settled, resolve?: Resolve): B {
  const sealedAt = sealOf(buffer)
  if (sealedAt !== undefined && suffices(sealedAt, level)) return buffer
  const clone = edit(buffer)
  let replaced = false
  if (resolve) {
    const source = backingOf(clone)
    for (const [start, end] of source.unsettled(level)) {
      for (let index = start; index < end; index++) {
        const item = source.at(index)
        const resolved = resolve(item)
        if (Object.is(item, resolved)) continue
        writable(clone, index, index + 1).put(index, resolved)
        replaced = true
      }
    }
  }
  backingOf(clone).settle(level, !!resolve, replaced)
  const result = sealedAt === undefined || replaced ? clone : buffer
  markSealed(result, level)
  return result
}

/** The part of the protocol that is the same for every buffer. */
export const bufferProtocol = {
  edit,
  seal,
  same: (a, b) =>
    backingOf(a).order === backingOf(b).order && matches(backingOf(a), backingOf(b), Object.is),
  chunks: (buffer, other) =>
    backingOf(buffer) === backingOf(other) ? [] : backingOf(buffer).chunks(),
} satisfies Partial<Protocol<AnyBuffer>>

/** The protocol of a buffer whose keys are positions in the order of iteration. */
export const sequenceProtocol = {
  ...bufferProtocol,
  kind: 'sequence',
  has: (buffer, key) => isIndex(key, buffer.size),
  get: (buffer, key) => (isIndex(key, buffer.size) ? backingOf(buffer).at(key) : undefined),
  set: (handle, key: number, value) => writable(handle, key, key + 1).put(key, value),
  insert: (handle, key: number, value) => writable(handle, key, key, 1).insert(key, value),
  remove: (handle, key: number) => void writable(handle, key, key + 1).remove(key),
} satisfies Partial<Protocol<AnyBuffer>>
