// Firefox behind the interface of test/browser/persist/drivers.js.
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import puppeteer from 'puppeteer-core'

/** These keep the browser from calling home. The tests' server has a numeric address. */
const PREFERENCES = { 'network.dns.disabled': true, 'network.trr.mode': 5 }

function asPage(page) {
  const { goto, reload, evaluate, close, on } = page
  const bound = Object.entries({ goto, reload, evaluate, close, on }).map(([name, method]) => [
    name,
    method.bind(page),
  ])
  return {
    ...Object.fromEntries(bound),
    waitForEvent: (name) => new Promise((resolve) => page.once(name, resolve)),
  }
}

function asContext(context, close, timeout) {
  const scripts = []
  return {
    addInitScript: (script) => void scripts.push(script),
    async newPage() {
      // A tab behind another would be hidden and have slow timers, as none is in Playwright.
      const page = await context.newPage({ type: 'window' })
      page.setDefaultTimeout(timeout)
      for (const script of scripts) await page.evaluateOnNewDocument(script)
      return asPage(page)
    },
    close,
  }
}

const start = (executablePath, timeout, userDataDir, preferences) =>
  puppeteer.launch({
    browser: 'firefox',
    executablePath,
    userDataDir,
    timeout,
    extraPrefsFirefox: { ...PREFERENCES, ...preferences },
  })

export async function launch(executablePath, timeout, { quota, keepsPages } = {}) {
  const browser = await start(executablePath, timeout, undefined, {
    // The limit is in kilobytes, and one site gets a fifth of it.
    ...(quota && { 'dom.quotaManager.temporaryStorage.fixedLimit': (5 * quota) / 1024 }),
    ...(keepsPages && { 'fission.bfcacheInParent': true }),
  })
  return {
    async newContext() {
      const context = await browser.createBrowserContext()
      return asContext(context, () => context.close(), timeout)
    },
    close: () => browser.close(),
  }
}

export async function launchOnProfile(executablePath, timeout, profile) {
  const browser = await start(executablePath, timeout, profile)
  // Puppeteer would put these back some time after a kill, while the next start reads the files.
  for (const file of ['prefs.js', 'user.js'])
    rmSync(join(profile, `${file}.puppeteer`), { force: true })
  const child = browser.process()
  const exited = new Promise((resolve) => child.once('exit', resolve))
  return {
    ...asContext(browser.defaultBrowserContext(), () => browser.close(), timeout),
    kill: () => (child.kill('SIGKILL'), exited),
  }
}
