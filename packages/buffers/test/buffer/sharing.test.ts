import { describe, expect, it, vi } from 'vitest'
import { protocolOf } from '@varve/collections/protocol'
import { SegVec, TinyVec } from 'varve/buffers'
import { backingOf } from '../../src/buffer/buffer-base'
import { buffers, upTo, vectors } from '../kinds'

describe.each(buffers)('$name', ({ from, add }) => {
  it('shares with a clone until the first write, after which both write in place', () => {
    const buffer = from(upTo(50))
    const [shared, clone] = [backingOf(buffer), buffer.clone()]
    expect(backingOf(clone)).toBe(shared)
    add(buffer, 50)
    const copy = backingOf(buffer)
    expect(copy).not.toBe(shared)
    add(buffer, 51)
    add(clone, 52)
    expect(backingOf(buffer)).toBe(copy)
    expect(backingOf(clone)).toBe(shared)
  })

  it('writes in place after a loop, whether it ran to the end or not', () => {
    const buffer = from(upTo(50))
    const before = backingOf(buffer)
    const [first] = buffer
    add(buffer, first + [...buffer].length)
    expect(backingOf(buffer)).toBe(before)
  })

  it('is sealed by looking only at what is new', () => {
    const buffer = from(upTo(5000))
    const { seal } = protocolOf(buffer)
    const resolve = vi.fn((item) => item)
    const sealed = seal(buffer, 1, resolve)
    expect(resolve).toHaveBeenCalledTimes(5000)
    resolve.mockClear()
    expect(seal(sealed, 1, resolve)).toBe(sealed)
    expect(resolve).not.toHaveBeenCalled()
    add(buffer, 5000)
    seal(buffer, 1, resolve)
    expect(resolve).toHaveBeenCalledWith(5000)
    expect(resolve.mock.calls.length).toBeLessThanOrEqual(buffer instanceof SegVec ? 1024 : 1)
    resolve.mockClear()
    expect(seal(sealed, 2, resolve)).toBe(sealed)
    expect(resolve).toHaveBeenCalledTimes(5000)
  })

  it('is left as it is when sealing replaces an item', () => {
    const buffer = from([1, 2, 3])
    const sealed = protocolOf(buffer).seal(buffer, 1, (item) => (item === 3 ? 4 : item))
    expect([...buffer, ...sealed]).toEqual([1, 2, 3, 1, 2, 4])
  })
})

it('shares all but one page of a SegVec after a write', () => {
  const vec = SegVec.from(upTo(2 ** 15))
  const clone = vec.clone()
  clone.replace(20_000, -1)
  const { chunks, mismatches } = protocolOf(vec)
  const unshared = (ours, theirs) => ours.filter((chunk) => !theirs.includes(chunk))
  const [before, after] = [chunks(vec, clone), chunks(clone, vec)]
  expect(unshared(after, before)).toHaveLength(1)
  expect(unshared(after.at(-1).items, before.at(-1).items)).toHaveLength(1)
  clone.push(0)
  const keys = []
  mismatches(vec, clone, (key) => void keys.push(key))
  expect(keys).toEqual([20_000, 2 ** 15])
})

function bytesHeldBy(build) {
  gc()
  const before = process.memoryUsage().heapUsed
  const held = [build()]
  gc()
  return (process.memoryUsage().heapUsed - before) * held.length
}

it('keeps three items in a TinyVec in fewer bytes than in an array built by push', () => {
  const bytes = (empty) =>
    bytesHeldBy(() =>
      upTo(50_000).map(() => {
        const list = empty()
        for (const item of [1, 2, 3]) list.push(item)
        return list
      }),
    )
  expect(bytes(() => TinyVec.empty())).toBeLessThan(0.6 * bytes(() => []))
})

it('allocates only a page when a push opens a large segment', () => {
  const vec = SegVec.from(upTo(2 ** 20))
  expect(bytesHeldBy(() => vec.push(0))).toBeLessThan(2 ** 20)
  expect(vec.capacity()).toBe(2 ** 21)
})

it.each(vectors)('$name lets go of the items that it removes', async ({ from }) => {
  const vec = from(upTo(14).map(() => ({})))
  vec.insert(0, {})
  const refs = vec.toArray().map((item) => new WeakRef(item))
  vec.remove(0)
  vec.pop()
  vec.truncate(3)
  await new Promise((resolve) => setTimeout(resolve))
  gc()
  expect(refs.flatMap((ref, index) => (ref.deref() ? [index] : []))).toEqual([1, 2, 3])
  expect(vec.size).toBe(3)
})
