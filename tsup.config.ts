import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import type { Plugin } from 'esbuild'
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

// React Native's Babel preset refuses static blocks. Asked to remove them, esbuild would also turn
// their classes' private fields into WeakMaps, so each becomes a field that runs the same code.
const withoutStaticBlocks: Plugin = {
  name: 'without-static-blocks',
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      loader: 'ts',
      contents: readFileSync(path, 'utf8').replace(
        /^( +)static (\{$.*?^\1\})$/gms,
        (_, indent, block, offset) => `${indent}static #block${offset} = (() => ${block})();`,
      ),
    }))
  },
}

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
  esbuildPlugins: [withoutStaticBlocks],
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
