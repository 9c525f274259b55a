import { existsSync } from 'node:fs'
import type { AddressInfo } from 'node:net'
import type { Locator, Page } from 'playwright-core'
import { inRepository } from '../paths'
import { median } from '../statistics'
import type { Reading, Scenarios } from '../types'
import { FINE_CLOCK_HEADERS, withPage } from './launch'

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

/** The median of many edits, each of which changes the population in the first row. */
async function inAtlas(
  edit: (page: Page, cell: Locator, round: number) => Promise<number>,
): Promise<Reading> {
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
    return await withPage((server.httpServer.address() as AddressInfo).port, async (page) => {
      const cell = page.locator('[aria-rowindex="2"] [role=gridcell].population')
      const samples: number[] = []
      for (let round = 0; round < WARM_UP + SAMPLES; round++) {
        await page.getByRole('status', { name: 'Save status' }).getByText('Saved').waitFor()
        samples.push(await edit(page, cell, round))
      }
      return { value: median(samples.slice(WARM_UP)) * 1e6, result: null }
    })
  } finally {
    await server.close()
  }
}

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
}
