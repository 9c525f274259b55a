import { transformSync } from '@babel/core'
import { buildSync } from 'esbuild'
import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { run, temporaryFolder } from '../../package/installed'

const here = import.meta.dirname
const platform = { linux: process.arch === 'x64' && 'linux64', darwin: 'osx' }[process.platform]
// Both are the Hermes project's own builds. Its newer packages have a compiler and no VM.
const VM = join(here, `node_modules/hermes-engine-cli/${platform}-bin/hermes`)
const COMPILER = join(here, `node_modules/hermes-compiler/hermesc/${platform}-bin/hermesc`)

/** Joins modules as Metro does, with nothing shaken out. */
const bundle = (options) =>
  buildSync({
    tsconfigRaw: {},
    conditions: ['react-native'],
    banner: { js: "'use strict';" },
    treeShaking: false,
    ignoreAnnotations: true,
    bundle: true,
    write: false,
    ...options,
  }).outputFiles[0].text

describe.runIf(platform)('on Hermes', () => {
  let source, compiled

  // Babel is slow, so it runs once for both modes, and not on React, which has no need of it.
  beforeAll(() => {
    source = bundle({
      entryPoints: [join(here, 'app.js')],
      format: 'cjs',
      define: { 'process.env.NODE_ENV': 'build.mode' },
      external: ['react', 'react-test-renderer'],
    })
    const presets = [
      ['module:@react-native/babel-preset', { enableBabelRuntime: false, dev: false }],
    ]
    compiled = transformSync(source, {
      cwd: here,
      filename: 'app.js',
      presets,
      compact: false,
    }).code
  }, 180_000)

  // This also covers the paths that the app does not take.
  it.each([
    ['async iteration', /.*(async function\s*\*|async \*|for await|Symbol\.asyncIterator\]\().*/g],
    ['newer methods', /.*(\.toSorted|Object\.groupBy|Map\.groupBy|\.fromAsync)\(.*/g],
    [
      'globals of a browser',
      /.*\b((?<!Store a copy: )structuredClone\(|crypto\.\w|new TextDecoder).*/g,
    ],
  ])('pulls in no %s', (_, uses) => {
    expect(source.match(uses)).toBeNull()
  })

  it.each(['development', 'production'])('runs the store, the hook and persist in %s', (mode) => {
    const folder = temporaryFolder()
    onTestFinished(() => rmSync(folder, { recursive: true }))
    const app = bundle({
      stdin: { contents: `require('./runtime.js');${compiled}`, resolveDir: here },
      define: { 'build.mode': JSON.stringify(mode), 'process.env.NODE_ENV': '"production"' },
    })
    writeFileSync(join(folder, 'app.js'), app)

    run(COMPILER, ['-w', '-O0', '-emit-binary', '-out', 'app.hbc', 'app.js'], folder)
    const lines = run(VM, ['-w', 'app.js'], folder).trim().split('\n')
    expect(lines).toEqual([
      '> [2,[9,0,1,2],[1,3],[[2,{"n":2}]],[2,3],[[1,{"n":2}]],[1,3]]',
      '> 100 rows, total 110, tag old, log 5, saved',
      '> 100 rows, total 110, tag new, log 5, saved',
      '> 100 rows, total 110, tag new, log 5, saved',
    ])
  })
})
