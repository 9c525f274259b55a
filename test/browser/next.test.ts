import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { expect, it } from 'vitest'
import { inRepository } from '../compile'
import { describeInBrowser } from './browser'
import { buildRig } from './build-rig'
import { eventually, usePages } from './devtools/drive'

const RIG = 'test/rigs/next'

async function serveNext() {
  buildRig(RIG)
  const server = spawn(process.execPath, ['next.js', 'start', '-H', '127.0.0.1', '-p', '0'], {
    cwd: inRepository(RIG),
    env: { ...process.env, NODE_ENV: 'production', NO_COLOR: '1' },
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const exited = once(server, 'exit')
  const url = await new Promise((resolve, reject) => {
    let output = ''
    server.stdout.on('data', (text) => {
      const match = /(http:\/\/127\.0\.0\.1:\d+).*Ready/s.exec((output += text))
      if (match) resolve(`${match[1]}/`)
    })
    exited.then(() => reject(new Error(`Next did not start:\n${output}`)), reject)
  })
  return { url, close: () => (server.kill(), exited) }
}

// A hydration mismatch is an error in the page, which fails the test.
describeInBrowser('a Next App Router page', () => {
  const openPage = usePages(serveNext)
  const shownOn = (page) => page.locator('h1, li').allTextContents()
  const hydrated = (page) => page.locator('body[data-hydrated]').waitFor()

  it('is rendered on the server, from one store for each request', async () => {
    const open = (user) => openPage({ javaScriptEnabled: false }, `?user=${user}`)
    const pages = await Promise.all(['Ann', 'Bo'].map(open))
    expect(await Promise.all(pages.map(shownOn))).toEqual([
      ['Ann, light', 'first', '</script>'],
      ['Bo, light', 'first', '</script>'],
    ])
  })

  it('hydrates and takes edits, also when saved data differs from the server’s', async () => {
    const page = await openPage({}, '?user=Ann')
    await hydrated(page)
    await page.getByText('Add', { exact: true }).click()
    await page.getByText('Dark', { exact: true }).click()
    await eventually(() => shownOn(page)).toEqual(['Ann, dark', 'first', '</script>', 'added'])
    await page.waitForFunction(() => localStorage.getItem('theme')?.includes('dark'))

    await page.reload()
    await hydrated(page)
    await eventually(() => shownOn(page)).toEqual(['Ann, dark', 'first', '</script>'])
  })
})
