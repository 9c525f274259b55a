import { beforeEach, expect, it } from 'vitest'
import { cities, largestFirst, plain, rankIn, rowsInRecording, totalsOf } from './atlas-model'
import { Atlas, eventually, shareAtlas } from './atlas-page'
import { describeInBrowser } from './browser'

describeInBrowser('The feed of Atlas', () => {
  const shared = shareAtlas()
  let atlas: Atlas
  beforeEach(() => (atlas = shared.atlas).rewind())

  it('is no undo step, and undo leaves its changes in place', async () => {
    await atlas.runFeed(10)
    expect(await atlas.button('Undo').isDisabled()).toBe(true)
    await atlas.click('Grow 1,000 rows')
    await atlas.runFeed(30)
    await atlas.feed(false)
    const before = await atlas.rows()
    expect(before.some((row) => row.feed !== 0)).toBe(true)
    await atlas.click('Undo')
    expect(await atlas.rows()).toMatchObject(
      before.map(({ index, feed }) => ({ feed, population: cities[index].population + feed })),
    )
    await atlas.click('Redo')
    expect(await atlas.rows()).toEqual(before)
  })

  it('keeps an open editor on its row while the order changes', async () => {
    await atlas.sort('Feed', 'descending')
    await atlas.runFeed(1)
    // Down among the rows that the feed has not touched, which each row that gains overtakes.
    await atlas.grid.focus()
    await atlas.press('Control+Home', 'Home', 'ArrowRight', ...Array(15).fill('PageDown'), 'Enter')
    const label = await atlas.editor().getAttribute('aria-label')
    const [row] = await atlas.active()
    await atlas.page.keyboard.type('Sti')
    await eventually(async () => Math.abs((await atlas.active())[0] - row)).toBeGreaterThan(5)
    await atlas.page.keyboard.type('ll here')
    const [grid, editor] = [await atlas.grid.boundingBox(), await atlas.editor().boundingBox()]
    expect(editor.y).toBeGreaterThan(grid.y)
    expect(editor.y).toBeLessThan(grid.y + grid.height)
    expect(await atlas.editor().getAttribute('aria-label')).toBe(label)
    await atlas.press('Enter')
    const edited = label.replace('Name of ', '')
    expect(await atlas.recent()).toEqual([`Edit ${edited} Name: ${edited} → Still here`])
    await atlas.search('still here')
    expect(await atlas.count()).toBe('1 of 135,233 places')
  })

  it('leaves order, ranks and totals equal to a plain computation', async () => {
    await atlas.sort('Population', 'descending')
    await atlas.search('ville')
    await atlas.runFeed(30)
    await atlas.click('Grow 1,000 rows')
    await atlas.click('Delete row')
    await atlas.runFeed(60)
    await atlas.feed(false)

    await atlas.click('Open Varve devtools')
    const all = rowsInRecording(await atlas.exportRecording())
    await atlas.click('Close Varve devtools')
    const regions = new Intl.DisplayNames('en', { type: 'region' })
    const matching = totalsOf(all).filter(([code]) => plain(regions.of(code)).includes('ville'))
    const countries = new Map(matching)
    const expected = largestFirst(
      all.filter((row) => plain(row.name).includes('ville') || countries.has(row.country)),
    )
    await atlas.grid.focus()
    for (const key of ['Control+Home', 'PageDown', 'PageDown', 'Control+End']) {
      await atlas.press(key)
      const rows = await atlas.rows()
      expect(rows).toMatchObject(
        rows.map(({ index }) => {
          const { name, population } = expected[index]
          return { name, population, rank: rankIn(all, population) }
        }),
      )
    }
    expect((await atlas.active())[0]).toBe(expected.length - 1)
    expect(await atlas.totals()).toEqual(totalsOf(all))
  })

  // The feed runs by the clock, so runs differ. Work per row in an action would fail every try.
  it(
    'does no work per row for a tick, an edit, an insert, a delete or "select all"',
    { retry: 2 },
    async () => {
      // Only code that is compiled after the profiler starts is counted, so this needs a new page.
      const atlas = new Atlas(await shared.browser.newPage())
      const profiler = await atlas.page.context().newCDPSession(atlas.page)
      /** How often the page's busiest function or loop body ran. */
      async function mostRuns(act: () => Promise<unknown>) {
        await atlas.saved()
        await profiler.send('Profiler.takePreciseCoverage')
        await act()
        await atlas.saved()
        const { result } = await profiler.send('Profiler.takePreciseCoverage')
        return result
          .filter(({ url }) => url.startsWith(shared.url))
          .flatMap(({ functions }) => functions.flatMap(({ ranges }) => ranges))
          .reduce((most, { count }) => Math.max(most, count), 0)
      }
      await profiler.send('Profiler.enable')
      await profiler.send('Profiler.startPreciseCoverage', { callCount: true, detailed: true })
      await atlas.page.goto(shared.url)
      await atlas.sort('Population', 'descending')
      expect(await mostRuns(() => atlas.search('a'))).toBeGreaterThanOrEqual(cities.length)

      // Switched on and off within the page, so that a slow machine does not add ticks.
      const tick = () =>
        atlas.page.getByRole('switch').evaluate(async (feed: HTMLElement) => {
          feed.click()
          await new Promise((resolve) => setTimeout(resolve, 40))
          feed.click()
        })
      const round = async (population: string) => ({
        edit: await mostRuns(() => atlas.edit(3, 'Population', population)),
        insert: await mostRuns(() => atlas.press('Insert', 'Escape')),
        delete: await mostRuns(() => atlas.press('Delete', 'Control+Home')),
        undo: await mostRuns(() => atlas.press('Control+z')),
        tick: await mostRuns(tick),
      })
      // Each view, and each country's sum, builds its tables at its first change.
      await round('12000000')
      await atlas.runFeed(120)
      await atlas.feed(false)
      const runs = await round('13000000')
      await atlas.search('')
      // A store looks through a set the first time that it is given it.
      await atlas.grid.press('Control+a')
      await atlas.press('Escape', 'Delete')
      const selectAll = await mostRuns(() => atlas.press('Control+a'))
      const perRow = Object.entries({ ...runs, selectAll }).filter(([, most]) => most > 13_000)
      expect(perRow).toEqual([])
      await atlas.page.close()
    },
  )

  it('keeps the heap bounded, and an edit in the open panel', async () => {
    // Views build their indexes as edits reach the rows. In a small table the first run reaches all.
    const lines = cities
      .slice(0, 300)
      .map(({ name, country, population }) => `${name}\t${country}\t${population}\t0\t0\n`)
    const context = await shared.browser.newContext()
    const body = `${lines.length}\n${lines.join('')}`
    await context.route('**/places.tsv', (route) => route.fulfill({ body }))
    const problems: string[] = []
    const atlas = await Atlas.open(context, shared.url, problems)
    const session = await context.newCDPSession(atlas.page)
    async function heapAfter(changes: number) {
      await atlas.runFeed(changes)
      await atlas.feed(false)
      await atlas.saved()
      await session.send('HeapProfiler.collectGarbage')
      return (await session.send('Runtime.getHeapUsage')).usedSize
    }
    await atlas.click('Open Varve devtools')
    await atlas.edit(0, 'Name', 'Kept')
    const full = await heapAfter(550)
    const later = await heapAfter(600)
    expect(later - full).toBeLessThan(1_000_000)
    // The panel has room for 500 steps, and the feed takes none of them.
    expect(await atlas.panel.getByRole('listbox').getByRole('option').allTextContents()).toEqual([
      expect.stringContaining('Initial state'),
      expect.stringContaining('Edit El Tarter'),
    ])
    expect(problems).toEqual([])
    await context.close()
  })
})
