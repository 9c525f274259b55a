import { ImmutableVector } from 'varve'
import { expect, test } from 'vitest'
import { checkTree, heightOf, newNodes, nodesOf, upTo } from './tree'

const { from, of, empty } = ImmutableVector

test('edits and derivations leave a snapshot as it was', () => {
  const word = from('feast')
  expect(word.remove(0).join('')).toBe('east')
  expect(word.replace(0, 'b').join('')).toBe('beast')
  expect(word.update(0, (letter) => letter.toUpperCase()).join('')).toBe('Feast')
  expect(word.range(1, 3).join(word.range(4)).join('')).toBe('eat')
  expect(word.toSorted().join('') + word.toReversed().join('')).toBe('aefsttsaef')
  expect(word.clear().size).toBe(0)
  expect(word.join('')).toBe('feast')
})

test('pushes onto one snapshot do not see each other', () => {
  const base = of(1).push(2)
  const [a, b] = [base.push('a'), base.push('b')]
  const c = base.edit().push('c')
  expect(
    [base, a, b, c, a.pop().push('d'), base.map((item) => item)].map((v) => v.join('')),
  ).toEqual(['12', '12a', '12b', '12c', '12d', '12'])
  expect([base.get(2), base.includes('a')]).toEqual([undefined, false])
  expect(base.join(from(upTo(40))).get(2)).toBe(0)
})

test('an edit that changes nothing returns the same vector', () => {
  const vector = of(1, 1, NaN, 1, 1)
  const sorted = from(upTo(100))
  const none = empty()
  for (const result of [
    vector.push(),
    vector.unshift(),
    vector.replace(2, NaN),
    vector.update(0, (item) => item),
    vector.splice(),
    vector.splice(1, 0),
    vector.splice(1, 2, 1, NaN),
    vector.append([]),
    vector.move(0, 1),
    vector.move(2, 2),
    vector.swap(0, 4),
    vector.truncate(5),
    vector.truncate(9),
    vector.retain(() => true),
    vector.reverse(),
  ]) {
    expect(result).toBe(vector)
  }
  expect(sorted.sort((a, b) => a - b)).toBe(sorted)
  for (const method of ['pop', 'shift', 'clear']) expect(none[method]()).toBe(none)
  expect(of(0).replace(0, -0).get(0)).toBe(-0)
})

test('splice takes the argument forms of Array', () => {
  for (const start of [0, 2, 5, -1, -5]) {
    for (const rest of [[], [undefined], [NaN], [-1], [1.9], [Infinity], [2, 'a'], [0, 'a', 'b']]) {
      const array = upTo(5)
      array.splice(start, ...rest)
      expect([...from(upTo(5)).splice(start, ...rest)]).toEqual(array)
    }
  }
})

test('sort with no comparator orders as Array does', () => {
  const items = [10, undefined, 9, null, 'a', 1]
  expect([...from(items).sort()]).toEqual(items.toSorted())
})

test.each([
  ['insert', [12, 'x'], 'index 12 is out of range for size 10 (allowed: 0 to 10)'],
  ['insert', [1.5, 'x'], 'index 1.5 is not an integer for size 10'],
  ['remove', [10], 'index 10 is out of range for size 10 (allowed: 0 to 9)'],
  ['replace', [-1, 'x'], 'index -1 is out of range'],
  ['replace', ['1', 'x'], 'index "1" is not an integer'],
  ['update', [NaN, String], 'index NaN is not an integer'],
  ['splice', [11, 0], 'index 11 is out of range'],
  ['splice', [-11, 0], 'index -11 is out of range'],
  ['move', [0, 10], 'index 10 is out of range'],
  ['swap', [0, 10], 'index 10 is out of range'],
  ['truncate', [-1], 'index -1 is out of range'],
  ['range', [0, 11], 'index 11 is out of range'],
  ['range', [5, 4], 'index 5 is out of range for size 10 (allowed: 0 to 4)'],
])('%s%j throws and changes nothing', (method, args, message) => {
  const handle = from(upTo(10)).edit()
  expect(() => handle[method](...args)).toThrow(RangeError)
  expect(() => handle[method](...args)).toThrow(`ImmutableVector.${method}: ${message}`)
  expect([...handle]).toEqual(upTo(10))
})

test('a million items go through every bulk edit', () => {
  const items = upTo(1e6)
  const vector = of(-1)
    .append(items)
    .concat(items)
    .range(1, 1e6 + 1)
  const result = vector.reverse().retain((item) => item % 2)
  expect([result.size, result.first(), result.last()]).toEqual([5e5, 999_999, 1])
  expect(vector.filter((item) => item !== 5 && item !== 4e5).size).toBe(1e6 - 2)
  checkTree(result)
})

test('doubling by join reaches sizes past 32 bits', () => {
  let vector = from(upTo(1024))
  for (let step = 0; step < 30; step++) vector = vector.join(vector)
  const far = 2 ** 39 + 5
  expect([vector.size, vector.get(far), vector.last()]).toEqual([2 ** 40, 5, 1023])
  expect([...vector.insert(far, 'x').range(far - 1, far + 2)]).toEqual([4, 'x', 5])
})

test('building and pushing keep every branch dense', () => {
  let vector = from(upTo(1001))
  for (let item = 0; item < 40_000; item++)
    vector = item % 5 ? vector.push(item, item) : vector.pop()
  expect(heightOf(vector)).toBe(3)
  expect([...nodesOf(vector)].filter((node) => node.starts)).toEqual([])
})

test.each([
  ['insert', (vector) => vector.insert(50_000, 'x')],
  ['remove', (vector) => vector.remove(50_000)],
  ['splice', (vector) => vector.splice(100, 70_000, 'x')],
  ['move', (vector) => vector.move(3, 90_000)],
  ['range', (vector) => vector.range(77, 90_001)],
  ['join', (vector) => vector.range(77).join(vector.range(3, 5000))],
  ['filter of one item', (vector) => vector.filter((item) => item !== 50_000)],
])('%s makes only a few nodes for each level', (_, change) => {
  const vector = from(upTo(100_000))
  expect(newNodes(change(vector), vector)).toBeLessThanOrEqual(4 * (heightOf(vector) + 1))
})
