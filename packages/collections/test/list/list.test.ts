import fc from 'fast-check'
import { List } from 'varve'
import { expect, test } from 'vitest'
import { protocolOf } from '../../src/protocol'
import { upTo } from '../vector/tree'

const protocol = protocolOf(List.empty())
const unshared = (list, other) => protocol.chunks(list, other).flatMap((chunk) => chunk.items)

/** Each changes `array`, and returns the list's result. */
const edits = {
  pushFront: (list, array, item) => (array.unshift(item), list.pushFront(item)),
  popFront: (list, array) => (array.shift(), list.popFront()),
  reverse: (list, array) => (array.reverse(), list.reverse()),
}

/** The edits that transactions and patches make, on a handle. */
const keyedEdits = {
  set: (array, index, item) => (array[index] = item),
  insert: (array, index, item) => array.splice(index, 0, item),
  remove: (array, index) => array.splice(index, 1),
}

const derivations = {
  tail: (items) => (items instanceof List ? items.tail() : items.slice(1)),
  concat: (items) => items.concat([-1]),
  map: (items) => items.map((item, index) => item + index),
  filter: (items) => items.filter((item) => item % 5),
}

test('random actions match an array, and no earlier snapshot changes', () => {
  const keyed = Object.keys(keyedEdits)
  const names = [...Object.keys({ ...edits, ...derivations }), ...keyed, ...keyed, 'snapshot']
  const steps = fc.array(fc.tuple(fc.constantFrom(...names), fc.nat(), fc.nat()), {
    size: 'medium',
  })
  const property = fc.property(fc.nat(20), steps, (size, steps) => {
    let array = upTo(size)
    let list = List.from(array)
    let isHandle = false
    const seen = [[list, [...array]]]
    steps.forEach(([name, at, read], step) => {
      if (name in edits) {
        const result = edits[name](list, array, 100 + step)
        if (isHandle) expect(result).toBe(list)
        list = result
      } else if (name in keyedEdits) {
        if (!array.length) return
        if (!isHandle) [list, isHandle] = [list.edit(), true]
        protocol[name](list, at % array.length, 100 + step)
        keyedEdits[name](array, at % array.length, 100 + step)
      } else {
        const derive = derivations[name]
        const derived = derive ? [derive(list), derive(array)] : [list.snapshot(), [...array]]
        seen.push(derived)
        if (at % 2) [list, array, isHandle] = [derived[0], [...derived[1]], false]
      }
      if (!isHandle) seen.push([list, [...array]])
      expect(list.toArray()).toEqual(array)
      expect([list.head(), list.get(read % 20)]).toEqual([array[0], array[read % 20]])
    })
    for (const [earlier, items] of seen)
      expect([earlier.size, ...earlier]).toEqual([items.length, ...items])
  })
  fc.assert(property, { seed: 20_240_601, numRuns: 150 })
})

test('an edit that changes nothing returns the same list', () => {
  const none = List.empty()
  const palindrome = List.from('level')
  for (const method of ['popFront', 'clear', 'reverse']) expect(none[method]()).toBe(none)
  expect(palindrome.reverse()).toBe(palindrome)
  expect([none.head(), none.tail().size, palindrome.clear().size]).toEqual([undefined, 0, 0])
})

test('versions share their tails', () => {
  const list = List.from(upTo(1000))
  expect(unshared(list.pushFront('a'), list)).toEqual(['a'])
  expect(unshared(list, list.pushFront('a'))).toEqual([])
  expect(unshared(list, list.tail().tail().pushFront('a'))).toEqual([0, 1])
  expect(unshared(List.of('a').concat(['b'], list), list)).toEqual(['a', 'b'])
  expect(
    unshared(
      list.filter((item) => item !== 2),
      list,
    ),
  ).toEqual([0, 1])
})

test('editing a handle while iterating it visits each item once', () => {
  const handle = List.empty().edit().pushFront(2).pushFront(1).pushFront(0)
  const seen = []
  for (const item of handle) {
    seen.push(item)
    protocol.set(handle.pushFront('a'), handle.size - 1, 'b')
  }
  expect(seen).toEqual([0, 1, 2])
})

test('a million cells overflow no stack', () => {
  const list = List.from(upTo(1e6))
  const twice = list.map((item) => item * 2).reverse()
  expect([twice.head(), twice.get(999_999)]).toEqual([1_999_998, 0])
  expect(list.filter((item) => item % 2).concat(list).size).toBe(1.5e6)
  expect(list.equals(List.from(list.toArray()))).toBe(true)
  expect(list.reduce((sum, item) => sum + item)).toBe(499_999_500_000)
  expect(protocol.seal(list, 1, (item) => (item === 999_999 ? 'end' : item)).at(-1)).toBe('end')
})

test('reading and setting a million indexes in order takes one pass', () => {
  // Starting each from the head would take 10 ** 11 steps.
  const handle = List.from(upTo(1e6)).edit()
  for (let index = 0; index < 1e6; index++) {
    if (handle.get(index) % 3 === 0) protocol.set(handle, index, 'third')
  }
  expect(handle.filter((item) => item === 'third').size).toBe(333_334)
})
