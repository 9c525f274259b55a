import { build } from 'esbuild'
import { gzipSync } from 'node:zlib'
import { expect, it } from 'vitest'
import { inRepository } from '../compile'

/** An app's production bundle of the built package. */
async function bundle(contents) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: inRepository('.') },
    tsconfigRaw: {},
    define: { 'process.env.NODE_ENV': '"production"' },
    external: ['react'],
    format: 'esm',
    bundle: true,
    minify: true,
    write: false,
    logLevel: 'error',
  })
  return outputFiles[0].text
}

const BASICS = `export { createStore, ImmutableVector } from 'varve'
export { useStore } from 'varve/react'`

// The target is 14 kB, and it is not met: see docs/benchmarks.md. This only stops the gap from growing.
it('keeps createStore, ImmutableVector and useStore from growing', async () => {
  expect(gzipSync(await bundle(BASICS), { level: 9 }).length).toBeLessThanOrEqual(19_600)
})

// The aim is 32 kB, and it is not met: a stored text may hold any collection, and tabs need merge.
it('keeps createStore with persist from growing', async () => {
  const text = await bundle(`export { createStore } from 'varve'
    export { indexedDbStorage, persist } from 'varve/persist'`)
  expect(text).not.toMatch(/groupBy|canUndo/)
  expect(gzipSync(text, { level: 9 }).length).toBeLessThanOrEqual(71_000)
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
