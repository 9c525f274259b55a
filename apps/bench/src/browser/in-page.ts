import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import type { Page } from 'playwright-core'
import { bundle } from '../scenarios/bundle'
import type { Reading } from '../types'
import { FINE_CLOCK_HEADERS, withPage } from './launch'

/** mitata tries to import these, and does without. */
const OTHER_RUNTIMES = ['node:*', 'bun:*', 'os', '@mitata/counters']

/** Bundles a module that sets `globalThis.measure`, and calls that in a page, unless `drive` does more. */
export async function measureInPage(
  source: string,
  drive = (page: Page) => page.evaluate<Reading>('measure()'),
): Promise<Reading> {
  const script = await bundle(source, OTHER_RUNTIMES)
  const server = createServer((request, response) => {
    const isScript = request.url === '/page.js'
    const type = isScript ? 'text/javascript' : 'text/html'
    response.writeHead(200, { ...FINE_CLOCK_HEADERS, 'Content-Type': type })
    response.end(isScript ? script : '<!doctype html><script type="module" src="page.js"></script>')
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  try {
    const { port } = server.address() as AddressInfo
    return await withPage(port, drive)
  } finally {
    server.close()
  }
}
