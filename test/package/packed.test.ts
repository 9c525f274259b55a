import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { publint } from 'publint'
import { formatMessage } from 'publint/utils'
import ts from 'typescript'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { addOns } from '../../scripts/entries.js'
import { inRepository, typeErrors } from '../compile'
import { installInEmptyProject, pack, run, temporaryFolder } from './installed'

const folder = temporaryFolder()
let tarball, project
beforeAll(() => {
  tarball = pack(folder)
  project = installInEmptyProject(folder, tarball)
}, 180_000)
afterAll(() => rmSync(folder, { recursive: true }))

function write(name, code) {
  writeFileSync(join(project, name), code)
  return join(project, name)
}
const node = (name, code, ...flags) => run('node', [...flags, write(name, code)], project).trim()

const IMPORTS = `
import { createHistory, createStore, ImmutableVector } from 'varve'
import { SegVec } from 'varve/buffers'
import { mountDevtools } from 'varve/devtools'
import { persist } from 'varve/persist'`
const PROGRAM = `
const store = createStore({ rows: ImmutableVector.of({ n: 1 }), log: SegVec.of(1) })
const history = createHistory(store)
store.update((d) => { d.rows.push({ n: 2 }); d.log.push(2) })
store.update((d) => { d.rows.clear() })
history.undo()
console.log(JSON.stringify(store.get()), typeof mountDevtools, typeof persist)`
const OUTPUT = '{"rows":[{"n":1},{"n":2}],"log":[1,2]} function function'

it('installs none of its optional peers', () => {
  const { peerDependencies } = JSON.parse(readFileSync(inRepository('package.json'), 'utf8'))
  const installed = (name) => existsSync(join(project, 'node_modules', name))
  expect(['varve', ...Object.keys(peerDependencies)].filter(installed)).toEqual(['varve'])
})

it('runs from ESM, also under the condition of a server component', () => {
  expect(node('main.mjs', IMPORTS + PROGRAM)).toBe(OUTPUT)
  expect(node('main.mjs', IMPORTS + PROGRAM, '--conditions=react-server')).toBe(OUTPUT)
})

it('runs from the files that bundlers get', () => {
  expect(node('main.mjs', IMPORTS + PROGRAM, '--conditions=module')).toBe(OUTPUT)
})

it('runs from CJS', () => {
  const requires = IMPORTS.replace(/import (.*) from (.*)/g, 'const $1 = require($2)')
  expect(node('main.cjs', requires + PROGRAM, '--no-experimental-require-module')).toBe(OUTPUT)
})

it.each([
  ['bundler', 'main.ts', {}],
  ...['main.mts', 'main.cts'].map((name) => [
    'nodenext',
    name,
    { module: ts.ModuleKind.NodeNext, moduleResolution: ts.ModuleResolutionKind.NodeNext },
  ]),
])('type-checks under %s resolution in %s', (_, name, options) => {
  const mistake = '\n// @ts-expect-error the types are really there\nstore.get().rows.get(0)!.n = 2'
  const file = write(name, IMPORTS + PROGRAM + mistake)
  expect(typeErrors([file], { ...options, skipLibCheck: false })).toEqual([])
})

it('shares through Yjs from ESM and CJS, with types, and needs no other package', () => {
  const link = join(project, 'node_modules/yjs')
  symlinkSync(inRepository('node_modules/yjs'), link, 'junction')
  onTestFinished(() => rmSync(link))
  const imports = `
import { createStore } from 'varve'
import { syncYjs } from 'varve/yjs'
import { applyUpdate, Doc, encodeStateAsUpdate } from 'yjs'`
  const program = `
const [a, b, from, to] = [createStore([1, 3]), createStore([1, 3]), new Doc(), new Doc()]
syncYjs(a, from)
const { status } = syncYjs(b, to)
a.update((d) => void d.splice(1, 0, 2))
applyUpdate(to, encodeStateAsUpdate(from))
console.log(b.get().join(), status.get())`
  const requires = imports.replace(/import (.*) from (.*)/g, 'const $1 = require($2)')
  expect(node('yjs.mjs', imports + program)).toBe('1,2,3 synced')
  expect(node('yjs.cjs', requires + program, '--no-experimental-require-module')).toBe(
    '1,2,3 synced',
  )
  const mistake = '\n// @ts-expect-error the types are really there\nsyncYjs(a, {})'
  expect(typeErrors([write('yjs.ts', imports + program + mistake)])).toEqual([])
})

