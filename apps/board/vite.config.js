import { defineConfig } from 'vite'

export default defineConfig({
  builder: {},
  resolve: { dedupe: ['lib0'] },
  environments: {
    client: {
      build: {
        outDir: 'dist/client',
        chunkSizeWarningLimit: 1000,
        // The names are fixed, since public/offline.js lists them.
        rolldownOptions: {
          output: { entryFileNames: 'board.js', assetFileNames: 'board[extname]' },
          // 'use client' means nothing in a page with no server components.
          checks: { moduleLevelDirective: false },
        },
      },
    },
    ssr: {
      resolve: { external: true },
      build: {
        outDir: 'dist/server',
        copyPublicDir: false,
        rolldownOptions: { input: ['src/server/main.ts', 'src/server/invite.ts'] },
      },
    },
  },
})
