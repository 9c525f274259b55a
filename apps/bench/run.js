// Bundles the benchmarks and runs them on whatever build of the library is in dist/.
import { build } from 'esbuild'
import { fileURLToPath } from 'node:url'

await build({
  absWorkingDir: fileURLToPath(new URL('.', import.meta.url)),
  entryPoints: ['src/main.ts', 'src/child.ts', 'src/contenders/*.ts'],
  entryNames: '[name]',
  outdir: 'dist',
  // The root tsconfig points `varve` at the source, and what counts is the built package.
  tsconfigRaw: {},
  packages: 'external',
  platform: 'node',
  format: 'esm',
  bundle: true,
  splitting: true,
})
await import('./dist/main.js')
