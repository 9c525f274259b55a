import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { cases } from '../long-run'
import { describeInChromiumFirst } from './browser'
import { killWhileSaving } from './persist/kills.js'
import { servePage } from './persist/serve'
import { setAndFlush, startIn } from './persist/tabs'

/** Firefox is slow to start. `npm run kills` makes as many as you like. */
const KILLS = { Chromium: cases(12), Firefox: 3 }

describeInChromiumFirst('persist after a kill', (driver) => {
  it('has a committed state, no older than the last flush', { timeout: 600_000 }, async () => {
    const { flushes } = await killWhileSaving(driver, KILLS[driver.name])
    expect(flushes).toBeGreaterThanOrEqual(KILLS[driver.name])
  })

  it('has all that release 0.1.0 saved, if that was half rewritten', async () => {
    const [kind, rows] = ['IndexedDB', 100_000]
    const server = await servePage()
    const profile = mkdtempSync(join(tmpdir(), 'varve-profile-'))
    let browser = await driver.launchOnProfile(profile)
    onTestFinished(async () => {
      server.close()
      await browser?.close()
      rmSync(profile, { recursive: true, force: true, maxRetries: 10 })
    })
    const page = await browser.newPage()
    await page.goto(server.url)
    await startIn(page, { kind, rows, isOld: true })
    for (const x of [1, 2]) await setAndFlush(page, 'x', x)
    await page.reload()
    await page.evaluate(
      (options) => new Promise((resolve) => (holdNextCheckpoint(resolve), start(options))),
      { kind, rows: 0 },
    )
    await browser.kill()

    browser = undefined
    browser = await driver.launchOnProfile(profile)
    const next = await browser.newPage()
    await next.goto(server.url)
    // The first load finishes the work, and the second reads the result.
    for (const y of [0, 1]) {
      await startIn(next, { kind, rows: 0 })
      const found = await next.evaluate(() => {
        const { rows, x, y } = store.get()
        return [rows.filter(({ id }, index) => id === index).size, x, y, app.errors]
      })
      expect(found).toEqual([rows, 2, y, []])
      await setAndFlush(next, 'y', 1)
      await next.reload()
    }
  })
})
