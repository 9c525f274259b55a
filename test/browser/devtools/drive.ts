import { readFileSync } from 'node:fs'
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest'
import { launchBrowser } from '../browser'

/** Generous, because a passing test never waits for it and a busy machine is slow. */
const PATIENCE = 60_000

export const eventually = (read) => expect.poll(read, { timeout: PATIENCE })

/** Starts a server and a browser for a suite. Gives the function that opens a fresh page. */
export function usePages(serve) {
  let server, browser
  beforeAll(async () => {
    server = await serve()
    browser = await launchBrowser()
  })
  afterAll(async () => {
    await browser?.close()
    await server?.close()
  })

  /** The test fails if the page logs an error or a warning. */
  return async function openPage(options = {}, query = '') {
    const context = await browser.newContext({ viewport: { width: 1200, height: 800 }, ...options })
    context.setDefaultTimeout(PATIENCE)
    const complaints = []
    context.on('weberror', (event) => complaints.push(event.error().stack))
    context.on('console', (message) => {
      if (['error', 'warning'].includes(message.type())) complaints.push(message.text())
    })
    onTestFinished(async () => {
      await context.close()
      expect(complaints).toEqual([])
    })
    const page = await context.newPage()
    await page.goto(server.url + query)
    return page
  }
}

/** What a user does with the devtools panel. */
export function panelOf(page) {
  const panel = page.getByRole('region', { name: 'Varve devtools' })
  const button = (name) => panel.getByRole('button', { name, exact: true })
  const slider = panel.getByRole('slider', { name: 'Time travel' })
  return {
    panel,
    button,
    slider,
    steps: panel.getByRole('listbox', { name: 'Steps' }).getByRole('option'),
    open: () => page.getByRole('button', { name: 'Open Varve devtools' }).click(),

    /** Presses on the slider's right end. Gives the function that drags to a share of its length. */
    async grabSlider() {
      const { x, y, width, height } = await slider.boundingBox()
      const dragTo = (share) => page.mouse.move(x + 8 + (width - 16) * share, y + height / 2)
      await dragTo(1)
      await page.mouse.down()
      return dragTo
    },

    async exportFile() {
      const [download] = await Promise.all([
        page.waitForEvent('download'),
        button('Export recording').click(),
      ])
      return { name: download.suggestedFilename(), buffer: readFileSync(await download.path()) }
    },

    async importFile(file) {
      const [chooser] = await Promise.all([
        page.waitForEvent('filechooser'),
        button('Import recording').click(),
      ])
      await chooser.setFiles({ ...file, mimeType: 'application/json' })
    },
  }
}
