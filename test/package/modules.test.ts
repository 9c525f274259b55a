// dist/modules, the build that bundlers get.
import { runInNewContext } from 'node:vm'
import { describe, expect, it } from 'vitest'
import { addOns } from '../../scripts/entries.js'
import { inRepository } from '../compile'
import { buildApp, bundle } from './bundle'
import { run } from './installed'

const ENTRIES = ['varve', ...addOns.map((name) => `varve/${name}`)]

async function metafileOf(contents, conditions) {
  const external = ['react', 'vue', 'svelte', 'solid-js', '@angular/core', 'immer', 'yjs']
  return (await buildApp(contents, { external, conditions, metafile: true })).metafile
}

it.each(ENTRIES)('gives a bundler the names of %s that Node gets', async (entry) => {
  const [forBundlers, forNode] = await Promise.all(
    [undefined, []].map((conditions) => metafileOf(`export * from '${entry}'`, conditions)),
  )
  const folders = ({ inputs }) => Object.keys(inputs).map((file) => file.split('/')[1])
  expect(folders(forBundlers)).toContain('modules')
  expect(folders(forNode)).not.toContain('modules')
  const names = ({ outputs }) => Object.values(outputs)[0].exports
  expect(names(forBundlers)).toEqual(names(forNode))
})

it('gives a bundle one copy for `import` and `require`', async () => {
  const program = `import { ImmutableVector } from 'varve'
    report(ImmutableVector === require('varve').ImmutableVector)`
  const reports = []
  runInNewContext(await bundle(program), { report: (same) => reports.push(same) })
  expect(reports).toEqual([true])
})

// Where a bundler enters a cycle of imports depends on what the app uses.
it('loads each cycle of files by every way into it', async () => {
  const { inputs } = await metafileOf(ENTRIES.map((entry) => `import '${entry}'`).join('\n'))
  const importsOf = (file) => inputs[file]?.imports.map(({ path }) => path) ?? []
  function leadsTo(from, to) {
    const reached = new Set(importsOf(from))
    for (const file of reached) for (const next of importsOf(file)) reached.add(next)
    return reached.has(to)
  }
  expect(leadsTo('dist/modules/index.js', 'dist/modules/core/draft/settle.js')).toBe(true)
  const waysIn = Object.keys(inputs).flatMap((outside) =>
    importsOf(outside).filter((file) => leadsTo(file, file) && !leadsTo(file, outside)),
  )
  for (const file of new Set(waysIn)) expect(run('node', [file], inRepository('.'))).toBe('')
})

describe('an error in a bundle', () => {
  const PROGRAM = `import { createStore, reconcile, serialize } from 'varve'
    for (const fail of [
      () => createStore({}).update(async () => {}),
      () => createStore({ n: 1 }).at('n').update(() => {}),
      () => serialize({ at: new (class { static name = 'Point' })() }),
      () => reconcile([], Promise.resolve()),
    ]) try { fail() } catch (error) { report(error.code + ': ' + error.message) }`

  async function errorsOf(code) {
    const errors = []
    runInNewContext(await code, { report: (error) => errors.push(error) })
    return errors
  }

  const CAUSES = [
    'async-recipe: A recipe cannot be async.',
    'not-draftable: A recipe cannot edit a number at [n].',
    'unregistered: Cannot serialize value.at: Point has no codec.',
    'invalid-argument: reconcile: the fresh data is a promise.',
  ]

  it('gives its code and its cause in production', async () => {
    const code = await bundle(PROGRAM)
    expect(await errorsOf(code)).toEqual(CAUSES)
    expect(code).not.toMatch(/Await first|hasMode|process/)
  })

  it('adds the fix in development', async () => {
    const define = { 'process.env.NODE_ENV': '"development"' }
    expect(await errorsOf(bundle(PROGRAM, { define }))).toEqual(
      ['Await first', 'Replace it with set()', 'Add { type', 'Await it first'].map((fix, index) =>
        expect.stringContaining(`${CAUSES[index]} ${fix}`),
      ),
    )
  })

  it('is still thrown where there is no mode and no `process`', async () => {
    const options = { define: {}, platform: 'neutral', conditions: ['module'] }
    const code = await bundle(PROGRAM, options)
    expect(code).toContain('process.env.NODE_ENV')
    expect(await errorsOf(code)).toEqual(CAUSES)
  })
})
