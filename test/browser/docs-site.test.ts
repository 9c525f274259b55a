import { expect, it, onTestFinished } from 'vitest'
import { isLongRun } from '../long-run'
import { describeInBrowser, launchBrowser } from './browser'
import { buildRig } from './build-rig'
import { serveApp } from './serve-app'

describeInBrowser('The site of the manual', () => {
  it.runIf(isLongRun)(
    'finds pages by search, and runs its live examples',
    { timeout: 600_000 },
    async () => {
      buildRig('apps/docs')
      const [site, browser] = await Promise.all([serveApp('docs'), launchBrowser()])
      onTestFinished(async () => void (await Promise.all([browser.close(), site.close()])))
      const page = await browser.newPage()
      const problems: string[] = []
      page.on('pageerror', (error) => problems.push(error.message))
      page.on('console', (message) => message.type() === 'error' && problems.push(message.text()))

      const example = page.locator('.example')
      const press = (name) => example.getByRole('button', { name }).last().click()
      const status = () =>
        expect.poll(() => example.getByRole('status').innerText(), { timeout: 30_000 })
      // Once the network is idle, the example's code has arrived and taken over its markup.
      const open = (path) => page.goto(site.url + path, { waitUntil: 'networkidle' })
      async function search(words, path) {
        await page.getByRole('button', { name: 'Search' }).click()
        await page.locator('#localsearch-input').fill(words)
        await page.locator(`.result[href^="${path}"]`).first().click()
        await page.waitForURL(({ pathname }) => pathname === path)
      }

      await open('')
      await example.getByLabel('Date the ash').check()
      await status().toBe('2 of 10,000 tasks done')
      const renders = await example.locator('.badge').allInnerTexts()
      expect(renders.map((text) => parseInt(text))).toEqual([1, 1, 2, 1, 1])

      await search('undo', '/docs/history.html')
      await press('Invert all')
      await status().toBe('At step 1: invert')
      await press('Undo')
      await status().toBe('At the start')

      await search('syncYjs', '/api/varve/yjs/functions/syncYjs.html')
      await page.getByText('function syncYjs<T>').waitFor()

      await open('docs/views.html')
      await example.getByRole('searchbox').fill('otter')
      await status().toBe('Found 1,667 rows. The filter last ran on 10,000 rows.')
      await press(/^Add 25/)
      await status().toBe('Found 1,667 rows. The filter last ran on 1 row.')
      expect(problems).toEqual([])
    },
  )
})
