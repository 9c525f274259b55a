import { build } from 'esbuild'
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest'
import { describeInBrowser, launchBrowser } from '../../browser/browser'
import { inRepository, typeErrors } from '../../compile'

// Inside the rig, so that the recipes' imports resolve.
const folder = join(import.meta.dirname, 'generated')
mkdirSync(folder, { recursive: true })
afterAll(() => rmSync(folder, { recursive: true }))

const page = readFileSync(inRepository('docs/recipes.md'), 'utf8')
const files = [...page.matchAll(/^```(tsx?)\n(.*?)^```/gms)].map(([, language, code], index) => {
  const file = join(folder, `${index}.${language}`)
  writeFileSync(file, code)
  return file
})
const [tableFile, gridFile, queryFile] = files

const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 30 })

it('type-checks every recipe against the built package', () => {
  expect(files).toHaveLength(3)
  expect(typeErrors(files)).toEqual([])
})

describeInBrowser('The recipes', () => {
  const problems: string[] = []
  let browser
  beforeAll(async () => {
    browser = await launchBrowser()
    return () => browser.close()
  })
  afterEach(() => expect(problems.splice(0)).toEqual([]))

  /** Opens a page whose global `app` has the recipe's exports. `answer` plays its server. */
  async function open(file, answer?) {
    const { outputFiles } = await build({
      stdin: {
        contents: `export * from ${JSON.stringify(file)}
          export { ImmutableMap } from 'varve'
          export { createElement, Profiler } from 'react'
          export { createRoot } from 'react-dom/client'`,
        resolveDir: folder,
      },
      tsconfigRaw: {},
      jsx: 'automatic',
      globalName: 'app',
      bundle: true,
      write: false,
      logLevel: 'error',
    })
    const tab = await browser.newPage()
    tab.on('pageerror', (error) => problems.push(String(error.stack)))
    tab.on('console', (message) => {
      const isComplaint = ['error', 'warning'].includes(message.type())
      if (isComplaint && !/status of 500/.test(message.text())) problems.push(message.text())
    })
    const body = '<!doctype html><div id="root" style="height: 400px"></div>'
    await tab.route('**', (route) => route.fulfill({ contentType: 'text/html', body }))
    if (answer) await tab.route('**/api/**', answer)
    await tab.goto('http://localhost/')
    await tab.addScriptTag({ content: outputFiles[0].text })
    return tab
  }

  it('shows a window of 20,000 rows in TanStack Table, as they scroll, sort and change', async () => {
    const rows = Array.from({ length: 20_000 }, (_, id) => ({
      id,
      name: `${'ZÄb'[id % 3]}${id}`,
      age: id % 90,
    }))
    const tab = await open(tableFile)
    await tab.evaluate((json) => {
      const { app } = globalThis
      app.people.set(app.ImmutableMap.keyBy(JSON.parse(json), (row) => row.id))
      globalThis.renders = 0
      const onRender = () => globalThis.renders++
      app
        .createRoot(document.getElementById('root'))
        .render(
          app.createElement(app.Profiler, { id: '', onRender }, app.createElement(app.People)),
        )
    }, JSON.stringify(rows))
    const table = tab.getByRole('table')
    const nameAtTop = () =>
      table.evaluate((element) => {
        const { x, y } = element.getBoundingClientRect()
        return document.elementFromPoint(x + 5, y + 5).closest('[role=cell]')?.textContent
      })
    await eventually(nameAtTop).toBe('Z0')

    await table.evaluate((element) => (element.scrollTop = 30 * 10_000))
    await eventually(nameAtTop).toBe(rows[10_000].name)
    expect(await tab.getByRole('row').count()).toBeLessThan(25)

    await tab.getByRole('button', { name: 'Age' }).click()
    await tab.getByRole('button', { name: 'Name' }).click({ modifiers: ['Shift'] })
    const sorted = rows.toSorted((a, b) => a.age - b.age || a.name.localeCompare(b.name))
    await eventually(nameAtTop).toBe(sorted[10_000].name)

    const rendersFor = (id, age) =>
      tab.evaluate(
        async ([id, age]) => {
          const before = globalThis.renders
          globalThis.app.people.at(id, 'age').set(age)
          await new Promise(requestAnimationFrame)
          return globalThis.renders - before
        },
        [id, age],
      )
    expect(await rendersFor(sorted[19_000].id, 99)).toBe(0)
    expect(await rendersFor(sorted[0].id, 99)).toBeGreaterThan(0)
    await eventually(nameAtTop).toBe(sorted[10_001].name)

    await tab.evaluate(() => globalThis.app.query.at('search').set('b1999'))
    const found = sorted.filter(({ name }) => name.includes('b1999'))
    await eventually(nameAtTop).toBe(found[0].name)
    expect(await tab.getByRole('row').count()).toBe(found.length)
  })

  it("keeps AG Grid's rows and their order through random commits, and takes its edits", async () => {
    const tab = await open(gridFile)
    const { wrongSteps, reloads } = await tab.evaluate(() => {
      const { orders, showOrders, ImmutableMap } = globalThis.app
      let seed = 1
      const random = (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit
      const order = (id) => ({ id: `o${id}`, total: random(100) })
      const all = Array.from({ length: 100 }, (_, id) => order(id))
      orders.set(ImmutableMap.keyBy(all, (row) => row.id))
      const { grid } = showOrders(document.getElementById('root'))
      const wrongSteps = []
      let reloads = 0
      for (let step = 0; step < 100; step++) {
        const given = grid.getGridOption('rowData')
        orders.update((draft) => {
          for (let edits = step % 25 ? 1 + random(6) : 60; edits--;) {
            const row = order(random(130))
            const kind = random(4)
            if (!kind) draft.delete(row.id)
            else if (kind === 1 && draft.has(row.id)) draft.get(row.id).total += 0.01
            else draft.set(row.id, row)
          }
        })
        if (grid.getGridOption('rowData') !== given) reloads++
        const shown = []
        grid.forEachNodeAfterFilterAndSort((node) => shown.push(node.data))
        const expected = [...orders.get().values()].sort((a, b) => b.total - a.total)
        if (JSON.stringify(shown) !== JSON.stringify(expected)) wrongSteps.push(step)
      }
      return { wrongSteps, reloads }
    })
    expect(wrongSteps).toEqual([])
    expect(reloads).toBe(4)

    const cell = (row, column) => tab.locator(`[row-index="${row}"] [col-id=${column}]`)
    await eventually(() => cell(3, 'id').count()).toBe(1)
    const id = await cell(3, 'id').textContent()
    await cell(3, 'total').dblclick()
    await tab.locator('.ag-cell input').fill('500')
    await tab.keyboard.press('Enter')
    await eventually(() => cell(0, 'id').allTextContents()).toEqual([id])
    expect(await tab.evaluate((id) => globalThis.app.orders.get().get(id).total, id)).toBe(500)
  })

  it("shows edits at once over TanStack Query's refetches, and keeps unchanged rows", async () => {
    const todo = (id, done = false) => ({ id, title: `Todo ${id}`, done })
    const waiting = []
    const tab = await open(queryFile, (route) => waiting.push(route))
    /** The oldest request of a kind that the server has yet to answer. */
    async function take(method, path) {
      const fits = (route) =>
        route.request().method() === method && route.request().url().endsWith(path)
      await eventually(() => waiting.some(fits)).toBe(true)
      return waiting.splice(waiting.findIndex(fits), 1)[0]
    }
    const answer = async (method, path, json, status = 200) =>
      (await take(method, path)).fulfill({ json, status })
    const shown = () => tab.evaluate(() => [...globalThis.app.todos.get().values()])
    const refetch = () =>
      tab.evaluate(() => void globalThis.app.client.invalidateQueries({ queryKey: ['todos'] }))
    const setDone = (id) =>
      tab.evaluate((id) => {
        globalThis.outcome = globalThis.app.setDone(id, true).then(() => 'accepted', String)
      }, id)
    const outcome = () => tab.evaluate(() => globalThis.outcome)

    await answer('GET', 'todos', [todo(1), todo(2)])
    await eventually(shown).toEqual([todo(1), todo(2)])
    const second = await tab.evaluateHandle(() => globalThis.app.todos.get().get(2))

    await setDone(1)
    await refetch()
    await answer('GET', 'todos', [todo(3), todo(1), todo(2)])
    await eventually(shown).toEqual([todo(3), todo(1, true), todo(2)])
    expect(await second.evaluate((row) => row === globalThis.app.todos.get().get(2))).toBe(true)

    // A refetch that the server read before the edit arrives after it was accepted.
    await refetch()
    const outdated = await take('GET', 'todos')
    await answer('PATCH', 'todos/1', {})
    expect(await outcome()).toBe('accepted')
    await outdated.fulfill({ json: [todo(3), todo(1), todo(2)] })
    const next = await take('GET', 'todos')
    expect(await shown()).toEqual([todo(3), todo(1, true), todo(2)])
    await next.fulfill({ json: [todo(1, true), todo(2)] })
    await eventually(shown).toEqual([todo(1, true), todo(2)])

    await setDone(2)
    expect(await shown()).toEqual([todo(1, true), todo(2, true)])
    await answer('PATCH', 'todos/2', {}, 500)
    expect(await outcome()).toMatch(/answered 500/)
    expect(await shown()).toEqual([todo(1, true), todo(2)])

    const fetchUsers = async (...ids) => {
      const fetched = tab.evaluateHandle(async () => (await globalThis.app.users.refetch()).data)
      await answer(
        'GET',
        'users',
        ids.map((id) => ({ id, name: `User ${id}` })),
      )
      return fetched
    }
    const versions = [await fetchUsers(1, 2), await fetchUsers(0, 1, 2)]
    expect(
      await tab.evaluate(([old, now]) => now.map((user) => old.indexOf(user)), versions),
    ).toEqual([-1, 0, 1])
  })
})
