// The browsers that saving is tested in, behind the part of Playwright's API that is listed here.
// Playwright drives only a build of its own of Firefox, so a rig adapts Puppeteer for that one.
//
//   driver   name, missing (why it cannot run here, if so), launch(), launchOnProfile(folder)
//   browser  newContext(), close()
//   context  newPage(), addInitScript(script), close(). On a profile also kill()
//   page     goto(url), reload(), evaluate(run, argument), on(event, listener),
//            waitForEvent(event), close()
//
// The pages of one context share their storage. A script that is added reaches later pages.
import { existsSync } from 'node:fs'
import { chromium } from 'playwright-core'
import {
  browserPath,
  firefoxPath,
  launchOptions,
  NO_BROWSER,
  NO_FIREFOX,
} from '../../../scripts/find-browser.js'

const TIMEOUT = 120_000

const chromiumDriver = {
  name: 'Chromium',
  missing: !browserPath && NO_BROWSER,
  async launch() {
    const browser = await chromium.launch(launchOptions)
    return {
      async newContext() {
        const context = await browser.newContext()
        context.setDefaultTimeout(TIMEOUT)
        return context
      },
      close: () => browser.close(),
    }
  },
  async launchOnProfile(folder) {
    const context = await chromium.launchPersistentContext(folder, launchOptions)
    const closed = new Promise((resolve) => context.on('close', resolve))
    context.setDefaultTimeout(TIMEOUT)
    const session = await context.browser().newBrowserCDPSession()
    const { processInfo } = await session.send('SystemInfo.getProcessInfo')
    const { id } = processInfo.find(({ type }) => type === 'browser')
    // The browser goes first, since it is the one that writes. Its children follow it by themselves.
    return Object.assign(context, { kill: () => (process.kill(id, 'SIGKILL'), closed) })
  },
}

const hasRig = existsSync(new URL('../../rigs/firefox/node_modules', import.meta.url))
const NO_RIG = 'Its driver is not installed. Run node scripts/ensure-install.js test/rigs/firefox.'
const rig = () => import('../../rigs/firefox/launch.js')

const firefoxDriver = {
  name: 'Firefox',
  missing: firefoxPath ? !hasRig && NO_RIG : NO_FIREFOX,
  launch: async () => (await rig()).launch(firefoxPath, TIMEOUT),
  launchOnProfile: async (folder) => (await rig()).launchOnProfile(firefoxPath, TIMEOUT, folder),
}

export const drivers = [chromiumDriver, firefoxDriver]
