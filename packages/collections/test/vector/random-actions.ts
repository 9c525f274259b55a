import fc from 'fast-check'
import assert from 'node:assert/strict'
import { ImmutableVector } from 'varve'
import { protocolOf } from '../../src/protocol'
import { checkTree, upTo } from './tree'

const byValue = (a, b) => a - b
const protocol = protocolOf(ImmutableVector.empty())

/**
 * Each action changes `array` and returns the vector's result. `at` and `to` are indexes up to the
 * size, `items` are new values and `other` is an earlier snapshot.
 */
const edits = {
  push: (vector, array, { items }) => (array.push(...items), vector.push(...items)),
  pushOne: (vector, array, { item }) => (array.push(item), vector.push(item)),
  pop: (vector, array) => (array.pop(), vector.pop()),
  unshift: (vector, array, { items }) => (array.unshift(...items), vector.unshift(...items)),
  shift: (vector, array) => (array.shift(), vector.shift()),
  insert: (vector, array, { at, item }) => (array.splice(at, 0, item), vector.insert(at, item)),
  remove: (vector, array, { at }) => (array.splice(at, 1).length ? vector.remove(at) : vector),
  replace: (vector, array, { at, item }) =>
    at < array.length ? vector.replace(at, (array[at] = item)) : vector,
  splice(vector, array, { at, to, items }) {
    array.splice(at, to >> 2, ...items)
    return vector.splice(at, to >> 2, ...items)
  },
  removeRun(vector, array, { at, items }) {
    for (let left = array.splice(at, items.length).length; left; left--) vector = vector.remove(at)
    return vector
  },
  insertRun(vector, array, { at, items }) {
    array.splice(at, 0, ...items)
    return items.reduce((result, item, offset) => result.insert(at + offset, item), vector)
  },
  append: (vector, array, { other }) => (array.push(...other.array), vector.append(other.vector)),
  appendSelf: (vector, array) => (array.push(...array), vector.append(vector)),
  move(vector, array, { at, to }) {
    if (at === array.length || to === array.length) return vector
    array.splice(to, 0, ...array.splice(at, 1))
    return vector.move(at, to)
  },
  swap(vector, array, { at, to }) {
    if (at === array.length || to === array.length) return vector
    ;[array[at], array[to]] = [array[to], array[at]]
    return vector.swap(at, to)
  },
  truncate: (vector, array, { at, to }) => vector.truncate((array.length = Math.max(at, to))),
  retain(vector, array, { at, to }) {
    const keep = (_, index) => index !== at && index !== to
    array.splice(0, Infinity, ...array.filter(keep))
    return vector.retain(keep)
  },
  sort: (vector, array) => (array.sort(byValue), vector.sort(byValue)),
  reverse: (vector, array) => (array.reverse(), vector.reverse()),
}

/** Each gives a derived vector and the array that it should match. */
const derivations = {
  slice: (vector, array, { at, to }) => [vector.slice(at >> 1, -to), array.slice(at >> 1, -to)],
  rotate: (vector, array, { at }) => [
    vector.range(at).join(vector.range(0, at)),
    [...array.slice(at), ...array.slice(0, at)],
  ],
  slivers: (vector, array, { at, to }) => [
    vector.slice(at, at + 3).concat(vector.slice(to, to + 40), vector),
    array.slice(at, at + 3).concat(array.slice(to, to + 40), array),
  ],
  map: (vector, array) => [vector, array].map((each) => each.map((item, index) => item ^ index)),
  filter: (vector, array, { at }) =>
    [vector, array].map((each) => each.filter((item, index) => index < at || item % 3)),
  with: (vector, array, { at, item }) =>
    at < array.length
      ? [vector, array].map((each) => each.with(-1 - at, item))
      : [vector.slice(), array],
  toSpliced: (vector, array, { at, to, items }) =>
    [vector, array].map((each) => each.toSpliced(at, to >> 2, ...items)),
  earlier: (_vector, _array, { other }) => [other.vector.snapshot(), other.array],
}

function checkContents(vector, array) {
  assert.equal(vector.size, array.length)
  assert.equal(vector.get(array.length), undefined)
  const iterator = vector[Symbol.iterator]()
  const copy = vector.toArray()
  array.forEach((item, index) => {
    if (vector.get(index) !== item || copy[index] !== item || iterator.next().value !== item) {
      assert.fail(`wrong item at ${index}`)
    }
  })
  assert(iterator.next().done)
}

function checkComparisons(vector, array, other) {
  const found = []
  protocol.mismatches(vector, other.vector, (index) => void found.push(index))
  const longest = Math.max(array.length, other.array.length)
  const expected = upTo(longest).filter((index) => array[index] !== other.array[index])
  assert.equal(found.join(), expected.join())
  assert.equal(protocol.same(vector, other.vector), !expected.length)
  assert.equal(vector.equals(other.vector), !expected.length)
}

/** Runs random actions on a vector and an array, and checks the vector after each. */
export function runRandomActions({ maxSize, maxItems, numRuns }) {
  const names = [...Object.keys({ ...edits, ...derivations }), 'edit', 'edit', 'snapshot', 'clone']
  const place = fc.nat(1e6).map((n) => (size) => (n % 7 < 2 ? (n % 7) * size : n % (size + 1)))
  const step = fc.tuple(fc.constantFrom(...names), place, place, fc.nat(maxItems), fc.nat())
  const steps = fc.array(step, { minLength: 40, maxLength: 80 })

  const property = fc.property(fc.nat(maxSize), steps, (size, steps) => {
    let array = upTo(size)
    let vector = ImmutableVector.from(array)
    let isHandle = false
    let next = 1e6
    const seen = [{ vector, array: [...array] }]
    const keep = (vector, array) => seen.push({ vector, array: [...array] })

    for (const [name, at, to, count, pick] of steps) {
      const other = seen[pick % seen.length]
      const items = upTo(count, (next += maxItems + 1))
      const args = { at: at(array.length), to: to(array.length), items, item: next - 1, other }
      if (name in edits) {
        const before = array.join()
        const result = edits[name](vector, array, args)
        assert.equal(result === vector, isHandle || before === array.join())
        vector = result
      } else if (name in derivations) {
        const [derived, expected] = derivations[name](vector, array, args)
        keep(derived, expected)
        checkTree(derived)
        // A handle goes on half of the time, to show that its edits spare what came from it.
        if (!isHandle || pick % 2) [vector, array, isHandle] = [derived, [...expected], false]
      } else if (name === 'snapshot') {
        keep(vector.snapshot(), array)
      } else {
        if (isHandle) keep(vector, array)
        vector = vector[name]()
        isHandle ||= name === 'edit'
      }
      if (array.length > 3 * maxSize) vector = vector.truncate((array.length = maxSize))
      if (!isHandle) keep(vector, array)
      checkTree(vector)
      // Iterating a handle gives up its nodes, so checking each step would hide the in-place path.
      if (isHandle) assert.equal(vector.toArray().join(), array.join())
      else checkComparisons(vector, array, other)
    }
    keep(vector, array)
    for (const earlier of seen) {
      checkContents(earlier.vector, earlier.array)
      checkTree(earlier.vector)
    }
  })
  fc.assert(property, { seed: 20_240_601, numRuns })
}
