import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import type { Plugin } from 'esbuild'
import { defineConfig } from 'tsup'
import { clientEntries, entryFiles } from './scripts/entries.js'
import { withoutStaticBlocks } from './scripts/static-blocks.js'

// Most bundlers read what scripts/build-modules.js writes. For the rest, building each folder as an
// entry of its own puts it in a file of its own, which they can drop whole.
const parts = Object.fromEntries(
  ['collections', 'core', 'buffers'].flatMap((name) =>
    readdirSync(`packages/${name}/src`, { recursive: true, encoding: 'utf8' })
      .map((file) => /^([\w-]+)[\\/]index\.ts$/.exec(file)?.[1])
      .filter((folder) => folder !== undefined)
      .map((folder) => [`parts/${name}-${folder}`, `packages/${name}/src/${folder}/index.ts`]),
  ),
)

const staticBlocks: Plugin = {
  name: 'without-static-blocks',
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      loader: 'ts',
      contents: withoutStaticBlocks(readFileSync(path, 'utf8')),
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
  esbuildPlugins: [staticBlocks],
  noExternal: [/^@varve\//],
  async onSuccess() {
    rmSync('dist/parts', { recursive: true })
    // Rollup drops directives, so this one is added last.
    for (const name of clientEntries.flatMap((entry) => [`${entry}.js`, `${entry}.cjs`])) {
      const file = `dist/${name}`
      writeFileSync(file, `'use client'\n${readFileSync(file, 'utf8')}`)
    }
  },
})
