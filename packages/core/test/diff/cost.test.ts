import { protocolOf } from '@varve/collections/protocol'
import { applyPatches, diff, ImmutableMap, ImmutableVector, SortedMap } from 'varve'
import { describe, expect, it } from 'vitest'
import { openLeaves, unsharedLeaves } from '../../src/align/runs'
import { changedSpans } from '../../src/align/spans'
import { randomSource, range } from './random'

/** How many entries a diff has to look at. */
const visited = (a, b) =>
  openLeaves(protocolOf(a), unsharedLeaves(a, b)).reduce(
    (sum, { removed, added }) => sum + removed.length + added.length,
    0,
  )

describe('the cost of a diff', () => {
  const million = ImmutableVector.from(range(1_000_000))

  it.each([0, 31, 32_768, 654_321, 1_000_000])('is a few leaves for an insert at %d', (index) => {
    const next = million.insert(index, -1)
    expect(diff(million, next)).toEqual([{ op: 'add', path: [index], value: -1 }])
    expect(diff(next, million)).toEqual([{ op: 'remove', path: [index] }])
    expect(visited(million, next)).toBeLessThan(200)
  })

  it.each([10, 300, 3000])('follows the number of edits, for %d scattered ones', (count) => {
    const random = randomSource(count)
    let next = million
    for (let edit = 1; edit <= count; edit++) {
      const at = random(next.size)
      next = [next.insert(at, -edit), next.remove(at), next.replace(at, -edit)][random(3)]
    }
    expect(diff(million, next).length).toBeLessThanOrEqual(count)
    expect(visited(million, next)).toBeLessThan(count * 200)
  })

  it('stays small after nodes have split and merged', () => {
    let next = million
    for (let edit = 1; edit <= 5000; edit++) next = next.insert(500_000, -edit)
    for (let edit = 1; edit <= 5000; edit++) next = next.remove(500_000)
    next = next.slice(0, 77_777).join(next.slice(77_777))
    expect(diff(million, next)).toEqual([])
    expect(visited(million, next)).toBeLessThan(2000)
  })

  it.each([ImmutableMap, SortedMap])('is a few leaves for edits to a map', (Type) => {
    const map = Type.from(range(100_000, (key) => [key, key]))
    const next = map.delete(10).set(50_000, 0).set(0.5, 0)
    expect(diff(map, next)).toHaveLength(3)
    expect(visited(map, next)).toBeLessThan(1000)
  })

  it('follows the number of edits in a copy that shares no node, with a moved block', () => {
    const random = randomSource(3)
    const rows = range(50_000, (id) => ({ id }))
    const next = rows.slice()
    next.splice(30_000, 0, ...next.splice(10_000, 200))
    for (let edit = 0; edit < 3000; edit++) {
      next.splice(random(next.length), ...(random(2) ? [1] : [0, { id: -edit }]))
    }
    const patches = diff(ImmutableVector.from(rows), ImmutableVector.from(next))
    expect(patches.length).toBeLessThanOrEqual(3400)
    expect(applyPatches(rows, patches)).toEqual(next)
  })

  it('follows the number of edits in text, with a long paste among them', () => {
    const random = randomSource(1)
    const letters = (length) => range(length, () => 'etaoin shrdlu'[random(13)])
    const text = letters(100_000)
    const next = text.toSpliced(40_000, 0, ...letters(5000))
    for (let edit = 0; edit < 1000; edit++) next.splice(random(next.length), random(2), '#')
    expect(diff(text, next).length).toBeLessThan(6200)
  })

  it.each([2, 50, 1e9])('is linear for unrelated lists of %d different values', (alphabet) => {
    const random = randomSource(2)
    let reads = 0
    const counted = (length) =>
      new Proxy(
        range(length, () => random(alphabet)),
        { get: (target, key) => (reads++, target[key]) },
      )
    changedSpans(counted(20_000), counted(20_000))
    expect(reads / 40_000).toBeLessThan(40)
  })
})

describe('the cost of applying patches', () => {
  it('is one copy of each plain container, however the patches alternate', () => {
    let copies = 0
    const counted = () =>
      new Proxy(
        { n: 0, kept: 1 },
        { get: (target, key) => (key === 'kept' && copies++, target[key]) },
      )
    const patches = range(1000, (n) => ({ op: 'replace', path: [n % 2, 'n'], value: n }))
    const base = [counted(), counted()]
    expect(applyPatches(base, patches)).toEqual([998, 999].map((n) => ({ n, kept: 1 })))
    expect(copies).toBe(2)
  })

  it('leaves the result sharing its other nodes with the base', () => {
    const base = ImmutableVector.from(range(100_000))
    const next = applyPatches(base, [{ op: 'remove', path: [500] }])
    expect(visited(base, next)).toBeLessThan(200)
  })
})
