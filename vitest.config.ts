import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'
import { repository, rigsWith } from './scripts/rigs.js'

const inRepository = (path: string) => fileURLToPath(new URL(path, import.meta.url))

export const alias = [
  { find: /^varve$/, replacement: inRepository('packages/core/src/index.ts') },
  { find: /^varve\/(\w+)$/, replacement: inRepository('packages/$1/src/index.ts') },
]

const react18 = [
  {
    find: /^(react|react-dom)(\/.*)?$/,
    replacement: inRepository('test/react18/node_modules/$1$2'),
  },
  // Only the module build goes through the aliases, and so renders with the same React as the tests.
  {
    find: /^@testing-library\/react$/,
    replacement: '@testing-library/react/dist/@testing-library/react.esm.js',
  },
]

const files = readdirSync(join(repository, 'packages'), { recursive: true, encoding: 'utf8' })
  .map((path) => `packages/${path.replaceAll('\\', '/')}`)
  .filter((path) => /^packages\/\w+\/test\/.*\.test\.(tsx?|js)$/.test(path))

// Loading the source anew for each file is half of the time. It is needed only where a test
// replaces a module or the mode, or listens for a warning, which is given once.
const needsFreshModules = (file: string) =>
  /vi\.(mock|doMock|resetModules|stubEnv)|warn/i.test(readFileSync(join(repository, file), 'utf8'))

export const packageTests = (isolate: boolean) =>
  files.filter((file) => needsFreshModules(file) === isolate)

const testedApart = rigsWith('test').map((rig) => `${rig}/**`)

export default defineConfig({
  test: {
    // The default leaves a core free, which on two cores is half.
    maxWorkers: '100%',
    projects: [
      {
        resolve: { alias },
        test: {
          name: 'source',
          include: ['{packages,apps}/*/test/**/*.test.{ts,tsx,js}', 'test/**/*.test.{ts,tsx,js}'],
          exclude: [
            '**/node_modules/**',
            'test/browser/**',
            ...testedApart,
            ...packageTests(false),
          ],
          execArgv: ['--expose-gc'],
          testTimeout: 60_000,
        },
      },
      {
        resolve: { alias },
        test: {
          name: 'source, sharing modules',
          include: packageTests(false),
          isolate: false,
          execArgv: ['--expose-gc'],
          testTimeout: 60_000,
        },
      },
      {
        resolve: { alias: [...alias, ...react18] },
        test: {
          name: 'react 18',
          include: [
            'packages/react/test/**/*.test.tsx',
            'packages/concurrent/test/versions.test.tsx',
          ],
          server: { deps: { inline: [/@testing-library\/react/] } },
          env: { REACT_MAJOR: '18' },
          testTimeout: 60_000,
        },
      },
      {
        resolve: { alias },
        test: {
          name: 'browser',
          include: ['test/browser/**/*.test.ts'],
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          testTimeout: 180_000,
          hookTimeout: 180_000,
        },
      },
    ],
  },
})
