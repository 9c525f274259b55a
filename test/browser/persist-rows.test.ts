import { expect, it, onTestFinished } from 'vitest'
import { describeInBrowser, launchBrowser } from './browser'
import { servePage } from './persist/serve'

const [TABS, ROWS, EDITS] = [4, 30, 150]

/** Runs in a tab. Gives what it added and removed, once all of that is flushed. */
async function editAtRandom([tab, edits]) {
  let seed = tab + 1
  const pick = (bound) => (seed = (seed * 48271) % 2147483647) % bound
  const [added, removed] = [[], []]
  for (let step = 0; step < edits; step++) {
    store.update(({ rows }) => {
      const [action, index] = [pick(5), pick(rows.size || 1)]
      if (action < 2 || !rows.size) {
        added.push(`${tab}.${step}`)
        rows.splice(index, 0, { id: added.at(-1), a: 0, b: 0, text: '' })
      } else if (action === 2) {
        removed.push(rows.get(index).id)
        rows.remove(index)
      } else if (action === 3) rows.move(index, pick(rows.size))
      else rows.get(index).text = `for ${rows.get(index).id}`
    })
    if (pick(3) === 0) await saved.flush()
    else await new Promise((resolve) => setTimeout(resolve, pick(8)))
  }
  await saved.flush()
  return { added, removed }
}

describeInBrowser('rows in IndexedDB', () => {
  it('lose no add or removal of four tabs that edit at once', async () => {
    const [server, browser] = await Promise.all([servePage(), launchBrowser()])
    onTestFinished(async () => {
      await browser.close()
      server.close()
    })
    const context = await browser.newContext()
    async function openTab() {
      const page = await context.newPage()
      await page.goto(server.url)
      await page.evaluate((rows) => start({ kind: 'IndexedDB', rows }), ROWS)
      return page
    }
    const tabs = []
    while (tabs.length < TABS) tabs.push(await openTab())

    const work = await Promise.all(tabs.map((tab, at) => tab.evaluate(editAtRandom, [at, EDITS])))
    const removed = new Set(work.flatMap((done) => done.removed))
    const everAdded = [...Array(ROWS).keys(), ...work.flatMap((done) => done.added)]
    const readRows = (page) => page.evaluate(() => store.get().rows.toArray())
    const rows = await readRows(await openTab())

    expect(removed.size).toBeGreaterThan(50)
    expect(rows.map(({ id }) => id).sort()).toEqual(
      everAdded.filter((id) => !removed.has(id)).sort(),
    )
    expect(rows.filter(({ id, text }) => text && text !== `for ${id}`)).toEqual([])
    for (const tab of tabs) {
      await expect.poll(() => readRows(tab), { timeout: 60_000 }).toEqual(rows)
      expect(await tab.evaluate(() => app.errors)).toEqual([])
    }
  })
})
