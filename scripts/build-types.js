// Writes dist/*.d.ts and dist/*.d.cts. Given the source, tsup would check it once for each entry
// point, so the compiler first emits declarations unchecked, and tsup only bundles those.
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { build } from 'tsup'
import { entryFiles } from './entries.js'

// Not under node_modules, whose files the bundler leaves out.
const stage = mkdtempSync(join(tmpdir(), 'varve-types-'))
process.on('exit', () => rmSync(stage, { recursive: true }))

function writeConfig(name, config) {
  writeFileSync(`${stage}/${name}`, JSON.stringify(config))
  return `${stage}/${name}`
}

const emitConfig = writeConfig('emit.json', {
  extends: resolve('tsconfig.json'),
  compilerOptions: {
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    types: [],
    rootDir: resolve('.'),
    outDir: '.',
  },
  files: Object.values(entryFiles((source) => resolve(`${source}.ts`))),
  include: [],
})
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc')
execFileSync(process.execPath, [tsc, '--project', emitConfig], { stdio: 'inherit' })

const { paths } = JSON.parse(readFileSync('tsconfig.json', 'utf8')).compilerOptions
const toDeclaration = (path) => resolve(stage, path.replace(/\.ts$/, '.d.ts'))
await build({
  config: false,
  silent: true,
  clean: false,
  format: 'esm',
  entry: entryFiles((source) => toDeclaration(`${source}.ts`)),
  outDir: `${stage}/bundled`,
  dts: { only: true },
  tsconfig: writeConfig('bundle.json', {
    compilerOptions: {
      module: 'esnext',
      moduleResolution: 'bundler',
      types: [],
      paths: Object.fromEntries(
        Object.entries(paths).map(([name, files]) => [name, files.map(toDeclaration)]),
      ),
    },
  }),
})

mkdirSync('dist', { recursive: true })
for (const file of readdirSync('dist')) if (/\.d\.c?ts$/.test(file)) rmSync(`dist/${file}`)
for (const file of readdirSync(`${stage}/bundled`)) {
  const text = readFileSync(`${stage}/bundled/${file}`, 'utf8')
  writeFileSync(`dist/${file}`, text)
  const forRequire = text.replace(/(?<=['"]\.\/[\w.-]+)\.js(?=['"])/g, '.cjs')
  writeFileSync(`dist/${file.replace(/ts$/, 'cts')}`, forRequire)
}
