import { expect, it } from 'vitest'
import { describeInChromiumFirst } from './browser'
import { holdDatabase, reloadAfter, spareCopies } from './persist/leaving'
import { eventually, setAndFlush, setUpTabs, startIn } from './persist/tabs'

const options = { kind: 'IndexedDB' }

const summary = () => {
  const { x, y, rows } = store.get()
  return { x, y, rows: rows.size, faults: [...app.errors, ...app.conflicts] }
}

const edit = () =>
  store.update((d) => {
    d.y = 2
    d.rows.push({ text: 'no id' })
  })

describeInChromiumFirst('a page that leaves with no checkpoint to add to', (driver) => {
  const { newPage, openTab } = setUpTabs(driver)

  /** Runs the steps in the page and reloads it, while the database serves no one. */
  async function leaveAfter(page, ...steps) {
    const holder = await newPage()
    await holder.evaluate(holdDatabase)
    await reloadAfter(page, `() => { ${steps.map((step) => `(${step})()`).join(';')} }`)
    await holder.evaluate(() => release())
  }

  async function load(page, more = {}) {
    await startIn(page, { ...options, ...more })
    expect(await page.evaluate(spareCopies)).toEqual([])
    return page.evaluate(summary)
  }

  /** A page that has not started, in a browser that has saved 1 as `x`. */
  async function pageWithData() {
    const page = await openTab(options)
    await setAndFlush(page, 'x', 1)
    await reloadAfter(page, () => {})
    return page
  }
  const startLoading = () => void start({ kind: 'IndexedDB' })

  it('keeps an edit that follows `ready` at once on a first visit', async () => {
    const page = await newPage()
    await Promise.all([
      page.waitForEvent('load'),
      page.evaluate(
        `void start({ kind: 'IndexedDB' }).then(${edit}).then(() => location.reload())`,
      ),
    ])
    expect(await load(page)).toEqual({ x: 0, y: 2, rows: 101, faults: [] })
  })

  it('keeps the first edit after a reset, and nothing from before it', async () => {
    const page = await openTab(options)
    await setAndFlush(page, 'x', 1)
    await page.evaluate(() => saved.reset())
    await leaveAfter(page, edit)
    const kept = { x: 0, y: 2, rows: 101, faults: [] }
    expect(await load(page)).toEqual(kept)
    expect(await load(await newPage())).toEqual(kept)
  })

  it("shows an edit after another tab's reset in that tab", async () => {
    const [page, other] = [await openTab(options), await openTab(options)]
    await setAndFlush(other, 'x', 1)
    await eventually(page, () => store.get().x).toBe(1)
    await other.evaluate(() => saved.reset())
    await eventually(page, () => store.get().x).toBe(0)
    await leaveAfter(page, edit)
    await eventually(other, summary).toEqual({ x: 0, y: 2, rows: 101, faults: [] })
  })

  it('keeps an edit once while its own reset is under way', async () => {
    const page = await openTab(options)
    await setAndFlush(page, 'x', 1)
    await leaveAfter(page, () => void saved.reset(), edit)
    expect(await load(page)).toEqual({ x: 0, y: 2, rows: 101, faults: [] })
  })

  it('merges an edit that was made while loading', async () => {
    const page = await pageWithData()
    await leaveAfter(page, startLoading, edit)
    expect(await load(page)).toEqual({ x: 1, y: 2, rows: 101, faults: [] })
  })

  it('migrates that edit for a later version', async () => {
    const page = await pageWithData()
    await leaveAfter(page, startLoading, () => store.at('y').set(2))
    expect(await load(page, { version: 2 })).toEqual({ x: 2, y: 2, rows: 100, faults: [] })
  })

  it('keeps the edits on both sides of a switch under their own keys', async () => {
    const page = await pageWithData()
    const switchAndEdit = () => (saved.switchKey('other'), store.at('x').set(5))
    await leaveAfter(page, startLoading, edit, switchAndEdit)
    await startIn(page, options)
    expect(await page.evaluate(summary)).toEqual({ x: 1, y: 2, rows: 101, faults: [] })
    const other = await load(await newPage(), { key: 'other' })
    expect(other).toEqual({ x: 5, y: 0, rows: 100, faults: [] })
  })

  it('does not keep an edit that it has since reset', async () => {
    const page = await newPage()
    await startIn(page, options)
    await page.evaluate(() => saved.reset())
    await leaveAfter(page, edit, () => (saved.dispose(), void saved.reset()))
    expect(await load(page)).toEqual({ x: 0, y: 0, rows: 100, faults: [] })
  })

  it('leaves nothing once the edit is saved', async () => {
    const page = await pageWithData()
    await page.evaluate(`(${startLoading})(), (${edit})(), saved.dispose(), saved.flush()`)
    await reloadAfter(page, () => {})
    expect(await page.evaluate(spareCopies)).toEqual([])
    expect(await load(page)).toEqual({ x: 1, y: 2, rows: 101, faults: [] })
  })

  const overfill = () => store.at('extra').set('.'.repeat(6e6))
  it.each([
    ['a change that is too large to copy', false, overfill],
    ['a note that is too large', true, overfill],
    ['a blob that it had no time to read', false, () => store.at('extra').set(new Blob(['a']))],
  ])('has the next load report %s, once', async (_, isLoading, lastEdit) => {
    const page = await pageWithData()
    if (!isLoading) await startIn(page, options)
    await leaveAfter(page, ...(isLoading ? [startLoading] : []), lastEdit)
    const { x, faults } = await load(page)
    // Firefox may finish the writes of a page that has left.
    const isKept = await page.evaluate(() => store.get().extra !== null)
    expect([x, faults]).toEqual([1, isKept ? [] : ['storage-failed']])
    expect((await load(await newPage())).faults).toEqual([])
  })
})
