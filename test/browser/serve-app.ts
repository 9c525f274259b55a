import { existsSync } from 'node:fs'
import type { AddressInfo } from 'node:net'
import { fileURLToPath } from 'node:url'
import { preview } from 'vite'

/** Serves an app's built `dist` folder on a free port of this machine. */
export async function serveApp(
  name: 'atlas' | 'docs' | 'todo',
): Promise<{ url: string; close(): Promise<void> }> {
  const root = fileURLToPath(new URL(`../../apps/${name}/`, import.meta.url))
  if (!existsSync(`${root}dist/index.html`)) {
    throw new Error(
      `apps/${name} is not built. Run: npm run build:js && npm run build --prefix apps/${name}`,
    )
  }
  const server = await preview({
    root,
    logLevel: 'warn',
    preview: { host: '127.0.0.1', port: 0, strictPort: true, open: false },
  })
  const { port } = server.httpServer.address() as AddressInfo
  return { url: `http://127.0.0.1:${port}/`, close: () => server.close() }
}
