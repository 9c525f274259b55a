import { createStore, diff, ImmutableMap, ImmutableSet, produce, SortedSet } from 'varve'
import { describe, expect, it } from 'vitest'
import { protocolOf } from '../../src/protocol'
import { assertSame, checkInvariants, count, newChunks, randomInts } from './support'

const kinds = [
  { name: 'ImmutableMap', from: (keys) => ImmutableMap.from(keys.map((key) => [key, -key])) },
  { name: 'ImmutableSet', from: (keys) => ImmutableSet.from(keys) },
]

describe.each(kinds)('positions in an $name', ({ name, from }) => {
  const itemOf = (key) => (key === undefined || name === 'ImmutableSet' ? key : [key, -key])

  /** One random edit, made to the array of keys too, and the reads that follow it. */
  function step(keyed, keys, random) {
    const key = random(300)
    const at = keys.indexOf(key)
    // Half of the edits aim at one spot, which uses up the room between its neighbours.
    const spot = (limit) => (random(2) ? Math.min(7, limit - 1) : random(limit))
    if (at < 0) {
      const index = spot(keys.length + 1)
      keys.splice(index, 0, key)
      keyed = keyed.insert(index, key, -key)
    } else if (random(4)) {
      const index = spot(keys.length)
      keys.splice(index, 0, ...keys.splice(at, 1))
      keyed = keyed.move(key, index)
    } else {
      keys.splice(at, 1)
      keyed = keyed.delete(key)
    }
    const found = keys.includes(key)
    const index = random(keys.length + 2) - 1
    expect([keyed.rank(key), keyed.select(index), keyed.first(), keyed.last()]).toEqual([
      { found, index: found ? keys.indexOf(key) : keys.length },
      ...[keys[index], keys[0], keys.at(-1)].map(itemOf),
    ])
    return keyed
  }

  it.each([
    ['snapshots', (keyed, edit) => edit(keyed)],
    ['handles', (keyed, edit) => edit(keyed.edit()).snapshot()],
    ['drafts', (keyed, edit) => produce(keyed, edit)],
  ])('follow an array on %s, and leave old versions alone', (_, change) => {
    const random = randomInts(11)
    const keys = []
    const versions = [[from([]), []]]
    for (let round = 0; round < 100; round++) {
      const edit = (keyed) => count(20).reduce((next) => step(next, keys, random), keyed)
      versions.push([change(versions.at(-1)[0], edit), [...keys]])
    }
    for (const [version, expected] of versions) {
      checkInvariants(version)
      assertSame(version.keys(), expected)
    }
  })

  it('are unchanged by a move to the same place, or there and back in a recipe', () => {
    const keyed = from([1, 2, 3])
    expect(keyed.move(2, 1)).toBe(keyed)
    expect(produce(keyed, (draft) => draft.move(1, 2).move(1, 0))).toBe(keyed)
  })

  it('refuse a bad index, a second copy of a key and a missing key, and change nothing', () => {
    const handle = from([1, 2]).edit()
    expect(() => handle.insert(3, 9, 0)).toThrow(`${name}.insert: index 3 is out of range`)
    expect(() => handle.move(1, 2)).toThrow(`${name}.move: index 2 is out of range`)
    expect(() => handle.move(1, 0.5)).toThrow(RangeError)
    expect(() => handle.insert(0, 2, 0)).toThrow('the key 2 is there already')
    expect(() => handle.move('2', 0)).toThrow('the key "2" is missing')
    expect(handle.toArray()).toEqual([1, 2].map(itemOf))
  })

  it.each([
    ['to one position', () => 50_000],
    ['behind the last one moved', (done) => 50_000 + done],
    ['between the last two moved', (done) => 50_000 + (done >> 1)],
  ])('leave a few new nodes for each move %s', (_, target) => {
    const nodesOf = (keyed) => protocolOf(keyed).chunks(keyed, keyed)
    const known = new WeakSet()
    const countNew = (nodes) =>
      nodes.reduce(
        (sum, node) =>
          known.has(node)
            ? sum
            : (known.add(node), sum + 1 + (node.height && countNew(node.items))),
        0,
      )
    let keyed = from(count(100_000))
    countNew(nodesOf(keyed))
    let made = 0
    for (let done = 0; done < 5000; done++) {
      keyed = keyed.move(99_999 - done, target(done))
      made += countNew(nodesOf(keyed))
    }
    expect(made / 5000).toBeLessThan(10)
  })

  it('differ by one entry after a move', () => {
    const before = from(count(100_000))
    const after = before.move(10, 90_000)
    expect(diff(before, after).map(({ op, path }) => [op, ...path])).toEqual([
      ['remove', 10],
      ['add', 10],
    ])
    expect(newChunks(after, before)).toBeLessThan(10)
  })
})

describe('a map as a table', () => {
  const rows = ['a', 'b', 'c'].map((id) => ({ id, done: false }))
  const table = ImmutableMap.keyBy(rows, (row) => row.id)

  it('is built from rows, of which the later counts for a repeated key', () => {
    assertSame(table.values(), rows)
    const parity = ImmutableMap.keyBy(new Set([1, 2, 3]), (n) => n % 2)
    expect(parity.toArray().join(' ')).toBe('1,3 0,2')
    expect(() => ImmutableMap.keyBy([], 'id')).toThrow('must be a function')
    expect(() => ImmutableMap.keyBy({}, String)).toThrow('ImmutableMap.keyBy: expected an iterable')
  })

  it('hands out drafts by position, which follow their rows', () => {
    const next = produce(table, (draft) => {
      const [, first] = draft.first()
      first.done = true
      draft.move('a', 2).insert(0, 'd', { id: 'd' })
      expect(() => draft.insert(0, 'a', {})).toThrow('already')
      expect(draft.last()[1]).toBe(first)
      first.moved = true
      draft.select(0)[1].done = true
    })
    expect([...next.values()]).toEqual([
      { id: 'd', done: true },
      rows[1],
      rows[2],
      { id: 'a', done: true, moved: true },
    ])
    expect(rows[0]).toEqual({ id: 'a', done: false })
  })

  it('tells the subscribers of the map of a move, and not those of the row', () => {
    const store = createStore({ table })
    const heard = []
    store.at('table').subscribe(() => heard.push('table'))
    store.at('table', 'a').subscribe(() => heard.push('row'))
    store.update((draft) => draft.table.move('a', 1))
    expect(heard).toEqual(['table'])
  })
})

it('takes the draft of a member for the member', () => {
  const [a, b] = [{ id: 'a' }, { id: 'b' }]
  const next = produce({ b, picked: ImmutableSet.of(a, b) }, (draft) => {
    expect(draft.picked.rank(draft.b)).toEqual({ found: true, index: 1 })
    draft.picked.move(draft.b, 0)
  })
  assertSame(next.picked, [b, a])
})

it('gives the protocol no position for a key that the order cannot place', () => {
  const set = SortedSet.of(1, 2)
  expect([2, 3, 'x'].map((key) => protocolOf(set).indexOf(set, key))).toEqual([1, -1, -1])
})
