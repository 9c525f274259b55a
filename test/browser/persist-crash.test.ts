import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { chromium } from 'playwright-core'
import { expect, it, onTestFinished } from 'vitest'
import { launchOptions } from '../../scripts/find-browser.js'
import { describeInBrowser } from './browser'
import { servePage } from './persist/serve'

const ROUNDS = 12

/** Starts a browser on a profile. `kill` ends all of its processes with no chance to clean up. */
async function launch(profile: string) {
  const context = await chromium.launchPersistentContext(profile, launchOptions)
  const closed = new Promise((resolve) => context.on('close', resolve))
  context.setDefaultTimeout(120_000)
  const session = await context.browser().newBrowserCDPSession()
  const { processInfo } = await session.send('SystemInfo.getProcessInfo')
  const { id } = processInfo.find(({ type }) => type === 'browser')
  return {
    context,
    kill() {
      // The browser goes first, since it is the one that writes. Its children follow it by themselves.
      process.kill(id, 'SIGKILL')
      return closed
    },
  }
}

describeInBrowser('persist when the browser is killed', () => {
  it(
    'comes back with a committed state, no older than the last flush',
    { timeout: 600_000 },
    async () => {
      const server = await servePage()
      const profile = mkdtempSync(join(tmpdir(), 'varve-profile-'))
      let browser
      onTestFinished(async () => {
        await browser?.context.close()
        server.close()
        rmSync(profile, { recursive: true, force: true, maxRetries: 10 })
      })

      let flushed = 0
      for (let round = 0; ; round++) {
        browser = await launch(profile)
        const page = await browser.context.newPage()
        await page.goto(server.url)
        await page.evaluate(() => start({ kind: 'IndexedDB', rows: 3000, log: true }))
        const [step, ...health] = await page.evaluate(() => [
          store.get().step,
          isCommittedState(),
          app.errors,
        ])
        expect(health, `round ${round}`).toEqual([true, []])
        expect(step, `round ${round}`).toBeGreaterThanOrEqual(flushed)
        if (round === ROUNDS) break

        // Rounds take turns to die in a save and in a compaction, each at another moment of it.
        const trigger = round % 2 ? 'write started' : 'append started'
        const lateness = [0, 1, 2, 4, 8, 16][Math.floor(round / 2) % 6]
        let flushes = 0
        const due = new Promise((resolve) => {
          page.on('console', (message) => {
            const [word, number] = message.text().split(' ')
            if (word === 'flushed') [flushed, flushes] = [Number(number), flushes + 1]
            if (message.text() === trigger && flushes > 1) resolve()
          })
        })
        await Promise.race([due, page.evaluate(() => churn())])
        if (lateness) await new Promise((resolve) => setTimeout(resolve, lateness))
        await browser.kill()
      }
      expect(flushed).toBeGreaterThan(ROUNDS * 16)
    },
  )
})
