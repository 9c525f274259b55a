import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { defineConfig } from 'tsup'
import { entryFiles } from './scripts/entries.js'

// Bundlers keep a class that has a computed key even when nobody uses it, but they drop an unused
// file whole. Building each folder as an entry of its own puts it in a file of its own.
const parts = Object.fromEntries(
  ['collections', 'core', 'buffers'].flatMap((name) =>
    readdirSync(`packages/${name}/src`, { recursive: true, encoding: 'utf8' })
      .map((file) => /^([\w-]+)[\\/]index\.ts$/.exec(file)?.[1])
      .filter((folder) => folder !== undefined)
      .map((folder) => [`parts/${name}-${folder}`, `packages/${name}/src/${folder}/index.ts`]),
  ),
)

export default defineConfig({
  entry: { ...entryFiles((source) => `${source}.ts`), ...parts },
  format: ['esm', 'cjs'],
  target: 'es2022',
  platform: 'neutral',
  splitting: true,
  // Also makes Rollup write the CJS build. The default tool turns each `??` into a closure.
  treeshake: { moduleSideEffects: false },
  // scripts/build-types.js writes the types, which the apps do not need.
  clean: ['!**/*.d.{ts,cts}'],
  noExternal: [/^@varve\//],
  async onSuccess() {
    rmSync('dist/parts', { recursive: true })
    // Rollup drops directives, so this one is added last.
    for (const name of ['react.js', 'react.cjs', 'concurrent.js', 'concurrent.cjs']) {
      const file = `dist/${name}`
      writeFileSync(file, `'use client'\n${readFileSync(file, 'utf8')}`)
    }
  },
})
