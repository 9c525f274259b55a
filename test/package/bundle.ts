import { build } from 'esbuild'
import { gzipSync } from 'node:zlib'
import { inRepository } from '../compile'

/** What esbuild makes of an app that uses the built package: by default, a production bundle. */
export const buildApp = (contents, options) =>
  build({
    stdin: { contents, resolveDir: inRepository('.') },
    absWorkingDir: inRepository('.'),
    tsconfigRaw: {},
    define: { 'process.env.NODE_ENV': '"production"' },
    external: ['react'],
    format: 'esm',
    bundle: true,
    minify: true,
    write: false,
    logLevel: 'error',
    ...options,
  })

export const bundle = async (contents, options) =>
  (await buildApp(contents, options)).outputFiles[0].text

export const gzippedSize = async (contents) => gzipSync(await bundle(contents), { level: 9 }).length
