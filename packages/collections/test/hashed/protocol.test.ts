import { describe, expect, test, vi } from 'vitest'
import { ImmutableMap, ImmutableSet, SortedMap, SortedSet } from 'varve'
import { protocolOf } from '../../src/protocol'
import { allClasses } from './inputs'
import { checkInvariants, count, newChunks, randomInts } from './support'

function mismatches(a, b) {
  const keys = new Set()
  protocolOf(a).mismatches(a, b, (key) => !keys.add(key))
  return [...keys]
}

describe.each(allClasses)('$name', ({ name, isSet, withKeys, put }) => {
  const large = withKeys(count(20_000))
  const protocol = protocolOf(large)

  test('describes and recreates itself', () => {
    expect(protocol).toMatchObject({ name, kind: isSet ? 'set' : 'map' })
    expect(protocol.create(large.toArray()).equals(large)).toBe(true)
  })

  test('lists just the keys that changed, and stops when told to', () => {
    const next = put(large.delete(3).delete(9000), 20_000)
    expect(mismatches(large, next)).toEqual([3, 9000, 20_000])
    const stop = vi.fn(() => true)
    expect(protocol.mismatches(next, large, stop)).toBe(true)
    expect(stop).toHaveBeenCalledOnce()
  })

  test('reads no shared node to compare two versions', () => {
    const base = withKeys(count(5000))
    const next = put(base.delete(4990), 4990).delete(5)
    const [shared] = protocol.chunks(base, next)[0].items.slice(2)
    Object.defineProperty(shared, 'items', { get: () => expect.unreachable() })
    expect(mismatches(base, next)).toContain(5)
    expect(base.delete(6).equals(next)).toBe(false)
    expect(protocol.same(base.delete(5), base.delete(5))).toBe(true)
  })

  test('resolves only what is not yet settled at the level', () => {
    const base = withKeys(count(5000))
    const resolve = vi.fn((item) => item)
    const callsToSeal = (it, level) => {
      resolve.mockClear()
      expect(protocol.seal(it, level, resolve)).toBe(it)
      return resolve.mock.calls.length
    }
    expect([0, 1, 1, 0, 2, 2].map((level) => callsToSeal(base, level))).toEqual([
      5000, 5000, 0, 0, 5000, 0,
    ])
    expect(callsToSeal(put(base, 5000), 2)).toBeLessThanOrEqual(33)
    const handle = put(base.edit(), 5000)
    expect(callsToSeal(protocol.seal(handle, 2), 2)).toBe(0)
    expect(callsToSeal(put(handle, 5001).snapshot(), 2)).toBeGreaterThan(0)
  })

  test('works with a collection from another copy of the package', async () => {
    vi.resetModules()
    const copy = await import('../../src/index')
    const mine = withKeys([1, 2])
    const foreign = copy[name].from(mine.toArray())
    expect(foreign).not.toBeInstanceOf(mine.constructor)
    expect([mine.equals(foreign), mine.equals(put(foreign.delete(2), 3))]).toEqual([true, false])
    expect(mismatches(mine, put(foreign, 3))).toContain(3)
    expect(mine.clear()[isSet ? 'union' : 'merge'](foreign)).toEqual(mine)
  })
})

describe('inserting at a position', () => {
  const protocol = protocolOf(ImmutableSet.empty())
  const insert = (set, member, index) => {
    const handle = set.edit()
    protocol.insert(handle, member, member, index)
    return handle.snapshot()
  }

  test('undoes a delete from the middle by changing one path', () => {
    const set = ImmutableSet.from(count(20_000))
    const restored = insert(set.delete(777), 777, 777)
    expect(protocol.same(restored, set)).toBe(true)
    expect(newChunks(restored, set)).toBe(3)
    expect(() => insert(set, -1, 20_001)).toThrow(RangeError)
  })

  const random = randomInts(2)
  test.each([
    ['at one index', () => 500],
    ['after the last insert', (step) => 500 + step],
    ['in the middle of the inserts', (step) => 500 + (step >> 1)],
    ['at random', (step) => random(1000 + step)],
  ])('moves few other entries over thousands of inserts %s', (_, indexFor) => {
    const model = count(1000)
    let set = ImmutableSet.from(model)
    let moved = 0
    for (const step of count(3000)) {
      const index = indexFor(step)
      const next = insert(set, `new ${step}`, index)
      model.splice(index, 0, `new ${step}`)
      moved += mismatches(set, next).length
      set = next
    }
    checkInvariants(set)
    expect([...set]).toEqual(model)
    expect(moved / 3000).toBeLessThan(20)
  })
})

describe('sealing with replaced keys', () => {
  const [a, b, c] = [{ id: 1 }, { id: 2 }, { id: 3 }]
  const sealed = (it, ...pairs) => {
    const before = it.toArray()
    const result = protocolOf(it).seal(it, 1, (item) => new Map(pairs).get(item) ?? item)
    expect(it.toArray()).toEqual(before)
    checkInvariants(result)
    expect(protocolOf(it).seal(result, 1, () => expect.unreachable())).toBe(result)
    return result.toArray()
  }

  test('keeps the place of the entry', () => {
    expect(sealed(ImmutableSet.of(1, a, 2), [a, b])).toEqual([1, b, 2])
    expect(sealed(ImmutableSet.of(a, b), [a, b], [b, a])).toEqual([b, a])
    expect(sealed(ImmutableMap.of([a, a], [1, 1]), [a, b])).toEqual([
      [b, b],
      [1, 1],
    ])
  })

  test('merges with an equal key, at the earlier place and with the later value', () => {
    const map = () => ImmutableMap.of([a, 'a'], [0, 0], [b, 'b'])
    for (const pairs of [
      [[a, b]],
      [[b, a]],
      [
        [a, c],
        [b, c],
      ],
    ]) {
      expect(sealed(map(), ...pairs)).toEqual([
        [pairs[0][1], 'b'],
        [0, 0],
      ])
    }
  })

  test('sorts a sorted collection anew', () => {
    const byId = (x, y) => x.id - y.id
    expect(sealed(SortedSet.from([a, b], byId), [a, c])).toEqual([b, c])
    expect(
      sealed(
        SortedMap.from(
          [
            [a, 1],
            [b, 2],
          ],
          byId,
        ),
        [a, b],
      ),
    ).toEqual([[b, 2]])
  })
})
