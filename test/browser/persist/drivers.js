// The browsers that saving is tested in, behind the part of Playwright's API that is listed here.
// Playwright drives only a build of its own of Firefox, so a rig adapts Puppeteer for that one.
//
//   driver   name, missing (why it cannot run here, if so), launch(options), launchOnProfile(folder)
//   browser  newContext(), close()
//   context  newPage(), addInitScript(script), close(). On a profile also kill()
//   page     goto(url), reload(), evaluate(run, argument), on(event, listener),
//            waitForEvent(event), close()
//
// The pages of one context share their storage. A script that is added reaches later pages.
// The options are `quota`, in bytes, and `keepsPages`, which turns the back/forward cache on.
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

/** The limit is set for an origin, so that has to wait for a page's address. */
function limitStorage(context, quotaSize) {
  const newPage = context.newPage.bind(context)
  context.newPage = async () => {
    const page = await newPage()
    const goto = page.goto.bind(page)
    page.goto = async (url) => {
      await goto(url)
      const session = await context.newCDPSession(page)
      await session.send('Storage.overrideQuotaForOrigin', {
        origin: new URL(url).origin,
        quotaSize,
      })
    }
    return page
  }
}

const chromiumDriver = {
  name: 'Chromium',
  missing: !browserPath && NO_BROWSER,
  async launch({ quota, keepsPages } = {}) {
    const ignoreDefaultArgs = keepsPages ? ['--disable-back-forward-cache'] : []
    const browser = await chromium.launch({ ...launchOptions, ignoreDefaultArgs })
    return {
      async newContext() {
        const context = await browser.newContext()
        context.setDefaultTimeout(TIMEOUT)
        if (quota) limitStorage(context, quota)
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
  launch: async (options) => (await rig()).launch(firefoxPath, TIMEOUT, options),
  launchOnProfile: async (folder) => (await rig()).launchOnProfile(firefoxPath, TIMEOUT, folder),
}

export const drivers = [chromiumDriver, firefoxDriver]
