/* global app */
import { build } from 'esbuild'
import { fileURLToPath } from 'node:url'
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest'
import { describeInBrowser, launchBrowser } from './browser'

const here = (path) => fileURLToPath(new URL(path, import.meta.url))

async function bundle(mode) {
  const { outputFiles } = await build({
    entryPoints: [here('concurrent/page.jsx')],
    tsconfig: here('../../tsconfig.json'),
    define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
    jsx: 'automatic',
    bundle: true,
    write: false,
  })
  return outputFiles[0].text
}

const fifty = (value) => Array(50).fill(value).join(' ')
const isTorn = (screen) => new Set(screen.split(' ')).size > 1

describeInBrowser('varve/concurrent in a browser', () => {
  const scripts = {}
  let browser, page
  beforeAll(async () => {
    browser = await launchBrowser()
    for (const mode of ['development', 'production']) scripts[mode] = await bundle(mode)
  })
  afterAll(() => browser.close())
  beforeEach(async () => {
    const complaints = []
    page = await browser.newPage()
    page.on('pageerror', (error) => complaints.push(error.message))
    page.on('console', (message) => {
      if (['error', 'warning'].includes(message.type())) complaints.push(message.text())
    })
    return async () => {
      await page.close()
      expect(complaints).toEqual([])
    }
  })

  async function start(name, { hook = 'concurrent', mode = 'production' } = {}) {
    await page.addScriptTag({ content: scripts[mode] })
    await page.evaluate(([name, hook]) => app.start(name, hook), [name, hook])
  }
  const click = (name) => page.getByRole('button', { name, exact: true }).click()
  const shows = (screen) =>
    expect.poll(() => page.evaluate(() => app.screen()), { timeout: 30_000 }).toBe(screen)
  const seen = () => page.evaluate(() => app.seen)
  const open = () => page.evaluate(() => app.open())

  describe('tearing', () => {
    it.each([
      ['an update in a transition', 'update', 'transition', 5],
      ['a mount in a transition', 'mount', 'show', 4],
      ['a deferred update', 'deferredUpdate', 'transition', 5],
      ['a deferred mount', 'deferredMount', 'show', 4],
    ])('shows one version while writes interrupt %s', async (_, name, button, last) => {
      await start(name)
      await page.evaluate(async (button) => {
        app.press(button)
        for (const isUrgent of [true, false, true]) {
          await app.afterRenders(app.events.length + 5)
          if (isUrgent) app.increment()
          else app.startTransition(app.increment)
        }
      }, button)
      await shows(fifty(last))
      expect((await seen()).filter(isTorn)).toEqual([])
    })
  })

  describe('interruption', () => {
    async function rendersBeforeClick(hook) {
      await start('update', { hook })
      await page.evaluate(async () => {
        app.press('transition')
        await app.afterRenders(1)
        app.press('click')
      })
      await shows(fifty(2))
      return page.evaluate(() => app.events.indexOf('clicked'))
    }

    it('answers a click in the middle of a transition', async () => {
      expect(await rendersBeforeClick('concurrent')).toSatisfy((n) => n > 0 && n < 25)
    })

    it('is what the plain hook lacks', async () => {
      expect(await rendersBeforeClick('plain')).toBeGreaterThanOrEqual(50)
    })
  })

  it.each([
    ['branching', 'production'],
    ['strict', 'development'],
  ])('replays an urgent write without the transition: %s', async (name, mode) => {
    await start(name, { mode })
    await click('add')
    await click('double')
    await shows('2')
    expect(await page.evaluate(() => app.store.get().count)).toBe(6)
    await open()
    await shows('6')
    expect(await seen()).toEqual(['1', '2', '6'])
  })

  it.each([
    ['concurrent', 'pending home'],
    ['plain', 'fallback'],
  ])('while a transition suspends, the %s hook shows "%s"', async (hook, screen) => {
    await start('suspense', { hook })
    await click('go')
    await shows(screen)
    await open()
    await shows('news')
    if (hook === 'concurrent') expect(await seen()).toEqual(['home', screen, 'news'])
  })

  it('starts a ViewTransition', async () => {
    await start('animated')
    await click('go')
    await shows('2')
    await expect
      .poll(() => page.evaluate(() => app.events), { timeout: 30_000 })
      .toEqual(['animated'])
  })

  it('swaps an optimistic item for the real one in one commit', async () => {
    await start('optimistic')
    await click('add')
    await shows('old,new?')
    expect(await page.evaluate(() => app.store.get().todos.size)).toBe(2)
    await open()
    await shows('old,new')
    expect(await seen()).toEqual(['old', 'old,new?', 'old,new'])
  })

  it('reveals an Activity with the state on screen, and takes it through the transition', async () => {
    await start('activity')
    for (const name of ['add', 'double', 'reveal']) await click(name)
    await shows('2 2')
    await open()
    await shows('6 6')
    expect(await seen()).toEqual(['1', '2', '2 2', '6 6'])
  })

  it('hydrates the initial state, moves on, and then branches', async () => {
    await start('hydration', { mode: 'development' })
    await shows('5 5')
    for (const name of ['add', 'double']) await click(name)
    await shows('10 10')
    await open()
    await shows('14 14')
    expect(await page.evaluate(() => window.keepsServerNodes())).toBe(true)
  })

  it('ends a transition of two stores in one commit', async () => {
    await start('twoStores')
    for (const name of ['both', 'double']) await click(name)
    await shows('2 10 12')
    await open()
    await shows('4 20 24')
    expect(await seen()).toEqual(['1 10 11', '2 10 12', '4 20 24'])
  })

  it('lets each root end a transition when it is ready', async () => {
    await start('twoRoots')
    await click('add')
    await shows('1 3')
    await click('double')
    await shows('2 6')
    await open()
    await shows('6 6')
  })
})
