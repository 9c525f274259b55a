import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { inRepository } from '../paths'
import type { Reading, Scenarios } from '../types'

const manifest = JSON.parse(readFileSync(inRepository('package.json'), 'utf8')) as Record<
  'exports' | 'peerDependencies',
  object
>

/** What a user can import: `varve`, `varve/react` and so on. */
export const entryPoints = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => path.replace('.', 'varve'))

/** A minified production bundle for the browser. */
export async function bundle(contents: string, external: string[] = []): Promise<string> {
  const { build } = await import('esbuild')
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: inRepository('apps/bench/src') },
    tsconfigRaw: {},
    define: { 'process.env.NODE_ENV': '"production"' },
    external,
    format: 'esm',
    bundle: true,
    minify: true,
    write: false,
    logLevel: 'error',
  })
  return outputFiles[0]!.text
}

export async function bundleSize(exports: string): Promise<Reading> {
  const code = await bundle(exports, Object.keys(manifest.peerDependencies))
  return { value: gzipSync(code, { level: 9 }).length, result: null }
}

const HOOK = "export { useStore } from 'varve/react'"
const PROGRAMS = {
  hook: `export { createStore } from 'varve'; ${HOOK}`,
  vector: `export { createStore, ImmutableVector } from 'varve'; ${HOOK}`,
  history: "export { createHistory, createStore } from 'varve'",
  persist: `export { createStore } from 'varve'
    export { indexedDbStorage, persist } from 'varve/persist'`,
  ...Object.fromEntries(entryPoints.map((entry) => [entry, `export * from '${entry}'`])),
}

export const bundleScenarios: Scenarios = Object.fromEntries(
  Object.entries(PROGRAMS).map(([row, program]) => [`bundle/${row}`, () => bundleSize(program)]),
)
