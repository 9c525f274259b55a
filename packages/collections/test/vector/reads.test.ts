import { inspect } from 'node:util'
import { ImmutableVector, List } from 'varve'
import { describe, expect, test } from 'vitest'
import { upTo } from './tree'

const odd = [1, NaN, undefined, 'b', -0, null, 1, NaN, 'a']
const positions = [undefined, 0, 1, 2.7, 7, 9, 20, -1, -2.5, -9, -20, NaN, Infinity, -Infinity]

describe.each([
  ['ImmutableVector', ImmutableVector, List],
  ['List', List, ImmutableVector],
])('%s', (name, Type, Other) => {
  test('is built from any iterable, which it copies', () => {
    const array = [1, 2, 3]
    const built = Type.from(array)
    array[0] = 9
    expect([...built]).toEqual([1, 2, 3])
    expect([...Type.from(new Set('ab'))]).toEqual(['a', 'b'])
    expect([...Type.from('a😀')]).toEqual(['a', '😀'])
    expect(Type.from(Array(40)).toArray()).toStrictEqual(Array(40).fill(undefined))
    expect(Type.from(built)).toBe(built)
    expect([Type.empty().isEmpty(), built.isEmpty()]).toEqual([true, false])
    for (const bad of [undefined, null, 3, {}])
      expect(() => Type.from(bad)).toThrow(/expected an iterable/)
  })

  test('reads undefined for anything but an index in range', () => {
    const items = Type.from(upTo(100))
    for (const key of [-1, 100, 1.5, NaN, 2 ** 32, '1', 'length', null, 1n, Symbol(), {}]) {
      expect(items.get(key)).toBeUndefined()
    }
    expect(items.get(-0)).toBe(0)
  })

  test('at, indexOf, includes and join agree with Array', () => {
    const items = Type.from(odd)
    for (const from of positions) {
      expect(items.at(from)).toBe(odd.at(from))
      for (const item of [...odd, 0, 'missing']) {
        expect(items.indexOf(item, from)).toBe(odd.indexOf(item, from))
        expect(items.includes(item, from)).toBe(odd.includes(item, from))
      }
    }
    expect([items.join(), items.join('-')]).toEqual([odd.join(), odd.join('-')])
  })

  test.each(['find', 'findIndex', 'some', 'every', 'forEach', 'map', 'filter'])(
    '%s calls back and answers as Array does',
    (method) => {
      for (const test of [(item) => item > 40, (item) => item < 40, () => 1, () => 0]) {
        const [actual, expected] = [Type.from(upTo(70)), upTo(70)].map((items) => {
          const calls = []
          const result = items[method]((item, index, self) => {
            calls.push([item, index, self === items])
            return test(item)
          })
          return { calls, result: result instanceof Type ? [...result] : result }
        })
        expect(actual).toEqual(expected)
      }
    },
  )

  test('reduce starts from the first item unless it is given a value', () => {
    const trace = (total, item, index) => `${total}(${item}@${index})`
    const items = Type.of('a', 'b')
    expect(items.reduce(trace)).toBe('a(b@1)')
    expect(items.reduce(trace, undefined)).toBe('undefined(a@0)(b@1)')
    expect(Type.empty().reduce(trace, 5)).toBe(5)
    expect(() => Type.empty().reduce(trace)).toThrow(TypeError)
  })

  test('concat spreads arrays and its own type, and nothing else', () => {
    const set = new Set([9])
    const joined = Type.of(1).concat([2, [3]], Type.of(4), 'ab', set, [])
    expect([...joined]).toEqual([1, 2, [3], 4, 'ab', set])
  })

  test('iterates keys, values and entries', () => {
    const items = Type.of('a', 'b')
    expect([...items.keys(), ...items.values()]).toEqual([0, 1, 'a', 'b'])
    expect([...items.entries()]).toEqual([...['a', 'b'].entries()])
  })

  test('equals is deep, and false for any other type', () => {
    const nested = (leaf) => Type.of({ inner: Type.of([leaf]) }, NaN)
    expect(nested(1).equals(nested(1))).toBe(true)
    expect(nested(1).equals(nested(2))).toBe(false)
    for (const other of [[1], Other.of(1), Type.of(1, 2), null, 1]) {
      expect(Type.of(1).equals(other)).toBe(false)
    }
  })

  test('toEqual looks at the contents', () => {
    expect(Type.from(upTo(50)).concat(upTo(50, 50))).toEqual(Type.from(upTo(100)))
    expect(Type.of({ a: 1 })).not.toEqual(Type.of({ a: 2 }))
  })

  test('prints and stringifies its items', () => {
    expect(inspect(Type.of(1, 2))).toBe(`${name}(2) [ 1, 2 ]`)
    expect(JSON.stringify({ items: Type.of(1, Type.of(2)) })).toBe('{"items":[1,[2]]}')
    expect(Object.prototype.toString.call(Type.empty())).toBe(`[object ${name}]`)
  })

  test('works when frozen', () => {
    const items = Object.freeze(Type.of(1, 2, 3))
    expect(items.get(2)).toBe(3)
    expect([...Object.freeze(items.edit()).reverse()]).toEqual([3, 2, 1])
  })

  test('a clone of a handle is an independent handle', () => {
    const handle = Type.of(1, 2).edit().reverse()
    const clone = handle.clone()
    expect(clone.reverse()).toBe(clone)
    expect([...handle, ...clone]).toEqual([2, 1, 1, 2])
    const snapshot = handle.snapshot()
    expect(snapshot.clone().clear()).not.toBe(snapshot)
    expect(snapshot.size).toBe(2)
  })
})

test('slice and lastIndexOf take any position that Array does', () => {
  const vector = ImmutableVector.from(odd)
  for (const start of positions) {
    for (const end of positions) {
      expect(vector.slice(start, end).toArray()).toEqual(odd.slice(start, end))
    }
    for (const item of odd) {
      expect(vector.lastIndexOf(item, start)).toBe(odd.lastIndexOf(item, start ?? Infinity))
    }
  }
})

test('a vector reads from its end', () => {
  const vector = ImmutableVector.from(upTo(64))
  const isRound = (item) => item % 10 === 0
  expect([vector.first(), vector.last()]).toEqual([0, 63])
  expect([vector.findLast(isRound), vector.findLastIndex(isRound)]).toEqual([60, 60])
  expect([vector.findLast(() => 0), vector.findLastIndex(() => 0)]).toEqual([undefined, -1])
  expect(ImmutableVector.empty().last()).toBeUndefined()
})