it('takes collections from the CJS copy in a store of the ESM copy', () => {
  const output = node(
    'mixed.mjs',
    `import { createRequire } from 'node:module'
    import * as esm from 'varve'
    const cjs = createRequire(import.meta.url)('varve')
    const store = esm.createStore({
      rows: cjs.ImmutableVector.of({ n: 1 }),
      byId: cjs.ImmutableMap.from([['a', { n: 1 }]]),
      kept: cjs.opaque({}),
    })
    const before = store.get()
    const total = esm.view(store.at('rows')).sum((row) => row.n)
    store.update((d) => {
      d.rows.append(esm.ImmutableVector.of({ n: 5 })).get(0).n = 2
      d.byId.get('a').n = cjs.isDraft(d.rows) ? 3 : 0
    })
    const reloaded = esm.deserialize(esm.serialize(store.get().rows))
    console.log(JSON.stringify([
      cjs.ImmutableVector === esm.ImmutableVector,
      store.get().rows instanceof cjs.ImmutableVector,
      reloaded.equals(store.get().rows),
      Object.isFrozen(before.kept),
      total.get(),
      store.get().byId.get('a').n,
      esm.diff(before, store.get()).length,
    ]))`,
  )
  expect(JSON.parse(output)).toEqual([false, true, true, false, 7, 3, 3])
})

it('marks varve/react and varve/concurrent, and nothing else, as client code', () => {
  const isClient = (name) =>
    /^(['"]use strict['"];\s*)?['"]use client['"]/.test(
      readFileSync(join(project, 'node_modules/varve/dist', name), 'utf8'),
    )
  const builds = (name) => [`${name}.js`, `${name}.cjs`, `modules/${name}.js`]
  const files = ['index', ...addOns].flatMap(builds)
  expect(files.filter(isClient)).toEqual(['react', 'concurrent'].flatMap(builds))
})

describe('varve/concurrent, once React is there', () => {
  // Above the project, and only for these tests, so that the others show that React is not needed.
  const peers = join(folder, 'node_modules')
  beforeAll(() => {
    mkdirSync(peers)
    for (const name of ['react', 'react-dom', '@types']) {
      symlinkSync(inRepository(`node_modules/${name}`), join(peers, name), 'junction')
    }
    return () => rmSync(peers, { recursive: true })
  })

  const imports = `
import { createElement } from 'react'
import { renderToString } from 'react-dom/server'
import { createStore, ImmutableVector, view } from 'varve'
import { ConcurrentStore, useStore } from 'varve/concurrent'`
  const program = `
const store = createStore({ rows: ImmutableVector.of(1, 2, 3) })
const odd = view(store.at('rows')).filter((n) => n % 2 === 1)
const Count = () => useStore(odd, (rows) => rows.size)
console.log(renderToString(createElement(() => ConcurrentStore({ store, children: createElement(Count) }))))`

  it('renders from ESM and from CJS', () => {
    const requires = imports.replace(/import (.*) from (.*)/g, 'const $1 = require($2)')
    expect(node('concurrent.mjs', imports + program)).toBe('2')
    expect(node('concurrent.cjs', requires + program, '--no-experimental-require-module')).toBe('2')
  })

  it('has the types of the plain hook', () => {
    const checks = `
import { useStore as usePlainStore } from 'varve/react'
export const hooks: [typeof usePlainStore, typeof useStore] = [useStore, usePlainStore]
// @ts-expect-error a cursor is no store
ConcurrentStore({ store: store.at('rows') })`
    expect(typeErrors([write('concurrent.ts', imports + program + checks)])).toEqual([])
  })
})

it('passes publint', async () => {
  const { messages, pkg } = await publint({
    pkgDir: join(project, 'node_modules/varve'),
    pack: false,
  })
  expect(messages.map((message) => formatMessage(message, pkg))).toEqual([])
})

it('passes @arethetypeswrong/cli', () => {
  const cli = inRepository('node_modules/@arethetypeswrong/cli/dist/index.js')
  expect(run('node', [cli, tarball, '--no-definitely-typed'], project)).toContain(
    'No problems found',
  )
})
