import fc from 'fast-check'
import { expect, it } from 'vitest'
import { cases } from '../../../../test/long-run'
import { upTo, vectors } from '../kinds'

// Each action edits the vector and an array alike. `a` and `b` are positions, and `a <= b`.
const actions = {
  push: (vec, array, a) => [vec.push(a), void array.push(a)],
  pop: (vec, array) => [vec.pop(), array.pop()],
  insert: (vec, array, a, b) => [vec.insert(a, -b), void array.splice(a, 0, -b)],
  insertLate: (vec, array, a, b) => [vec.insert(b, a), void array.splice(b, 0, a)],
  remove: (vec, array, a) => (a < array.length ? [vec.remove(a), array.splice(a, 1)[0]] : []),
  removeLate: (vec, array, _, b) => (b ? [vec.remove(b - 1), array.splice(b - 1, 1)[0]] : []),
  replace: (vec, array, a, b) => (a < array.length ? [vec.replace(a, b), void (array[a] = b)] : []),
  extend: (vec, array, a) => [vec.extend(upTo(a % 40)), void array.push(...upTo(a % 40))],
  truncate: (vec, array, _, b) => [vec.truncate(b), void (array.length = b)],
  drain: (vec, array, a, b) => [vec.drain(a, b), array.splice(a, b - a)],
  reverse: (vec, array) => [vec.reverse(), void array.reverse()],
  sort: (vec, array) => [vec.sort(), void array.sort((x, y) => x - y)],
  reserve: (vec, _, a) => [vec.reserve(a)],
  shrink: (vec) => [vec.shrinkToFit?.()],
}
const moves = ['insert', 'insertLate', 'remove', 'removeLate']
const names = [...Object.keys(actions), ...moves, ...moves, 'clone', 'switch']
const step = fc.tuple(fc.constantFrom(...names), fc.nat(), fc.nat())

it.each(vectors)('$name and its clones behave as arrays do', ({ from }) => {
  const sizes = fc.constantFrom(0, 3, 8, 24, 100, 1024, 4200)
  const property = fc.property(sizes, fc.array(step, { size: 'medium' }), (size, steps) => {
    const versions = [{ vec: from(upTo(size)), array: upTo(size) }]
    let { vec, array } = versions[0]
    for (const [name, x, y] of steps) {
      if (name === 'clone') versions.push({ vec: vec.clone(), array: [...array] })
      else if (name === 'switch') ({ vec, array } = versions[x % versions.length])
      else {
        const [a, b] = [x, y].map((n) => n % (array.length + 1)).sort((p, q) => p - q)
        const [actual, expected] = actions[name](vec, array, a, b)
        expect(String(actual)).toBe(String(expected))
        expect(array.findIndex((item, index) => vec.get(index) !== item)).toBe(-1)
        expect(vec.capacity()).toBeGreaterThanOrEqual(vec.size)
      }
    }
    for (const version of versions) expect([...version.vec].join()).toBe(version.array.join())
  })
  fc.assert(property, { seed: 6, numRuns: cases(80) })
})
