import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest'
import { servePage } from './serve'

export const startIn = (page, options) => page.evaluate((given) => start(given), options)

export const setAndFlush = (page, key, value) =>
  page.evaluate(([k, v]) => (store.at(k).set(v), saved.flush()), [key, value])

export const eventually = (page, read) =>
  expect.poll(() => page.evaluate(read), { timeout: 60_000 })

/** Gives a suite one browser, and each test a storage of its own for its tabs of page.ts. */
export function setUpTabs(driver, launchOptions?) {
  let server, browser, context
  beforeAll(async () => {
    ;[server, browser] = await Promise.all([servePage(), driver.launch(launchOptions)])
  })
  afterAll(async () => {
    await browser?.close()
    server?.close()
  })
  beforeEach(async () => {
    context = await browser.newContext()
  })
  afterEach(() => context.close())

  async function newPage(path = '') {
    const page = await context.newPage()
    await page.goto(server.url + path)
    return page
  }
  async function openTab(options, path?) {
    const page = await newPage(path)
    await startIn(page, options)
    return page
  }
  return { newPage, openTab, addInitScript: (script) => context.addInitScript(script) }
}
