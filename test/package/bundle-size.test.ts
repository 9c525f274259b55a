import { expect, it } from 'vitest'
import { bundle, gzippedSize } from './bundle'

const HOOK = `export { createStore } from 'varve'
export { useStore } from 'varve/react'`
const BASICS = `${HOOK}
export { ImmutableVector } from 'varve'`
const HISTORY = "export { createHistory, createStore } from 'varve'"
const PERSIST = `export { createStore } from 'varve'
export { indexedDbStorage, persist } from 'varve/persist'`

// The targets are lower, and are not met: see docs/benchmarks.md. These stop the gaps from growing.
it.each([
  ['a store and the hook', 12_850, HOOK],
  ['a store, the hook and the vector', 20_250, BASICS],
  ['a store with a history', 26_500, HISTORY],
  ['a store with persist', 73_900, PERSIST],
])('keeps %s under %i bytes', async (_, ceiling, program) => {
  expect(await gzippedSize(program)).toBeLessThanOrEqual(ceiling)
})

it('brings neither views nor a history with persist', async () => {
  expect(await bundle(PERSIST)).not.toMatch(/groupBy|canUndo/)
})

it.each(['isDraft', 'original', 'opaque'])('brings next to nothing with %s', async (name) => {
  expect(await gzippedSize(`export { ${name} } from 'varve'`)).toBeLessThan(400)
})

it.each([
  ['ImmutableMap', 'isSubsetOf('],
  ['SortedSet', '"SortedMap"'],
  ['serialize', 'not-draftable'],
])('brings no neighbour with %s', async (name, telltale) => {
  expect(await bundle("export * from 'varve'")).toContain(telltale)
  expect(await bundle(`export { ${name} } from 'varve'`)).not.toContain(telltale)
})

it('leaves out the rest for a bundler that does not know the `module` condition', async () => {
  expect(await bundle(BASICS, { conditions: [] })).not.toMatch(
    /pushFront|SortedMap|ImmutableMap|groupBy|canUndo|unserializable|devtoolsFormatters/,
  )
})

it.each([
  ['List', 'pushFront'],
  ['ImmutableMap', 'ImmutableMap'],
  ['ImmutableSet', 'ImmutableSet'],
  ['SortedMap', 'SortedMap'],
  ['SortedSet', 'SortedSet'],
  ['view', 'groupBy'],
  ['createHistory', 'canUndo'],
  ['applyPatches', 'invalid-patch'],
  ['serialize', 'unserializable'],
])('leaves out %s until it is imported', async (name, telltale) => {
  expect(await bundle(BASICS)).not.toContain(telltale)
  expect(await bundle(`export { ${name} } from 'varve'`)).toContain(telltale)
})

it('brings the collections with deserialize, but not with serialize', async () => {
  const telltales = /name:"(Immutable|Sorted)|pushFront/
  expect(await bundle("export { serialize } from 'varve'")).not.toMatch(telltales)
  expect(await bundle("export { deserialize } from 'varve'")).toMatch(telltales)
})

it('brings Yjs with syncYjs alone', async () => {
  const telltale = 'Yjs was already imported'
  expect(await bundle(`${BASICS}\nexport { persist } from 'varve/persist'`)).not.toContain(telltale)
  expect(await bundle("export { syncYjs } from 'varve/yjs'")).toContain(telltale)
})

it('leaves out what serves development alone', async () => {
  expect(await bundle(BASICS)).not.toMatch(
    /devtoolsFormatters|IMMUTABLE_|has no option|ArrayDraft|nested field|The getter/,
  )
})

it('leaves out what transitions need of core, and their warnings in production', async () => {
  const concurrent = await bundle("export * from 'varve/concurrent'")
  expect(concurrent).toContain('isUnsteady')
  expect(concurrent).not.toMatch(/pending transition|fits the screen/)
  for (const others of ["'varve'", "'varve/react'", "'varve/persist'"]) {
    expect(await bundle(`export * from ${others}`)).not.toContain('isUnsteady')
  }
})

it('leaves out the buffers that are not imported', async () => {
  const text = await bundle("export { MinStack } from 'varve/buffers'")
  const names = ['MinStack', 'RotatedVec', 'RotatedArraySet', 'SegVec', 'TinyVec']
  expect(names.filter((name) => text.includes(name))).toEqual(['MinStack'])
})
