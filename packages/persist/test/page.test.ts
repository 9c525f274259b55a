// @vitest-environment jsdom
import { webStorage } from 'varve/persist'
import { afterEach, expect, it, vi } from 'vitest'
import { gate, loadTab, memoryLog, openTab, reload, seed } from './support'

afterEach(() => {
  localStorage.clear()
  vi.restoreAllMocks()
})

function hideTab() {
  vi.spyOn(document, 'visibilityState', 'get').mockReturnValue('hidden')
  document.dispatchEvent(new Event('visibilitychange'))
}

const leavePage = () => window.dispatchEvent(new Event('pagehide'))

it.each([hideTab, leavePage])('writes to localStorage within %o, but not a jump', (hide) => {
  const tab = openTab(webStorage(localStorage), { n: 0 })
  tab.store.set({ n: 1 })
  tab.store.set({ n: -1 }, { origin: 'travel' })
  expect(localStorage.getItem('app')).toBeNull()
  hide()
  expect(openTab(webStorage(localStorage), null).store.get()).toEqual({ n: 1 })
})

it('hands a log the last edit within pagehide, behind a save that is under way', async () => {
  const storage = await seed(memoryLog(), { list: [] })
  const tab = await loadTab(storage, null)
  const [reached, disk] = [gate(), gate()]
  const calls = []
  // After the page is hidden it has no further turn, so none of its reads is answered.
  storage.before = (method) => {
    if (method !== 'append') return calls.length > 0 ? new Promise(() => {}) : undefined
    calls.push(method)
    reached.open()
    return disk.opened
  }
  tab.store.update((d) => void d.list.push(1))
  tab.flush()
  await reached.opened
  tab.store.update((d) => void d.list.push(2))
  leavePage()
  expect(calls).toHaveLength(2)
  disk.open()
  await vi.waitFor(() => expect(storage.keys.get('app')).toHaveLength(3))
  const nextVisit = memoryLog()
  nextVisit.keys.set('app', storage.keys.get('app'))
  expect(await reload(nextVisit, null)).toEqual({ list: [1, 2] })
})

it('keeps the last edit when the page goes away in the middle of a checkpoint', async () => {
  const storage = await seed(memoryLog(), { text: '' })
  const tab = await loadTab(storage, null)
  const reached = gate()
  storage.before = (method) => method === 'write' && (reached.open(), new Promise(() => {}))
  tab.store.set({ text: 'x'.repeat(50_000) })
  tab.flush()
  await reached.opened
  leavePage()
  expect(await reload(storage, null)).toEqual(tab.store.get())
})

it('follows the storage event, and messages from other tabs', async () => {
  const storage = webStorage(localStorage)
  const [a, b] = [openTab(storage, { n: 0 }), openTab(storage, { n: 0 })]
  a.store.set({ n: 1 })
  await vi.waitFor(() => expect(b.store.get()).toEqual({ n: 1 }), 10_000)
  localStorage.clear()
  window.dispatchEvent(new StorageEvent('storage', { key: null }))
  await vi.waitFor(() => expect([a.store.get(), b.store.get()]).toEqual([{ n: 0 }, { n: 0 }]))
})
