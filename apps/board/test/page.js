import { afterAll, beforeAll, expect, onTestFinished } from 'vitest'
import { launchBrowser } from '../../../test/browser/browser'

/** What a user does with the board. */
function boardOn(page) {
  const button = (name) => page.getByRole('button', { name, exact: true })
  const column = (status) => page.getByRole('region', { name: status })
  const card = (title) =>
    page.locator('.card').filter({ has: page.getByText(title, { exact: true }) })
  const field = (name) => page.getByLabel(name, { exact: true })
  /** The drag library announces each step once it has taken it. */
  const announced = (text) =>
    page.locator('[aria-live=assertive]', { hasText: text }).waitFor({ state: 'attached' })
  return {
    page,
    button,
    column,
    card,
    field,
    announced,
    /** Waits until a column has these titles, in this order. */
    shows: (status, titles) =>
      expect.poll(() => column(status).locator('.title').allTextContents()).toEqual(titles),
    holds: (name, text) => expect.poll(() => field(name).inputValue()).toBe(text),
    sign: (state) => button(state).waitFor(),
    async type(place, text) {
      await field('Description').press(`ControlOrMeta+${place}`)
      await page.keyboard.type(text)
    },
    async lift(title) {
      await card(title).press('Space')
      await announced('lifted')
    },
    async drop() {
      await page.keyboard.press('Space')
      await announced('dropped')
    },
  }
}

/** Starts a browser for a suite. Gives the function that opens a page with storage of its own. */
export function useBrowser() {
  let browser
  beforeAll(async () => void (browser = await launchBrowser()))
  afterAll(() => browser?.close())

  /** The test fails if the page logs anything but a server that is out of reach. */
  return async function open(url, options) {
    const context = await browser.newContext({ viewport: { width: 1440, height: 800 }, ...options })
    context.setDefaultTimeout(30_000)
    const complaints = []
    context.on('weberror', (event) => complaints.push(event.error().stack))
    context.on('console', (message) => {
      const isComplaint = ['error', 'warning'].includes(message.type())
      if (isComplaint && !/^WebSocket connection to/.test(message.text()))
        complaints.push(message.text())
    })
    onTestFinished(async () => {
      await context.close()
      expect(complaints).toEqual([])
    })
    const page = await context.newPage()
    await page.goto(url)
    return boardOn(page)
  }
}
