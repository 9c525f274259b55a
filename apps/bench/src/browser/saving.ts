import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { bundle } from '../scenarios/bundle'
import type { Reading, Scenarios } from '../types'
import { FINE_CLOCK_HEADERS, withPage } from './launch'
import type { SavingJob } from './saving-page'

type Library = 'varve' | 'zustand'

async function measureInPage(library: Library, job: SavingJob): Promise<Reading> {
  const script = await bundle(`import { open } from './browser/saving-${library}'
    import { measureSaving } from './browser/saving-page'
    globalThis.measure = () => measureSaving(open, ${JSON.stringify(job)})`)
  const server = createServer((request, response) => {
    const isScript = request.url === '/page.js'
    const type = isScript ? 'text/javascript' : 'text/html'
    response.writeHead(200, { ...FINE_CLOCK_HEADERS, 'Content-Type': type })
    response.end(isScript ? script : '<!doctype html><script type="module" src="page.js"></script>')
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  try {
    const { port } = server.address() as AddressInfo
    return await withPage(port, (page) => page.evaluate<Reading>('measure()'))
  } finally {
    server.close()
  }
}

export function savingScenarios(library: Library): Scenarios {
  const scenarios: Scenarios = {}
  for (const storage of ['indexeddb', 'local'] as const) {
    for (const unit of ['time', 'bytes'] as const) {
      scenarios[`save/${storage}-${unit}`] = ({ size }) =>
        measureInPage(library, { storage, unit, size })
    }
  }
  return scenarios
}
