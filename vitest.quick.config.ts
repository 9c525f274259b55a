// The inner loop: the packages' tests on their source, with no build, no browser and no rig.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { defineConfig } from 'vitest/config'
import { repository } from './scripts/rigs.js'
import { alias } from './vitest.config'

/** Long random runs, large inputs and counts of work. Together they take most of the time. */
const SLOW = [
  '**/{random*,against-*,naive,round-trip,tiny-nodes,large,*cost,*costs}.test.*',
  'packages/collections/test/{hashed/collisions,hashed/positions,list/drafts}.test.ts',
  'packages/core/test/merge/reconcile.test.ts',
  'packages/immer/test/patches.test.ts',
  'packages/persist/test/{damage,delayed,flaky,history,tabs}.test.ts',
]

const files = readdirSync(join(repository, 'packages'), { recursive: true, encoding: 'utf8' })
  .map((path) => `packages/${path.replaceAll('\\', '/')}`)
  .filter((path) => /^packages\/\w+\/test\/.*\.test\.(tsx?|js)$/.test(path))

// Loading the source anew for each file is half of the time. It is needed only where a test
// replaces a module or the mode, or listens for a warning, which is given once.
const needsFreshModules = (file: string) =>
  /vi\.(mock|doMock|resetModules|stubEnv)|warn/i.test(readFileSync(join(repository, file), 'utf8'))

const project = (name: string, isolate: boolean) => ({
  resolve: { alias },
  test: {
    name,
    isolate,
    include: files.filter((file) => needsFreshModules(file) === isolate),
    exclude: SLOW,
    execArgv: ['--expose-gc'],
    testTimeout: 60_000,
  },
})

export default defineConfig({
  test: {
    projects: [project('shared', false), project('isolated', true)],
    maxWorkers: '100%',
    silent: 'passed-only',
  },
})
