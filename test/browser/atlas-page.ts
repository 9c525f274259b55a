import type { Browser, BrowserContext, Locator, Page } from 'playwright-core'
import { afterEach, beforeAll, expect } from 'vitest'
import { launchBrowser } from './browser'
import { serveApp } from './serve-app'

/** Retries until the page gets there. The limit is generous, for a loaded machine. */
export const eventually = <T>(read: () => T | Promise<T>) =>
  expect.poll(read, { timeout: 60_000, interval: 50 })

export const toNumber = (text: string) => Number(text.replace(/[^\d.-]/g, ''))

const COLUMNS = ['Select', 'Name', 'Country', 'Population', 'Feed', 'Rank', 'Latitude', 'Longitude']

/** Drives one tab of Atlas by roles and names, as a person with a screen reader would. */
export class Atlas {
  readonly grid: Locator
  readonly timeline: Locator
  readonly panel: Locator

  constructor(readonly page: Page) {
    page.setDefaultTimeout(90_000)
    this.grid = page.getByRole('grid', { name: 'Places' })
    this.timeline = page.getByRole('slider', { name: 'Edit timeline' })
    this.panel = page.getByRole('region', { name: 'Varve devtools' })
  }

  /** Opens a tab that adds its errors, warnings and requests to other hosts to `problems`. */
  static async open(context: BrowserContext, url: string, problems: string[]) {
    const atlas = new Atlas(await context.newPage())
    atlas.page.on('pageerror', (error) => problems.push(String(error.stack)))
    atlas.page.on('console', (message) => {
      if (['error', 'warning'].includes(message.type())) problems.push(message.text())
    })
    atlas.page.on('request', (request) => {
      if (!request.url().startsWith(url)) problems.push(`Requested ${request.url()}`)
    })
    await atlas.page.goto(url)
    await atlas.grid.waitFor()
    await atlas.settled()
    return atlas
  }

  async reload() {
    await this.page.reload()
    await this.grid.waitFor()
    await this.settled()
  }

  /** Waits for every answer that is pending. Whatever reads the page does so first. */
  settled = () => this.page.locator('[aria-busy=true]').first().waitFor({ state: 'detached' })

  button = (name: string) => this.page.getByRole('button', { name, exact: true })
  click = (name: string) => this.button(name).click()
  status = (name: string) => this.page.getByRole('status', { name }).textContent()
  count = () => this.settled().then(() => this.status('Row count'))
  saved = () => eventually(() => this.status('Save status')).toBe('Saved')
  editor = () => this.grid.locator('input')
  search = (text: string) =>
    this.page.getByRole('searchbox', { name: 'Search' }).fill(text).then(this.settled)
  notice = () => this.status('Notice')
  recent = () => this.page.locator('[aria-labelledby=recent] li').allTextContents()

