import { pathToFileURL } from 'node:url'
import type { LaunchOptions, Page } from 'playwright-core'
import { inRepository } from '../paths'

export const findBrowser = () =>
  import(pathToFileURL(inRepository('scripts/find-browser.js')).href) as Promise<{
    browserPath: string | undefined
    launchOptions: LaunchOptions
    NO_BROWSER: string
  }>

/** Without these, a page's clock is rounded to a tenth of a millisecond. */
export const FINE_CLOCK_HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
}

/** Opens a page in a new profile on disk. A private window would keep IndexedDB in memory. */
export async function withPage<T>(port: number, use: (page: Page) => Promise<T>): Promise<T> {
  const { chromium } = await import('playwright-core')
  const { launchOptions } = await findBrowser()
  const viewport = { width: 1280, height: 800 }
  const context = await chromium.launchPersistentContext('', { ...launchOptions, viewport })
  try {
    const page = await context.newPage()
    page.setDefaultTimeout(120_000)
    await page.goto(`http://127.0.0.1:${port}/`)
    return await use(page)
  } finally {
    await context.close()
  }
}
