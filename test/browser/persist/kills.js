// Kills a browser again and again while it saves, and checks what each restart finds.
import assert from 'node:assert/strict'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { servePage } from './serve.js'

/** At `half`, the page stops a compaction between two of its parts. */
const MOMENTS = ['half', 'save', 'compaction']
/** Milliseconds between the start of a write and the kill. */
const DELAYS = [0, 4, 16, 1, 8, 32, 2, 12, 64, 6, 24]
const PATIENCE = 120_000

/** Lets the page save until a write of the given kind begins. `progress` follows its flushes. */
function churnUntil(page, moment, progress) {
  const flushesBefore = progress.flushes
  return new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error(`No ${moment} began.`)), PATIENCE).unref()
    page.on('console', (message) => {
      const [word, step] = message.text().split(' ')
      if (word === 'flushed') {
        progress.flushedStep = Number(step)
        progress.flushes++
      } else if (word === moment && (moment === 'half' || progress.flushes > flushesBefore + 1))
        resolve()
    })
    page.evaluate(`churn('${moment}')`).catch(reject)
  })
}

/** Gives `{ kills, flushes, flushedStep, losses }`, which `onKill` also gets after each kill. */
export async function killWhileSaving(driver, kills, onKill = () => {}) {
  const server = await servePage('kill-page.ts')
  const profile = mkdtempSync(join(tmpdir(), 'varve-profile-'))
  const progress = { kills: 0, flushes: 0, flushedStep: 0, losses: [] }
  let browser
  try {
    for (;;) {
      browser = await driver.launchOnProfile(profile)
      const page = await browser.newPage()
      await page.goto(server.url)
      const stuck = sleep(PATIENCE, { errors: ['Loading did not end.'] }, { ref: false })
      const { step, committed, errors } = await Promise.race([page.evaluate('load()'), stuck])
      // No page can stop Chromium from deleting a database that a kill has torn. It must be told, though.
      if (errors.length === 1 && errors[0].startsWith('The browser found its storage corrupt')) {
        progress.losses.push(errors.pop())
        progress.flushedStep = 0
      }
      assert.ok(!errors.length, errors.join('\n'))
      assert.ok(committed, `The state at step ${step} was never committed.`)
      const { flushedStep } = progress
      assert.ok(step >= flushedStep, `Step ${flushedStep} was flushed, but step ${step} loaded.`)
      if (progress.kills === kills) break

      const moment = MOMENTS[progress.kills % MOMENTS.length]
      const delay = DELAYS[Math.floor(progress.kills / MOMENTS.length) % DELAYS.length]
      await churnUntil(page, moment, progress)
      if (delay) await sleep(delay)
      await browser.kill()
      browser = undefined
      progress.kills++
      onKill({ ...progress, moment, delay })
    }
  } catch (cause) {
    const where = `${driver.name}, after ${progress.kills} kills, on the profile ${profile}`
    throw new Error(`${where}: ${cause.message}`, { cause })
  } finally {
    server.close()
    await browser?.close()
  }
  rmSync(profile, { recursive: true, force: true, maxRetries: 10 })
  return progress
}