  /** Rows count from 0, in the order that the grid shows. */
  row = (index: number) => this.grid.locator(`[aria-rowindex="${index + 2}"]`)
  cell = (index: number, column: string) =>
    this.row(index).locator('[role=gridcell]').nth(COLUMNS.indexOf(column))
  text = (index: number, column: string) =>
    this.settled().then(() => this.cell(index, column).textContent())

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key)
  }

  /** Types into the open editor and presses Enter. */
  async enter(text: string) {
    await this.editor().fill(text)
    await this.press('Enter')
  }

  async edit(index: number, column: string, text: string) {
    await this.cell(index, column).dblclick()
    await this.enter(text)
  }

  async sort(column: string, direction: 'ascending' | 'descending' | null) {
    const header = this.grid.getByRole('columnheader', { name: column })
    while ((await header.getAttribute('aria-sort')) !== direction) await header.click()
    await this.settled()
  }

  feed = (on: boolean) => this.page.getByRole('switch', { name: 'Live feed' }).setChecked(on)

  /** Lets the feed run until it has changed the total of all countries this many times. */
  async runFeed(changes: number) {
    await this.feed(true)
    await this.page.getByTitle('All countries').evaluate(
      (total, left) =>
        new Promise<void>((resolve) => {
          const observer = new MutationObserver(() => --left || resolve(observer.disconnect()))
          observer.observe(total, { characterData: true, childList: true, subtree: true })
        }),
      changes,
    )
  }

  async reset() {
    await this.click('Reset')
    await this.click('Discard edits')
    await this.page.getByText('No edits yet').waitFor()
  }

  /** Clears the query and goes back to the first step and the first row. */
  async rewind() {
    await this.feed(false)
    await this.search('')
    const sorted = this.grid.locator('[aria-sort]')
    while (await sorted.count()) await sorted.click()
    if (await this.timeline.isEnabled()) await this.timeline.fill('0')
    await this.settled()
    await this.grid.focus()
    await this.press('Escape', 'Control+Home', 'Home', 'ArrowRight')
  }

  /** The active cell as [row, column]. The header is row -1. */
  async active() {
    const [row, column] = await this.grid.evaluate((grid) => {
      const cell = document.getElementById(grid.getAttribute('aria-activedescendant')!)!
      const row = cell.parentElement!
      return [Number(row.ariaRowIndex) - 2, [...row.children].indexOf(cell)]
    })
    return [row, COLUMNS[column]]
  }

  /** The rendered rows, all read at one instant. */
  async rows() {
    await this.settled()
    const rows = await this.grid.evaluate((grid) =>
      [...grid.querySelectorAll('[role=rowgroup] [role=row]')].map((row) => ({
        index: Number(row.ariaRowIndex) - 2,
        cells: [...row.children].map((cell) => cell.textContent!),
      })),
    )
    return rows.map(({ index, cells: [, name, country, population, feed, rank] }) => ({
      index,
      name,
      country,
      population: toNumber(population),
      feed: toNumber(feed),
      rank: toNumber(rank),
    }))
  }

  /** Every [country code, population] of the side list, read by scrolling through it. */
  async totals() {
    await this.settled()
    const list = this.page.getByRole('group', { name: 'Population by country' })
    return list.evaluate(async (scroller) => {
      const totals: [string, number][] = []
      const items = () => [...scroller.querySelectorAll('li')]
      const scrollTo = async (top: number, index: number) => {
        scroller.scrollTop = top
        while (!items().some((item) => Number(item.ariaPosInSet) === index + 1)) {
          await new Promise(requestAnimationFrame)
        }
      }
      const count = Number(items()[0]?.ariaSetSize ?? 0)
      while (totals.length < count) {
        await scrollTo((scroller.scrollHeight * totals.length) / count, totals.length)
        for (const item of items()) {
          const [country, total] = item.querySelectorAll('span')
          const population = Number(total.textContent!.replaceAll(',', ''))
          totals[Number(item.ariaPosInSet) - 1] = [country.dataset.code!, population]
        }
      }
      scroller.scrollTop = 0
      return totals
    })
  }

  /** Presses the mouse on one point of a slider and drags it through others, each from 0 to 1. */
  async *drag(slider: Locator, from: number, ...stops: number[]) {
    const { x, y, width, height } = (await slider.boundingBox())!
    const moveTo = (at: number) =>
      this.page.mouse.move(x + 4 + (width - 8) * at, y + height / 2, { steps: 4 })
    await moveTo(from)
    await this.page.mouse.down()
    for (const stop of stops) {
      await moveTo(stop)
      yield stop
    }
    await this.page.mouse.up()
  }

  /** Exports from the open panel, and gives the path of the file. */
  async exportRecording() {
    const download = this.page.waitForEvent('download')
    await this.click('Export recording')
    return (await download).path()
  }

  async importRecording(path: string) {
    const chooser = this.page.waitForEvent('filechooser')
    await this.click('Import recording')
    await (await chooser).setFiles(path)
  }
}

/** Serves Atlas and opens one tab for a file's tests. Any of them fails if a tab logs an error. */
export function shareAtlas() {
  const problems: string[] = []
  const shared = {} as { atlas: Atlas; url: string; browser: Browser; openTab(): Promise<Atlas> }

  beforeAll(async () => {
    const server = await serveApp('atlas')
    const browser = await launchBrowser()
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 } })
    const openTab = () => Atlas.open(context, server.url, problems)
    Object.assign(shared, { url: server.url, browser, openTab, atlas: await openTab() })
    return async () => {
      await browser.close()
      await server.close()
    }
  })
  afterEach(() => expect(problems.splice(0)).toEqual([]))
  return shared
}
