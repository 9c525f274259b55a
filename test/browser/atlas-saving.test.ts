import { beforeEach, expect, it } from 'vitest'
import { cities, rankIn, totalsOf } from './atlas-model'
import { Atlas, eventually, shareAtlas } from './atlas-page'
import { describeInBrowser } from './browser'

describeInBrowser('Saving and time travel in Atlas', () => {
  const shared = shareAtlas()
  let atlas: Atlas
  beforeEach(() => (atlas = shared.atlas).rewind())

  const seen = async (tab = atlas) => ({
    count: await tab.count(),
    rows: (await tab.rows()).slice(0, 8),
    totals: await tab.totals(),
  })

  it('follows the panel’s slider, and has the same state after export, reload and import', async () => {
    const start = await seen()
    await atlas.edit(0, 'Population', '40000000')
    await atlas.press('ArrowDown', 'Insert')
    await atlas.enter('Exported')
    await atlas.press('Space')
    await atlas.click('Grow 1,000 rows')
    await atlas.click('Open Varve devtools')
    const steps = await atlas.timeline.getAttribute('aria-valuetext')
    const slider = atlas.panel.getByRole('slider', { name: 'Time travel' })
    await eventually(() => slider.getAttribute('max')).toBe('4')

    const drag = atlas.drag(slider, 1, 0.25, 0, 1)
    await drag.next()
    expect((await atlas.rows()).slice(0, 2)).toMatchObject([
      { population: 40_000_000, rank: 1 },
      { name: cities[1].name },
    ])
    expect(await atlas.count()).toBe('135,233 places')
    expect(await atlas.notice()).toContain('not saved')
    await drag.next()
    expect(await seen()).toEqual(start)
    await drag.next()
    await drag.next()
    expect(await atlas.text(1, 'Name')).toBe('Exported')
    expect(await atlas.timeline.getAttribute('aria-valuetext')).toBe(steps)

    const [exported, recent] = [await seen(), await atlas.recent()]
    const file = await atlas.exportRecording()
    await atlas.timeline.fill('0')
    await atlas.saved()
    await atlas.reload()
    expect(await seen()).toEqual(start)
    await atlas.click('Open Varve devtools')
    await atlas.importRecording(file)
    await atlas.panel.getByText(/^Imported/).waitFor()
    expect(await seen()).toEqual(exported)
    expect(await atlas.recent()).toEqual(recent)
  })

  it('keeps edits over a reload, with nothing to undo, until a reset', async () => {
    await atlas.reload()
    const start = await seen()
    await atlas.edit(2, 'Population', '25000000')
    await atlas.press('ArrowUp', 'Delete', 'Insert')
    await atlas.enter('Kept')
    await atlas.runFeed(5)
    await atlas.feed(false)
    const edited = await seen()
    await atlas.saved()
    await atlas.reload()
    expect(await seen()).toEqual(edited)
    expect(edited.rows.slice(1, 3)).toMatchObject([{ name: 'Kept' }, { rank: 1 }])
    expect(await atlas.button('Undo').isDisabled()).toBe(true)

    await atlas.click('Reset')
    await atlas.click('Cancel')
    expect(await atlas.text(1, 'Name')).toBe('Kept')
    await atlas.reset()
    await eventually(seen).toEqual(start)
    expect(start.totals).toEqual(totalsOf(cities))
  })

  it('keeps two tabs in step, with their ranks, selections and new ids', async () => {
    const other = await shared.openTab()
    expect(await other.text(1, 'Name')).toBe(cities[1].name)
    await other.cell(1, 'Select').click()
    await other.cell(2, 'Select').click()
    await atlas.edit(0, 'Population', '50000000')
    await atlas.press('ArrowDown', 'Delete')
    await eventually(other.count).toBe('135,232 places · 1 selected')
    const edited = cities.with(0, { ...cities[0], population: 50_000_000 }).toSpliced(1, 1)
    expect((await other.rows()).slice(0, 2)).toMatchObject([
      { rank: 1 },
      { name: cities[2].name, rank: rankIn(edited, cities[2].population) },
    ])
    await other.grid.press('Escape')

    // Each tab inserts between the same two rows.
    const insert = async (tab: Atlas) => {
      await tab.cell(4, 'Name').click()
      await tab.press('Insert', 'Escape')
      return tab.cell(4, 'Name').getAttribute('id')
    }
    const firstId = await insert(atlas)
    await eventually(other.count).toBe('135,233 places')
    await atlas.click('Undo')
    await eventually(other.count).toBe('135,232 places')
    expect(await insert(other)).not.toBe(firstId)
    await eventually(atlas.count).toBe('135,233 places')
    await atlas.click('Redo')
    await atlas.edit(4, 'Name', 'Upper')
    await eventually(() => other.text(4, 'Name')).toBe('Upper')
    await other.edit(5, 'Name', 'Lower')
    await eventually(() => atlas.text(5, 'Name')).toBe('Lower')
    expect(await seen(other)).toEqual(await seen())

    await other.reset()
    await eventually(() => atlas.text(1, 'Name')).toBe(cities[1].name)
    await other.page.close()
  })

  it('works where storage is denied, says so, and tells the Redux DevTools', async () => {
    const context = await shared.browser.newContext()
    await context.addInitScript(() => {
      IDBFactory.prototype.open = () => {
        throw new DOMException('Denied.', 'SecurityError')
      }
      globalThis.sent = []
      const send = ({ action }) => globalThis.sent.push(action.type)
      globalThis.__REDUX_DEVTOOLS_EXTENSION__ = {
        connect: () => ({ init() {}, subscribe: () => () => {}, send }),
      }
    })
    const problems: string[] = []
    const tab = await Atlas.open(context, shared.url, problems)
    await tab.edit(0, 'Name', 'Unsaved')
    expect(await tab.text(0, 'Name')).toBe('Unsaved')
    expect(await tab.status('Save status')).toBe('Not saved')
    expect(await tab.page.evaluate(() => globalThis.sent)).toEqual(['Edit El Tarter'])
    expect(problems).toEqual([])
    await context.close()
  })
})
