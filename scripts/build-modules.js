// Writes dist/modules, which bundlers get through the `module` condition. It has one file for each
// source file: a bundler drops an unused file whole, but in a used one it keeps every class with a
// computed key and every top-level call. Node and pages with no bundler get tsup's few large files,
// which load in less than half the time.
import { transform } from 'esbuild'
import { existsSync, readFileSync, rmSync } from 'node:fs'
import { dirname, relative, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { rollup } from 'rollup'
import { adviceInDevelopment } from './advice.js'
import { clientEntries, entryFiles } from './entries.js'
import { withoutStaticBlocks } from './static-blocks.js'

const OUTPUT = 'dist/modules'
const { compilerOptions } = JSON.parse(readFileSync('tsconfig.json', 'utf8'))

const typescript = {
  name: 'typescript',
  resolveId(id, importer) {
    if (id.startsWith('@varve/')) return resolve(compilerOptions.paths[id][0])
    if (!importer || id.startsWith('\0')) return null
    if (!id.startsWith('.')) return fileURLToPath(import.meta.resolve(id))
    const path = resolve(dirname(importer), id)
    return [`${path}.ts`, resolve(path, 'index.ts')].find(existsSync)
  },
  async transform(source, id) {
    const { code } = await transform(withoutStaticBlocks(source), {
      sourcefile: id,
      loader: 'ts',
      target: 'es2022',
      tsconfigRaw: { compilerOptions },
    })
    return code
  },
}

const peers = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).peerDependencies)

/** An entry point keeps its name, and packages/core/src/store/store.ts is core/store/store.js. */
function fileOf({ isEntry, name, facadeModuleId: id }) {
  if (isEntry) return `${name}.js`
  if (id.startsWith('\0')) return `${id.slice(1)}.js`
  const [, folder, , ...rest] = relative('.', id).split(/[\\/]/)
  return [folder, ...rest].join('/').replace(/\.ts$/, '.js')
}

const bundle = await rollup({
  input: entryFiles((source) => `${source}.ts`),
  external: (id) => peers.some((peer) => id === peer || id.startsWith(`${peer}/`)),
  treeshake: { moduleSideEffects: false },
  plugins: [typescript, adviceInDevelopment],
  onwarn(warning) {
    // test/package/modules.test.ts checks that each cycle loads, however it is entered.
    if (warning.code !== 'CIRCULAR_DEPENDENCY') throw new Error(warning.message)
  },
})
rmSync(OUTPUT, { recursive: true, force: true })
await bundle.write({
  dir: OUTPUT,
  preserveModules: true,
  entryFileNames: fileOf,
  banner: ({ isEntry, name }) => (isEntry && clientEntries.includes(name) ? "'use client'" : ''),
})
