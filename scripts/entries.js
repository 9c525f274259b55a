// The package's entry points. To add one, make packages/<name>/src/index.ts and list `./<name>`
// under `exports` in package.json; the build, the linter and the tests all read that list.
import { readFileSync } from 'node:fs'

const { exports } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'))

/** The names that follow `varve/` in an import. Each is a folder of packages/. */
export const addOns = Object.keys(exports)
  .filter((path) => /^\.\/[\w-]+$/.test(path))
  .map((path) => path.slice(2))

/** The source of each entry point, without its extension, by the name of its file in dist/. */
const entries = Object.fromEntries([
  ['index', 'packages/core/src/index'],
  ...addOns.map((name) => [name, `packages/${name}/src/index`]),
])

/** For a bundler: the file that `toFile` makes of each source, by the name of its output. */
export const entryFiles = (toFile) =>
  Object.fromEntries(Object.entries(entries).map(([name, source]) => [name, toFile(source)]))

/** The entry points that hold React's hooks, and so start with `'use client'`. */
export const clientEntries = ['react', 'concurrent']
