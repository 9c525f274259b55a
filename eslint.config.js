import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import typescript from 'typescript-eslint'
import { addOns } from './scripts/entries.js'

/** Imports go one way: the source of these packages may name only the listed Varve modules. */
const mayImport = (packages, allowed) => ({
  files: packages.map((name) => `${name}/src/**`),
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(?!(${allowed})$)(@varve/|varve(/|$))|^(\\.\\./)+[\\w/-]+/src/`,
            message: 'Imports go one way: see the table in docs/architecture.md.',
          },
        ],
      },
    ],
  },
})

export default defineConfig(
  {
    ignores: [
      '**/dist',
      '**/.turbo',
      '**/.next',
      'coverage',
      '**/generated',
      '**/.temp',
      'test/golden',
    ],
  },
  { files: ['**/*.jsx'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    rules: {
      eqeqeq: ['error', 'smart'],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  mayImport(['packages/collections'], ''),
  mayImport(['packages/core'], '@varve/collections(/protocol|/fill)?'),
  mayImport(['packages/buffers'], '@varve/collections/protocol'),
  mayImport(
    addOns.filter((name) => name !== 'buffers').map((name) => `packages/${name}`),
    '@varve/core(/internal)?',
  ),
  mayImport(['packages/concurrent'], '@varve/(core(/internal)?|react)'),
  mayImport(['apps/*'], 'varve(/\\w+)?'),
)
