import { existsSync } from 'node:fs'
import type { AddressInfo } from 'node:net'
import type { Locator, Page } from 'playwright-core'
import { inRepository } from '../paths'
import { median } from '../statistics'
import type { Reading, Scenarios } from '../types'
import { FINE_CLOCK_HEADERS, withPage } from './launch'
import { longestTask } from './longest-task'

const WARM_UP = 3
const SAMPLES = 15

/** Runs in the page: the time from an input event until a frame with the cell's new text is painted. */
function watchPaint(cell: Element, type: string) {
  const before = cell.textContent
  const painted = new Promise<number>((resolve) => {
    function onFrame(since: number) {
      if (cell.textContent === before) return void requestAnimationFrame(() => onFrame(since))
      // A message that is posted in a frame's callback arrives once that frame is painted.
      const { port1, port2 } = new MessageChannel()
      port1.onmessage = () => resolve(performance.now() - since)
      port2.postMessage(null)
    }
    const onInput = ({ timeStamp }: Event) => requestAnimationFrame(() => onFrame(timeStamp))
    addEventListener(type, onInput, { capture: true, once: true })
  })
  const timeout = new Promise<number>((_, reject) =>
    setTimeout(() => reject(new Error('The cell did not change.')), 60_000),
  )
  return { elapsed: Promise.race([painted, timeout]) }
}

async function timeToPaint(cell: Locator, type: string, act: () => Promise<void>) {
  const watch = await cell.evaluateHandle(watchPaint, type)
  await act()
  return watch.evaluate(({ elapsed }) => elapsed)
}

async function withAtlas<T>(use: (page: Page) => Promise<T>): Promise<T> {
  const root = inRepository('apps/atlas')
  if (!existsSync(`${root}/dist/index.html`)) {
    throw new Error('Atlas is not built. Run: npm run build -w @varve/atlas')
  }
  const { preview } = await import('vite')
  const server = await preview({
    root,
    logLevel: 'warn',
    preview: { host: '127.0.0.1', port: 0, open: false, headers: FINE_CLOCK_HEADERS },
  })
  try {
    return await withPage((server.httpServer.address() as AddressInfo).port, use)
  } finally {
    await server.close()
  }
}

// Selectors are plain CSS, since a search by role runs in the page and is a long task itself.
const firstPopulation = (page: Page) => page.locator('[aria-rowindex="2"] .population')

async function settled(page: Page) {
  await page.locator('[role=grid]').waitFor()
  await page.locator('[aria-busy=true]').first().waitFor({ state: 'detached' })
  // While the feed runs there is always more to save.
  if (await page.locator('[role=switch][aria-checked=true]').count()) return
  await page.locator('[aria-label="Save status"]', { hasText: 'Saved' }).waitFor()
}

/** The median of many edits, each of which changes the population in the first row. */
const inAtlas = (edit: (page: Page, cell: Locator, round: number) => Promise<number>) =>
  withAtlas(async (page): Promise<Reading> => {
    const samples: number[] = []
    for (let round = 0; round < WARM_UP + SAMPLES; round++) {
      await settled(page)
      samples.push(await edit(page, firstPopulation(page), round))
    }
    return { value: median(samples.slice(WARM_UP)) * 1e6, result: null }
  })

type Action = (page: Page) => Promise<unknown>

const inTurn =
  (...actions: Action[]): Action =>
  async (page) => {
    for (const action of actions) {
      await action(page)
      await settled(page)
    }
  }

const sortBy = (column: string) => (page: Page) => page.locator(`.header .${column}`).click()
const press = (key: string) => (page: Page) => page.keyboard.press(key)
const focus = (selector: string) => (page: Page) => page.locator(selector).focus()
const type = (...keys: string[]) => inTurn(focus('#search'), ...keys.map(press))
const grow: Action = (page) => page.locator('button', { hasText: 'Grow 1,000 rows' }).click()
const toggleFeed: Action = (page) => page.locator('[role=switch]').click()
const undo = inTurn(focus('[role=grid]'), press('Control+z'))
const deleteAll = inTurn(focus('[role=grid]'), press('Control+a'), press('Delete'))

const edit =
  (column: string, text: string): Action =>
  async (page) => {
    await page.locator('[role=grid]').press('Control+Home')
    await page.locator(`[aria-rowindex="2"] .${column}`).dblclick()
    await page.locator('[role=grid] input').fill(text)
    await page.keyboard.press('Enter')
  }

/** Runs in the page: marks the moment at which the first frame with rows has been painted. */
function markRowsShown(mark: string) {
  requestAnimationFrame(function onFrame() {
    if (!document.querySelector('[aria-rowindex="2"]')) requestAnimationFrame(onFrame)
    else setTimeout(() => performance.mark(mark))
  })
}

const ROWS_SHOWN = 'rows shown'

const reload: Action = async (page) => {
  await page.addInitScript(markRowsShown, ROWS_SHOWN)
  await page.reload()
}

/** The longest task of an action that is done for the first time, in a page that has just loaded. */
const longestTaskOf =
  (action: Action, before = inTurn(), since?: string) =>
  () =>
    withAtlas(async (page) => {
      await settled(page)
      await inTurn(before)(page)
      return longestTask(page, () => inTurn(action)(page), since)
    })

export const atlasScenarios: Scenarios = {
  'atlas/row': () =>
    inAtlas(async (page, cell, round) => {
      await cell.dblclick()
      await page
        .getByRole('grid')
        .locator('input')
        .fill(String(123_456 + round))
      return timeToPaint(cell, 'keydown', () => page.keyboard.press('Enter'))
    }),
  'atlas/bulk': () =>
    inAtlas((page, cell) =>
      timeToPaint(cell, 'click', () =>
        page.getByRole('button', { name: 'Grow 1,000 rows' }).click(),
      ),
    ),
  'atlas/task-sort-population': longestTaskOf(inTurn(sortBy('population'), sortBy('population'))),
  'atlas/task-sort-name': longestTaskOf(inTurn(sortBy('name'), sortBy('name'), sortBy('name'))),
  'atlas/task-search': longestTaskOf(type('s', 'a', 'n', 'Backspace', 'Backspace', 'Backspace')),
  'atlas/task-sort-found': longestTaskOf(
    inTurn(toggleFeed, sortBy('name'), sortBy('country'), toggleFeed),
    type('a'),
  ),
  'atlas/task-edit': longestTaskOf(
    inTurn(edit('population', '123456'), edit('country', 'France')),
    sortBy('population'),
  ),
  'atlas/task-bulk': longestTaskOf(grow, sortBy('population')),
  'atlas/task-undo': longestTaskOf(undo, inTurn(sortBy('population'), grow)),
  'atlas/task-delete-all': longestTaskOf(inTurn(deleteAll, undo), sortBy('name')),
  'atlas/task-delete-found': longestTaskOf(inTurn(deleteAll, undo), type('s', 'a', 'n')),
  'atlas/task-delete-most': longestTaskOf(inTurn(deleteAll, undo), type('a')),
  'atlas/task-reload': longestTaskOf(reload, grow, ROWS_SHOWN),
  'atlas/task-splash': longestTaskOf(reload, grow),
}
