/* global app */
import { expect, it } from 'vitest'
import { describeInBrowser } from './browser'
import { eventually, panelOf, usePages } from './devtools/drive'
import { servePage } from './devtools/serve-page'

describeInBrowser('the devtools panel, under a strict Content Security Policy', () => {
  const openPage = usePages(servePage)

  /** Opens the panel on a store whose count has gone from 0 to `edits`. */
  async function start(edits = 0) {
    const page = await openPage()
    await page.evaluate((edits) => {
      for (let n = 0; n < edits; n++) app.actions.add(1)
    }, edits)
    const parts = panelOf(page)
    await parts.open()
    await parts.steps.first().waitFor()
    const count = () => page.evaluate(() => app.store.get().count)
    const item = (name) => parts.panel.getByRole('treeitem', { name })
    const elements = () => parts.panel.locator('*').count()
    return { page, count, item, elements, ...parts }
  }

  it('lists steps with labels, arguments and times, and inspects one without jumping', async () => {
    const { page, panel, steps, item, count, button } = await start(2)
    await page.evaluate(() => app.actions.rename(70_000, 'Oslo'))
    await eventually(() => steps.last().textContent()).toMatch(/#3 rename 70000, "Oslo" \d\d:\d\d/)
    await item('replace rows[70000].name "Row 70000" → "Oslo"').waitFor()

    await steps.nth(1).click()
    await item('replace count 0 → 1').waitFor()
    expect(await count()).toBe(2)
    await button('Jump to this step').click()
    expect(await count()).toBe(1)

    await panel.getByRole('searchbox').fill('RENA')
    await eventually(() => steps.count()).toBe(1)
  })

  it('fills its height with rows when it first opens', async () => {
    const page = await openPage({ viewport: { width: 1200, height: 1400 } })
    await page.evaluate(() => app.actions.tick())
    const { panel, open } = panelOf(page)
    await open()
    const tree = panel.getByRole('tree', { name: 'Changes' })
    await tree.getByRole('treeitem').first().waitFor()
    const [list, last] = await Promise.all(
      [tree, tree.getByRole('treeitem').last()].map((part) => part.boundingBox()),
    )
    expect(last.y + last.height).toBeGreaterThanOrEqual(list.y + list.height)
  })

  it('steps, plays and branches, and leaves the undo history alone', async () => {
    const { page, steps, count, button } = await start(3)
    await button('Step back').click()
    expect(await count()).toBe(2)
    await button('Play').click()
    await eventually(count).toBe(3)
    await steps.nth(1).dblclick()
    expect(await page.evaluate(() => app.history.get().entries.length)).toBe(4)

    await page.evaluate(() => app.actions.add(10))
    await eventually(() => steps.last().textContent()).toMatch(/#4 add 10 from #1/)
    expect(await steps.nth(2).getAttribute('aria-description')).toBe('On another branch')
    await steps.nth(2).dblclick()
    await button('Step forward').click()
    expect(await count()).toBe(3)
  })

  it('pauses, and keeps each store apart', async () => {
    const { page, panel, steps, button } = await start(1)
    await button('Pause recording').click()
    await page.evaluate(() => {
      app.actions.add(1)
      app.actions.add(1)
      app.other.set({ user: 'Grace' }, 'sign in')
    })
    await panel.getByText('paused, 2 commits since').waitFor()
    expect(await steps.count()).toBe(2)
    await button('Pause recording').click()
    await eventually(() => steps.last().textContent()).toMatch(/#2 2 commits/)

    await panel.getByRole('combobox', { name: 'Store' }).selectOption('session')
    await eventually(() => steps.last().textContent()).toMatch(/#1 sign in/)
    await button('Step back').click()
    expect(await page.evaluate(() => [app.other.get().user, app.store.get().count])).toEqual([
      'Ada',
      3,
    ])
  })

  it('works by keyboard alone, and keeps its keys from the app', async () => {
    const page = await openPage()
    const { panel, slider } = panelOf(page)
    const type = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key)
    }
    const focused = () => page.locator('varve-devtools :focus')
    async function tabTo(name) {
      for (let presses = 0; presses < 20; presses++) {
        await type('Tab')
        if (
          await focused().evaluate(
            (it, name) => [it.ariaLabel, it.textContent].includes(name),
            name,
          )
        )
          return
      }
      throw new Error(`Tab never reaches ${name}.`)
    }
    const count = () => page.evaluate(() => app.store.get().count)
    await page.evaluate(() => [1, 2, 4].map((amount) => app.actions.add(amount)))

    await tabTo('Open Varve devtools')
    await page.evaluate(() => (app.keys.length = 0))
    await type('Enter')
    await eventually(() => slider.inputValue()).toBe('3')
    await tabTo('Time travel')
    await type('ArrowLeft')
    expect(await count()).toBe(3)
    await tabTo('Steps')
    await type('Home', 'ArrowDown', 'Enter')
    expect(await count()).toBe(1)
    await tabTo('Changes')
    await type('ArrowRight')
    await panel.getByRole('tree', { name: 'State' }).waitFor()
    await tabTo('State')
    await type('End', 'ArrowRight', 'ArrowRight', 'Enter', 'ArrowDown', 'Enter', 'ArrowDown')
    await panel.getByRole('treeitem', { name: 'Row 0', selected: true, level: 4 }).waitFor()
    await type('Control+z', 'Escape')
    expect(await focused().getAttribute('aria-label')).toBe('Open Varve devtools')
    expect(await page.evaluate(() => app.keys)).toEqual([])
  })

  it('pages through 135,000 rows, 100,000 changes and a 10 MB string', async () => {
    const { page, panel, item, elements } = await start()
    await page.evaluate(() => {
      const rows = app.store.at('rows')
      rows.set(rows.get().map((row, index) => (index < 100_000 ? { ...row, value: -1 } : row)))
    })
    const openLast = async (tree, ...keys) => {
      for (const key of keys) await panel.getByRole('tree', { name: tree }).press(key)
    }
    await panel.getByText('100,000 changes').waitFor()
    await openLast('Changes', 'End', 'Enter', 'End', 'Enter', 'End')
    await item('replace rows[99999].value 99999 → -1').waitFor()

    await page.evaluate(() => app.actions.write('x'.repeat(10_000_000)))
    await panel.getByRole('tab', { name: 'State' }).click()
    await item('10,000,000 characters').waitFor()
    await openLast('State', 'End', 'Enter', 'End', 'Enter', 'End', 'Enter', 'End')
    await item('Row 134999').waitFor()
    expect(await elements()).toBeLessThan(400)
    expect((await panel.textContent()).length).toBeLessThan(5000)
  })

  it('shows markup in the state as text', async () => {
    const { page, panel, item } = await start()
    const markup = '<img src=x onerror=alert(1)>'
    await page.evaluate(
      (text) => app.store.at('note').set(text, { label: text, args: [text] }),
      markup,
    )
    await item(markup).waitFor()
    await panel.getByRole('option', { name: `${markup} "${markup}"` }).waitFor()
    expect(await page.locator('img').count()).toBe(0)
  })

  it('follows the slider while a feed commits', async () => {
    const { page, slider, count, grabSlider, panel } = await start(100)
    const dragTo = await grabSlider()
    await page.evaluate(() => void (app.feed = setInterval(app.actions.tick, 16)))
    for (const share of [0.75, 0.25, 0.5]) {
      await dragTo(share)
      // Catching up with the feed, as the drag leaves the end, can shift the track by one step.
      await eventually(async () => Math.abs((await count()) - share * 100)).toBeLessThanOrEqual(2)
      await page.evaluate(() =>
        new Promise((resolve) => app.store.onCommit(resolve)).then(() => {}),
      )
      expect(await slider.getAttribute('max')).toBe('100')
    }
    const reached = await count()
    await page.mouse.up()
    await panel.getByRole('option', { name: 'tick' }).first().waitFor()
    expect(await count()).toBe(reached)
  })

  it('keeps memory and elements bounded under a feed', async () => {
    const { page, elements } = await start()
    await page.evaluate(async () => {
      app.seen = []
      for (let n = 0; n < 1000; n++) {
        app.actions.tick()
        app.seen.push(new WeakRef(app.store.get()))
        if (n % 10 === 0) await new Promise(requestAnimationFrame)
      }
    })
    await eventually(async () => {
      await page.requestGC()
      return page.evaluate(() => app.seen.filter((state) => state.deref()).length)
    }).toBe(102)
    expect(await elements()).toBeLessThan(400)
  })

  it('exports, and after a reload imports the same state; a wrong file changes nothing', async () => {
    const { page, panel, steps, open, exportFile, importFile, count, button } = await start(2)
    await page.evaluate(() => app.actions.rename(134_999, 'Åre', () => {}))
    const file = await exportFile()
    expect(file.name).toBe('table.varve.json')
    await page.reload()
    await open()

    await importFile({ name: 'cut.json', buffer: file.buffer.subarray(0, 5000) })
    await eventually(() => panel.getByRole('alert').textContent()).toMatch(
      /cut.json was not imported.*cut short/,
    )
    expect([await count(), await steps.count()]).toEqual([0, 1])

    await importFile(file)
    await eventually(() => steps.count()).toBe(4)
    const lastName = () => page.evaluate(() => app.store.get().rows.last().name)
    expect([await count(), await lastName()]).toEqual([2, 'Åre'])
    await button('Step back').click()
    expect(await lastName()).toBe('Row 134999')
  })

  it('publishes its height as it is resized and closed', async () => {
    const { page, panel, button } = await start()
    const published = () =>
      page.evaluate(() =>
        document.documentElement.style.getPropertyValue('--varve-devtools-height'),
      )
    await page.mouse.move(600, (await panel.boundingBox()).y)
    await page.mouse.down()
    await page.mouse.move(600, 300)
    await page.mouse.up()
    await eventually(published).toBe('500px')
    await panel.getByRole('separator').press('ArrowDown')
    expect([await published(), (await panel.boundingBox()).height]).toEqual(['476px', 476])
    await button('Close Varve devtools').click()
    expect(await published()).toBe('0px')
  })

  it.each([
    ['light', '', 'rgb(255, 255, 255)'],
    ['dark', '', 'rgb(21, 25, 30)'],
    ['dark', '?theme=light', 'rgb(255, 255, 255)'],
  ])(
    'takes its colours from a %s system and the option "%s"',
    async (colorScheme, query, colour) => {
      const page = await openPage({ colorScheme }, query)
      const { panel, open } = panelOf(page)
      await open()
      expect(await panel.evaluate((it) => getComputedStyle(it).backgroundColor)).toBe(colour)
    },
  )
})
