import { gzipSync } from 'node:zlib'
import { inRepository } from '../paths'
import type { Reading } from '../types'

/** A minified production bundle for the browser. */
export async function bundle(contents: string, external: string[] = []): Promise<string> {
  const { build } = await import('esbuild')
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: inRepository('apps/bench/src') },
    tsconfigRaw: {},
    define: { 'process.env.NODE_ENV': '"production"' },
    external,
    format: 'esm',
    bundle: true,
    minify: true,
    write: false,
    logLevel: 'error',
  })
  return outputFiles[0]!.text
}

export async function bundleSize(exports: string): Promise<Reading> {
  return { value: gzipSync(await bundle(exports, ['react']), { level: 9 }).length, result: null }
}
