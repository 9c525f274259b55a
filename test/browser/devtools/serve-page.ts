import { once } from 'node:events'
import { createServer } from 'node:http'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

const POLICY =
  "default-src 'none'; script-src 'self'; img-src data:; require-trusted-types-for 'script'"

const HTML = `<!doctype html><html lang="en"><title>Panel</title><link rel="icon" href="data:,">
<script type="module" src="/page.js"></script><body></body></html>`

/** Bundles page.ts from the source, and serves it under a strict Content Security Policy. */
export async function servePage() {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('page.ts', import.meta.url))],
    bundle: true,
    format: 'esm',
    write: false,
  })
  const server = createServer(({ url }, response) => {
    const isScript = url === '/page.js'
    response.writeHead(200, {
      'content-type': `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`,
      'content-security-policy': POLICY,
    })
    response.end(isScript ? outputFiles[0].text : HTML)
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  return { url: `http://127.0.0.1:${server.address().port}/`, close: () => void server.close() }
}
