import { build } from 'esbuild'
import { createServer } from 'node:http'
import { fileURLToPath } from 'node:url'

/** Says in localStorage that it is shown, and goes back once another tab has removed that. */
const AWAY = `<!doctype html><link rel="icon" href="data:,"><script>
  addEventListener('storage', ({ key }) => key === 'away' && history.back())
  localStorage.setItem('away', 'yes')
</script>`

/**
 * Bundles a page of this folder from source and serves it on a free port. `/sandboxed` has no
 * storage, and `/away` is another page to visit.
 */
export async function servePage(page = 'page.ts') {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL(page, import.meta.url))],
    bundle: true,
    write: false,
    target: 'es2022',
  })
  const server = createServer((request, response) => {
    if (request.url === '/page.js') {
      response.setHeader('content-type', 'text/javascript')
      return response.end(outputFiles[0].text)
    }
    if (request.url === '/sandboxed') {
      response.setHeader('content-security-policy', 'sandbox allow-scripts')
    }
    response.setHeader('content-type', 'text/html')
    if (request.url === '/away') return response.end(AWAY)
    response.end('<!doctype html><link rel="icon" href="data:,"><script src="/page.js"></script>')
  })
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    close() {
      server.closeAllConnections()
      server.close()
    },
  }
}
