// The inner loop: the packages' tests on their source, with no build, no browser and no rig.
import { defineConfig } from 'vitest/config'
import { alias, packageTests } from './vitest.config'

/** Long random runs, large inputs and counts of work. Together they take most of the time. */
const SLOW = [
  '**/{random*,against-*,naive,round-trip,tiny-nodes,large,*cost,*costs}.test.*',
  'packages/collections/test/{hashed/collisions,hashed/positions,list/drafts}.test.ts',
  'packages/core/test/merge/reconcile.test.ts',
  'packages/immer/test/patches.test.ts',
  'packages/persist/test/{damage,delayed,flaky,history,tabs}.test.ts',
]

const project = (name: string, isolate: boolean) => ({
  resolve: { alias },
  test: {
    name,
    isolate,
    include: packageTests(isolate),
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
