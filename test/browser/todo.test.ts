import { describe, expect, it } from 'vitest'
import { describeInBrowser } from './browser'
import { buildRig } from './build-rig'
import { eventually, panelOf, usePages } from './devtools/drive'
import { serveApp } from './serve-app'

function todoApp(page) {
  const main = page.getByRole('main')
  const field = main.getByRole('textbox', { name: 'New todo' })
  return {
    page,
    main,
    field,
    button: (name) => main.getByRole('button', { name, exact: true }),
    titles: main.getByRole('textbox', { name: 'Title' }),
    /** Each row's title, after a tick if it is done. */
    rows: () =>
      main
        .getByRole('listitem')
        .evaluateAll((rows) =>
          rows.map(({ children: [box, title] }) => `${box.checked ? '✓ ' : ''}${title.value}`),
        ),
    saved: () => main.getByText('Saved', { exact: true }).waitFor(),
    async add(...titles) {
      for (const title of titles) {
        await field.fill(title)
        await field.press('Enter')
      }
    },
  }
}

describeInBrowser('the todo app', () => {
  const openPage = usePages(() => {
    buildRig('apps/todo')
    return serveApp('todo')
  })

  describe.each(['index', 'vue', 'svelte', 'solid'])('at %s.html', (front) => {
    async function start(...titles) {
      const app = todoApp(await openPage({}, `${front}.html`))
      await app.add(...titles)
      return app
    }

    it('adds, edits, toggles, filters and deletes', async () => {
      const { main, titles, rows, button } = await start(' Milk ', '  ', '<b>Eggs</b>', 'Rye')
      await titles.first().fill('Oat milk')
      await main.getByRole('checkbox', { name: 'Rye' }).check()
      expect(await rows()).toEqual(['Oat milk', '<b>Eggs</b>', '✓ Rye'])
      expect(await main.getByLabel('Todos left').textContent()).toBe('2 left')

      await main.getByRole('radio', { name: 'Done' }).check()
      expect(await rows()).toEqual(['✓ Rye'])
      await button('Clear done').click()
      await main.getByText('Nothing is done yet.').waitFor()
      await main.getByRole('radio', { name: 'Active' }).check()
      await button('Delete Oat milk').click()
      expect(await rows()).toEqual(['<b>Eggs</b>'])

      await button('Undo').click()
      await button('Undo').click()
      await main.getByRole('radio', { name: 'All' }).check()
      expect(await rows()).toEqual(['Oat milk', '<b>Eggs</b>', '✓ Rye'])
      await button('Redo').click()
      expect(await rows()).toEqual(['Oat milk', '<b>Eggs</b>'])
    })

    it('works by keyboard alone', async () => {
      const { page, rows } = await start('Milk', 'Eggs')
      const after = async (...keys) => {
        for (const key of keys) await page.keyboard.press(key)
        return rows()
      }
      expect(await after('Tab', 'Tab', 'Space')).toEqual(['✓ Milk', 'Eggs'])
      expect(await after('Tab', 'End', '?', 'Escape')).toEqual(['✓ Milk', 'Eggs'])
      expect(await after('End', '!', 'Enter')).toEqual(['✓ Milk!', 'Eggs'])
      // Deleting a row hands the focus to the next.
      expect(await after('Tab', 'Enter', 'Space')).toEqual(['✓ Eggs'])
      expect(await after('Control+z', 'Control+z', 'Control+z')).toEqual(['✓ Milk', 'Eggs'])
      expect(await after('Control+Shift+z')).toEqual(['✓ Milk!', 'Eggs'])
    })

    it('comes back after a reload with nothing to undo, and follows a tab with another front', async () => {
      const { page, rows, saved, button } = await start('Milk', 'Eggs')
      await saved()
      await page.reload()
      await eventually(rows).toEqual(['Milk', 'Eggs'])
      expect(await button('Undo').isDisabled()).toBe(true)

      const second = todoApp(await page.context().newPage())
      await second.page.goto(new URL(front === 'vue' ? 'solid.html' : 'vue.html', page.url()).href)
      await second.add('Rye')
      await eventually(rows).toEqual(['Milk', 'Eggs', 'Rye'])
    })

    it('keeps what is being typed while its row changes', async () => {
      const { main, titles, rows } = await start('Milk')
      await titles.fill('Oat mi')
      await main.getByRole('checkbox').evaluate((box) => box.click())
      await main.getByText('0 left').waitFor()
      expect(await rows()).toEqual(['✓ Oat mi'])
    })

    it('says so when it cannot save, and goes on working', async () => {
      const { page, main, rows, add, saved } = await start('Milk')
      await saved()
      await page.evaluate(() => {
        Storage.prototype.setItem = () => {
          throw new DOMException('The disk is full.', 'QuotaExceededError')
        }
      })
      await add('Eggs')
      await main.getByText('Not saved').waitFor()
      expect(await main.getByRole('alert').textContent()).toMatch(/\w/)
      expect(await rows()).toEqual(['Milk', 'Eggs'])
    })

    it('follows the slider without saving the jump, and replays an exported recording', async () => {
      const { page, rows, saved } = await start('A', 'B', 'C', 'D')
      const { open, slider, grabSlider, exportFile, importFile, button } = panelOf(page)
      await saved()
      await open()
      await eventually(() => slider.inputValue()).toBe('4')
      const dragTo = await grabSlider()
      await dragTo(0.25)
      await eventually(rows).toEqual(['A'])
      await dragTo(0.5)
      await page.mouse.up()
      await eventually(rows).toEqual(['A', 'B'])
      const file = await exportFile()

      await page.reload()
      await eventually(rows).toEqual(['A', 'B', 'C', 'D'])
      await open()
      await importFile(file)
      await eventually(rows).toEqual(['A', 'B'])
      await button('Step forward').click()
      expect(await rows()).toEqual(['A', 'B', 'C'])
    })
  })
})
