import { readFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import { basename } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { inRepository } from '../compile'
import { describeInBrowser, launchBrowser } from './browser'

const PROGRAM = `import { createStore, ImmutableVector } from '/index.js'
const store = createStore({ rows: ImmutableVector.of(1) })
store.update((d) => d.rows.push(2))
const result = [typeof process, store.get().rows.join('+'), Object.isFrozen(store.get())].join()`

const pages = {
  '': `<p id="page"></p><p id="worker"></p><script type="module">${PROGRAM}
    document.getElementById('page').textContent = result
    new Worker('/worker.js', { type: 'module' }).onmessage = ({ data }) =>
      (document.getElementById('worker').textContent = data)</script>`,
  'worker.js': `${PROGRAM}\npostMessage(result)`,
}

describeInBrowser('the built package with no bundler', () => {
  it('runs from a module script and in a worker, where there is no process', async () => {
    const server = createServer(async (request, response) => {
      const name = basename(request.url)
      response.setHeader('content-type', name ? 'text/javascript' : 'text/html')
      response.end(pages[name] ?? (await readFile(inRepository(`dist/${name}`)).catch(() => '')))
    })
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
    const browser = await launchBrowser()
    onTestFinished(() => browser.close().then(() => void server.close()))

    const page = await browser.newPage()
    await page.goto(`http://127.0.0.1:${server.address().port}/`)
    await page.locator('#worker:not(:empty)').waitFor()
    expect(await page.locator('p').allTextContents()).toEqual(Array(2).fill('undefined,1+2,true'))
  })
})
