import { expect, it } from 'vitest'
import { describeInEachBrowser } from './browser'
import { killWhileSaving } from './persist/kills.js'

/** Firefox is slow to start. `npm run kills` makes as many as you like. */
const KILLS = { Chromium: 12, Firefox: 2 }

describeInEachBrowser('persist after a kill', (driver) => {
  it('has a committed state, no older than the last flush', { timeout: 600_000 }, async () => {
    const { flushes } = await killWhileSaving(driver, KILLS[driver.name])
    expect(flushes).toBeGreaterThanOrEqual(2 * KILLS[driver.name])
  })
})
