import { svelte } from '@sveltejs/vite-plugin-svelte'
import vue from '@vitejs/plugin-vue'
import solid from 'vite-plugin-solid'
import { defineConfig } from 'vitest/config'
import { alias } from '../../../vitest.config.ts'
import { angular } from './angular/plugin.js'
import './extract-manual.js'
import { onBothSides } from './suite/projects.js'

const preact = [
  { find: /^react(-dom)?$/, replacement: 'preact/compat' },
  { find: /^react(-dom)?\/(.+)$/, replacement: 'preact/compat/$2' },
  { find: '@testing-library/react', replacement: '@testing-library/preact' },
]

export default defineConfig({
  test: {
    projects: [
      ...onBothSides('frameworks', '!(preact)/', () => ({
        plugins: [
          vue(),
          svelte({ configFile: false }),
          solid({ ssr: true, hot: false, include: '**/solid/**/*.{jsx,tsx}' }),
          angular(),
        ],
        // The adapters' sources are outside this folder, and find their frameworks by this.
        resolve: { alias, dedupe: ['vue', 'svelte', 'solid-js', '@angular/core'] },
        test: { env: { RENDERER: 'React' }, server: { deps: { inline: [/svelte/, /solid/] } } },
      })),
      ...onBothSides('Preact', '{react,preact}/', () => ({
        resolve: { alias: [...alias, ...preact], dedupe: ['preact'] },
        test: { env: { RENDERER: 'Preact' }, server: { deps: { inline: [/preact/] } } },
      })),
    ],
  },
})
