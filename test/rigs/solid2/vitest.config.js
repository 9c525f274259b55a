import solid from '@solidjs/vite-plugin'
import { defineConfig } from 'vitest/config'
import { alias } from '../../../vitest.config.ts'
import { onBothSides } from '../frameworks/suite/projects.js'

export default defineConfig({
  test: {
    projects: onBothSides('Solid 2', '', () => ({
      plugins: [solid({ ssr: true, refresh: false, solid: { hydratable: true } })],
      resolve: { alias, dedupe: ['solid-js', '@solidjs/web'] },
      server: { fs: { strict: false } },
      test: { server: { deps: { inline: [/solid/] } } },
    })),
  },
})
