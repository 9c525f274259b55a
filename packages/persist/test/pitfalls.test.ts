import { createHistory, createStore } from 'varve'
import { fromZustand, persist, webStorage } from 'varve/persist'
import { expect, it, onTestFinished, vi } from 'vitest'
import { codes, loadTab, memoryArea, reload } from './support'

function areaWithQuota(quota, entries = {}) {
  const area = memoryArea(entries)
  const { setItem } = area
  area.setItem = (key, text) => {
    area.full = [...new Map(area.items).set(key, text).values()].join('').length > quota
    setItem(key, text)
  }
  return area
}

function watchWarnings() {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  return () => warn.mock.calls.join('\n')
}

it('imports a text that the storage has no room to copy', async () => {
  const warnings = watchWarnings()
  const state = { text: 'z'.repeat(900) }
  const storage = webStorage(areaWithQuota(1500, { app: JSON.stringify({ state, version: 0 }) }))
  const tab = await loadTab(storage, { text: '' }, { importFrom: fromZustand })
  expect([tab.store.get(), tab.errors, await reload(storage, null)]).toEqual([state, [], state])
  expect(warnings()).toContain('no room')
})

it("refuses Zustand's null state", async () => {
  const storage = webStorage(memoryArea({ app: '{"state":null,"version":0}' }))
  const tab = await loadTab(storage, { n: 0 }, { importFrom: fromZustand })
  expect([tab.store.get(), codes(tab)]).toEqual([{ n: 0 }, ['migration-failed']])
})

it('is saved after a flush that had to drop the history', async () => {
  const store = createStore('')
  const storage = webStorage(areaWithQuota(1500))
  const saved = persist(store, { key: 'app', storage, history: createHistory(store) })
  onTestFinished(saved.dispose)
  store.set('x'.repeat(3000))
  store.set('ok')
  await saved.flush()
  expect(saved.status.get()).toBe('saved')
})

it.each([
  [Object.assign(new Error(), { token: 't' }), ['user', 'token'], 'only through'],
  [[{ token: 't' }], ['user', 0, 'token'], 'only through'],
  [{ token: 't' }, 'user.token', 'as a list'],
])('warns of a path that omit cannot follow (%#)', async (user, path, words) => {
  const warnings = watchWarnings()
  const tab = await loadTab(webStorage(memoryArea()), { user: null }, { omit: [path] })
  tab.store.set({ user })
  expect(warnings()).toContain(words)
})

it('does not warn of an omitted path that is only missing', async () => {
  const warnings = watchWarnings()
  await loadTab(
    webStorage(memoryArea()),
    { a: null, b: {} },
    { omit: [['a', 'x'], ['b', 'x'], 'c.x'] },
  )
  expect(warnings()).toBe('')
})

it('warns of what flush and reset leave undone after dispose', async () => {
  const warnings = watchWarnings()
  const tab = await loadTab(webStorage(memoryArea()), { n: 0 })
  tab.dispose()
  await tab.flush()
  expect(warnings()).toBe('')
  tab.store.set({ n: 1 })
  await tab.flush()
  await tab.reset()
  expect(warnings()).toMatch(/does not save[^]*leaves the store/)
})
