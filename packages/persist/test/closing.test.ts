import { webStorage } from 'varve/persist'
import { afterEach, describe, expect, it, vi } from 'vitest'
import {
  codes,
  edit,
  gate,
  loadTab,
  memoryArea,
  memoryLog,
  reload,
  seed,
  stubPage,
} from './support'

afterEach(() => vi.useRealTimers())

const never = () => new Promise(() => {})
const turns = async () => {
  for (let turn = 0; turn < 50; turn++) await null
}

describe('a closing tab that is behind', () => {
  const start = { rows: [{ id: 1 }, { id: 2 }], log: [], title: '', filler: '' }

  /** A tab that hears of nothing. `close` makes an edit, and leaves it only what it sends at once. */
  async function openClosing(storage) {
    const fire = stubPage()
    let isClosed = false
    const read = (...args) => (isClosed ? never() : storage.read(...args))
    const tab = await loadTab({ ...storage, read }, null, { tabs: false })
    vi.unstubAllGlobals()
    return async (recipe) => {
      isClosed = true
      tab.store.update(recipe)
      fire('pagehide')
      await turns()
    }
  }
  const lastEdit = (d) => void ((d.rows[1].done = true), d.log.push('last'))
  const shift = (d) => void d.rows.unshift({ id: 0 })
  const compact = (d) => void (d.filler = 'x'.repeat(40_000))
  const merged = { rows: [{ id: 0 }, { id: 1 }, { id: 2, done: true }], log: ['last'] }

  it('has its edit merged once, by however many tabs load', async () => {
    const storage = await seed(memoryLog(), start)
    const close = await openClosing(storage)
    const other = await loadTab(storage, null)
    await edit(other, shift)
    other.dispose()
    await close(lastEdit)
    const loads = await Promise.all([1, 2, 3].map(() => reload(storage, null)))
    for (const state of [...loads, await reload(storage, null)]) expect(state).toMatchObject(merged)
  })

  it('has a save merged that was already on its way, and lost a race', async () => {
    const storage = await seed(memoryLog(), start)
    const fire = stubPage()
    const [sent, arrival] = [gate(), gate()]
    async function append(...args) {
      sent.open()
      await arrival.opened
      await storage.append(...args)
      return never()
    }
    const closing = await loadTab({ ...storage, append }, null, { tabs: false })
    vi.unstubAllGlobals()
    void edit(closing, lastEdit)
    await sent.opened
    fire('pagehide')
    const other = await loadTab(storage, null)
    await edit(other, shift)
    other.dispose()
    arrival.open()
    await turns()
    expect(await reload(storage, null)).toMatchObject(merged)
  })

  it('has it merged by a running tab that has since written a checkpoint', async () => {
    const storage = await seed(memoryLog(), start)
    const close = await openClosing(storage)
    const other = await loadTab(storage, null)
    await edit(other, shift, compact)
    await close(lastEdit)
    await expect.poll(other.store.get).toMatchObject(merged)
    expect(await reload(storage, null)).toMatchObject(merged)
  })

  it('keeps an edit by name, and reports one by index, when nobody has its state', async () => {
    const storage = await seed(memoryLog(), start)
    const closes = [await openClosing(storage), await openClosing(storage)]
    const other = await loadTab(storage, null)
    await edit(other, shift, compact)
    other.dispose()
    await closes[0]((d) => void (d.title = 'last'))
    await closes[1](lastEdit)
    const next = await loadTab(storage, null)
    expect([next.store.get(), codes(next)]).toEqual([
      { ...other.store.get(), title: 'last' },
      ['conflict'],
    ])
    expect(storage.keys.get('app.unreadable.1')[0].text).toContain('"last"')
    expect(await reload(storage, null)).toEqual(next.store.get())
  })
})

it.each([
  ['web storage', () => webStorage(memoryArea())],
  ['a log', () => memoryLog()],
])("saves to %s an edit that the app's own pagehide listener makes", async (_, makeStorage) => {
  const storage = await seed(makeStorage(), { draft: '' })
  const fire = stubPage()
  const tab = await loadTab(storage, null)
  addEventListener('pagehide', () => tab.store.set({ draft: 'typed' }))
  vi.useFakeTimers()
  fire('pagehide')
  await turns()
  expect(await reload(storage, null)).toEqual({ draft: 'typed' })
})

describe('a lock that a stalled tab holds', () => {
  function stall() {
    const request = (_name, { ifAvailable, signal }, work) =>
      new Promise((resolve, reject) => {
        if (ifAvailable) resolve(work(null))
        signal?.addEventListener('abort', () => reject(signal.reason))
      })
    stubPage()
    vi.stubGlobal('navigator', { locks: { request } })
    vi.useFakeTimers()
  }

  it('is waited for once, and then a log loads and saves without it', async () => {
    const storage = await seed(memoryLog(), { n: 1 })
    stall()
    const loading = loadTab(storage, null)
    await vi.advanceTimersByTimeAsync(3000)
    const tab = await loading
    await edit(tab, (d) => void d.n++)
    vi.unstubAllGlobals()
    expect(await reload(storage, null)).toEqual({ n: 2 })
  })

  it('lets a storage with no log load, but not be written', async () => {
    const { read, write, remove } = await seed(memoryLog(), { n: 1 })
    stall()
    const loading = loadTab({ read, write, remove }, null)
    await vi.advanceTimersByTimeAsync(3000)
    const tab = await loading
    expect([tab.store.get(), tab.errors]).toEqual([{ n: 1 }, []])
    await expect(edit(tab, (d) => void d.n++)).rejects.toThrow('Another tab holds')
    vi.unstubAllGlobals()
    await tab.flush()
    expect(await reload({ read, write, remove }, null)).toEqual({ n: 2 })
  })
})
