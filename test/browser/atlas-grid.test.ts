import { beforeEach, expect, it } from 'vitest'
import { cities, largestFirst, plain, rankIn, totalsOf } from './atlas-model'
import { eventually, shareAtlas, toNumber, type Atlas } from './atlas-page'
import { describeInBrowser } from './browser'

const LAST = cities.length - 1

describeInBrowser('The grid of Atlas', () => {
  const shared = shareAtlas()
  let atlas: Atlas
  beforeEach(() => (atlas = shared.atlas).rewind())

  const names = async (count: number) => (await atlas.rows()).slice(0, count).map((row) => row.name)
  const namesOf = (rows: typeof cities) => rows.map((row) => row.name)

  it('shows the real places, their ranks and totals, and credits GeoNames', async () => {
    expect(await atlas.count()).toBe('135,233 places')
    const rows = await atlas.rows()
    expect(rows.length).toBeLessThan(40)
    expect(rows.slice(0, 15)).toMatchObject(
      cities
        .slice(0, 15)
        .map(({ name, population }) => ({ name, population, rank: rankIn(cities, population) })),
    )
    expect(await atlas.text(0, 'Country')).toBe('Andorra')
    expect(await atlas.totals()).toEqual(totalsOf(cities))
    expect(await atlas.page.getByRole('link', { name: 'GeoNames' }).isVisible()).toBe(true)
  })

  it('moves by keyboard, as far as the last row', async () => {
    const after = async (...keys: string[]) => (await atlas.press(...keys), atlas.active())
    expect(await after('ArrowDown', 'ArrowRight')).toEqual([1, 'Country'])
    expect(await after('End', 'ArrowRight')).toEqual([1, 'Longitude'])
    expect(await after('Home', 'ArrowLeft', 'ArrowUp', 'ArrowUp')).toEqual([-1, 'Select'])
    expect((await after('PageDown', 'PageDown'))[0]).toBeGreaterThan(20)
    expect(await after('PageUp', 'PageUp', 'PageUp')).toEqual([0, 'Select'])
    expect(await after('Control+End', 'ArrowDown')).toEqual([LAST, 'Select'])
    expect(await atlas.text(LAST, 'Name')).toBe(cities[LAST].name)
    const [grid, row] = [await atlas.grid.boundingBox(), await atlas.row(LAST).boundingBox()]
    expect(Math.abs(row.y + row.height - grid.y - grid.height)).toBeLessThan(2)
  })

  it('searches, sorts, edits and undoes by keyboard alone', async () => {
    await atlas.press('/')
    await atlas.page.keyboard.type('andorra')
    await atlas.settled()
    await atlas.press('Enter', 'ArrowUp', 'ArrowRight', 'ArrowRight', 'Enter', 'Space')
    expect(await atlas.text(0, 'Name')).toBe('Andorra la Vella')
    await atlas.press('ArrowDown', 'F2', '7', 'Escape')
    expect(await atlas.text(0, 'Population')).toBe('20,430')
    await atlas.press('Enter', '7', 'Enter')
    const [row] = await atlas.active()
    expect(await atlas.text(row, 'Name')).toBe('Andorra la Vella')
    expect(await atlas.text(row, 'Population')).toBe('7')
    await atlas.press('Control+z')
    expect(await atlas.text(0, 'Population')).toBe('20,430')
    await atlas.press('Control+Shift+Z')
    expect(await atlas.text(row, 'Population')).toBe('7')
  })

  it('edits each kind of cell, and keeps rank, totals and recent edits up', async () => {
    await atlas.edit(1, 'Name', ' <b>Varve</b> ')
    await atlas.edit(1, 'Latitude', '-12.5')
    await atlas.edit(1, 'Country', 'cote d’ivoire')
    await atlas.edit(1, 'Population', '30,000,000')
    expect(await atlas.text(1, 'Latitude')).toBe('-12.50000')
    expect((await atlas.rows()).slice(0, 2)).toMatchObject([
      { rank: rankIn(cities, cities[0].population) },
      { name: '<b>Varve</b>', country: 'Côte d’Ivoire', population: 30_000_000, rank: 1 },
    ])
    const edited = cities.with(1, { name: '', country: 'CI', population: 30_000_000 })
    expect(await atlas.totals()).toEqual(totalsOf(edited))
    expect((await atlas.recent()).slice(0, 2)).toEqual([
      'Edit <b>Varve</b> Population: 8,022 → 30,000,000',
      'Edit <b>Varve</b> Country: Andorra → Côte d’Ivoire',
    ])
  })

  it.each([
    ['Name', '  ', 'needs a name'],
    ['Country', 'Atlantis', 'two-letter code'],
    ['Population', '1,5', 'whole number'],
    ['Population', '-3', 'whole number'],
    ['Population', '9'.repeat(400), 'at most 1,000,000,000'],
    ['Longitude', '180.1', '-180 to 180'],
  ])('refuses a bad %s (case %#) and says why', async (column, text, message) => {
    const before = await atlas.text(0, column)
    await atlas.edit(0, column, text)
    expect(await atlas.grid.getByRole('alert').textContent()).toContain(message)
    await atlas.press('Escape')
    expect(await atlas.text(0, column)).toBe(before)
    expect(await atlas.recent()).toEqual([])
  })

  it('saves an editor that loses the focus, or says why not', async () => {
    await atlas.press('Enter', 'A', 'Tab', 'Enter', 'F', 'R')
    await atlas.cell(3, 'Population').dblclick()
    await atlas.press('x')
    await atlas.cell(5, 'Name').click()
    expect((await atlas.rows())[0]).toMatchObject({ name: 'A', country: 'France' })
    expect(await atlas.notice()).toContain('Ordino was not changed')
    expect(await atlas.active()).toEqual([5, 'Name'])
  })

  it('inserts and deletes at the start, in the middle and at the end', async () => {
    await atlas.press('Insert')
    await atlas.enter('First')
    await atlas.cell(2, 'Name').click()
    await atlas.click('Insert below')
    await atlas.enter('Middle')
    await atlas.press('ArrowUp', 'Delete')
    expect(await names(4)).toEqual(['First', cities[0].name, 'Middle', cities[2].name])
    expect(await atlas.active()).toEqual([2, 'Name'])
    await atlas.press('Control+End', 'Control+Enter')
    await atlas.enter('Last')
    expect(await atlas.text(LAST + 2, 'Name')).toBe('Last')
    await atlas.click('Delete row')
    expect(await atlas.active()).toEqual([LAST + 1, 'Name'])
    expect(await atlas.count()).toBe('135,234 places')
  })

  it('changes 1,000 rows in one step', async () => {
    await atlas.click('Grow 1,000 rows')
    const grown = cities.map((city, index) =>
      index < 1000
        ? { ...city, population: city.population + (Math.ceil(city.population / 100) || 1) }
        : city,
    )
    expect(await atlas.totals()).toEqual(totalsOf(grown))
    expect((await atlas.rows())[0].rank).toBe(rankIn(grown, grown[0].population))
    await atlas.click('Undo')
    expect(await atlas.totals()).toEqual(totalsOf(cities))
  })

  it('follows the timeline while it is dragged', async () => {
    for (const name of ['One', 'Two', 'Three', 'Four']) await atlas.edit(0, 'Name', name)
    const seen = []
    for await (const stop of atlas.drag(atlas.timeline, 1, 0.5, 0, 0.75)) {
      seen.push([stop, await atlas.text(0, 'Name')])
    }
    expect(seen).toEqual([
      [0.5, 'Two'],
      [0, 'El Tarter'],
      [0.75, 'Three'],
    ])
    await atlas.click('Redo')
    expect(await atlas.text(0, 'Name')).toBe('Four')
  })

  it('selects, deletes in bulk, and drops rows that leave from the selection', async () => {
    await atlas.press('Space', 'ArrowDown', 'ArrowDown', 'Space')
    await atlas.cell(3, 'Select').click()
    await atlas.click('Delete 3 selected')
    expect(await names(2)).toEqual([cities[1].name, cities[4].name])
    await atlas.click('Undo')
    await atlas.grid.press('Control+a')
    expect(await atlas.count()).toBe('135,233 places · 135,233 selected')
    await atlas.click('Redo')
    expect(await atlas.count()).toBe('135,230 places · 135,230 selected')
    await atlas.grid.press('Delete')
    expect(await atlas.count()).toBe('0 places')
    await atlas.press('Insert')
    await atlas.enter('Alone')
    expect(await atlas.rows()).toMatchObject([{ name: 'Alone', rank: 1 }])
    await atlas.timeline.fill('0')
    expect(await atlas.count()).toBe('135,233 places')
    expect((await atlas.rows())[0].rank).toBe(rankIn(cities, cities[0].population))
  })

  it('searches without regard to accents, and selects only the matches', async () => {
    await atlas.press('Space')
    await atlas.search('SAO JOSE')
    const matches = cities.filter((city) => plain(city.name).includes('sao jose'))
    expect(await atlas.count()).toBe(`${matches.length} of 135,233 places`)
    expect(await names(10)).toEqual(namesOf(matches.slice(0, 10)))
    await atlas.page.getByRole('checkbox', { name: 'Select all' }).click()
    await atlas.click(`Delete ${matches.length} selected`)
    await atlas.page.getByText('No place matches “SAO JOSE”.').waitFor()
    expect(toNumber((await atlas.count()).split(' of ')[1])).toBe(cities.length - matches.length)
    await atlas.click('Undo')
    expect(await atlas.count()).toBe(`${matches.length} of 135,233 places`)
    expect(await names(10)).toEqual(namesOf(matches.slice(0, 10)))
  })

  it('hits the right row in a filtered, sorted grid', async () => {
    await atlas.search('iceland')
    await atlas.sort('Population', 'descending')
    const [first, second, third, fourth] = largestFirst(cities.filter((it) => it.country === 'IS'))
    expect(await names(4)).toEqual(namesOf([first, second, third, fourth]))
    await atlas.edit(2, 'Population', '999999')
    await atlas.cell(2, 'Name').click()
    await atlas.press('Delete', 'Control+Enter')
    await atlas.enter('Newby')
    await atlas.press('ArrowRight', 'ArrowRight', 'Enter')
    await atlas.enter('500000')
    await eventually(() => names(4)).toEqual([third.name, 'Newby', first.name, fourth.name])
    await atlas.sort('Population', null)
    await atlas.cell(0, 'Name').click()
    const expected = cities
      .filter((city) => city.country === 'IS' && city !== second)
      .flatMap((city) => (city === fourth ? [city.name, 'Newby'] : city.name))
    const shown = new Map()
    while (shown.size < expected.length) {
      for (const row of await atlas.rows()) shown.set(row.index, row.name)
      await atlas.press('PageDown')
    }
    expect(expected.map((_, index) => shown.get(index))).toEqual(expected)
  })

  it('keeps the old rows, marked as busy and in working order, while it sorts', async () => {
    await atlas.cell(0, 'Name').click()
    // All in one task, so that no slice comes between.
    const meanwhile = await atlas.grid.evaluate(async (grid) => {
      const press = async (key: string) =>
        grid.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }))
      for (const key of ['ArrowUp', 'Enter', 'ArrowDown', 'ArrowDown']) await press(key)
      const active = document.getElementById(grid.getAttribute('aria-activedescendant'))
      return [grid.ariaBusy, active.textContent]
    })
    expect(meanwhile).toEqual(['true', cities[1].name])
    await atlas.settled()
    expect(await atlas.text((await atlas.active())[0], 'Name')).toBe(cities[1].name)
    const first = await names(5)
    expect(first).toEqual(first.toSorted(new Intl.Collator().compare))
    expect(first).not.toContain(cities[0].name)
  })

  it('renders only the edited row again', async () => {
    // React gives an element a new props object each time that its component renders.
    const renderedRows = () =>
      atlas.grid.evaluate((grid) => {
        const seen = (globalThis.seenProps ??= new WeakSet())
        return [...grid.querySelectorAll('[role=row]')].flatMap((row) => {
          const props = row[Object.keys(row).find((key) => key.startsWith('__reactProps'))]
          return !seen.has(props) && seen.add(props) ? Number(row.ariaRowIndex) - 2 : []
        })
      })
    await atlas.cell(4, 'Population').dblclick()
    expect((await renderedRows()).length).toBeGreaterThan(15)
    await atlas.enter('123456')
    expect(await renderedRows()).toEqual([4])
  })

  it('fits a phone, and has a dark theme', async () => {
    const { page } = atlas
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor)
    const light = await background()
    await page.emulateMedia({ colorScheme: 'dark' })
    expect(await background()).not.toBe(light)
    await page.setViewportSize({ width: 360, height: 700 })
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360)
    await atlas.click('Shortcuts')
    expect(await page.getByRole('dialog').textContent()).toContain('Ctrl+Enter')
    await atlas.press('Escape')
    await page.setViewportSize({ width: 1280, height: 800 })
  })

  it('shows progress, and says why when the data does not load', async () => {
    const page = await shared.browser.newPage()
    const answers = [
      [{ status: 503 }, 'answered 503'],
      [{ body: '<!doctype html>\n' }, 'something other than the data file'],
      [{ body: '3\nOslo\tNO\t1\t2\t3\nBerg' }, 'breaks off after 1 of its places'],
      [{ body: '1\nOslo\tNO\tmany\t2\t3\n' }, 'Line 2'],
    ] as const
    for (const [answer, message] of answers) {
      const asked = new Promise((resolve) => page.route('**/places.tsv', resolve, { times: 1 }))
      if (page.url() === shared.url) await page.getByRole('button', { name: 'Try again' }).click()
      else await page.goto(shared.url)
      await page.getByRole('progressbar', { name: 'Loading places' }).waitFor()
      await (await asked).fulfill(answer)
      expect(await page.getByRole('alert').textContent()).toContain(message)
    }
    await page.close()
  })
})
